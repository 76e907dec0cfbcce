//! The time-sliced flush of one driver.

use is31fl::{Error, ValueError, is31fl3723, matrix::*};
use proptest::prelude::*;

use super::{mode::*, started};
use crate::support::{busy_frame, picture_of, seeded};

on_every_auto_breath_chip!(
    no_slice_passes_its_budget_and_no_led_starves,
    a_breath_starts_whole_between_slices
);

fn no_slice_passes_its_budget_and_no_led_starves<C: MatrixChip>() {
    proptest!(seeded(12), |(budget in 9..80usize, other_pages_change: bool)| {
        let (rig, mut leds) = started::<C>();
        // A lap is at most 192 + 8 + 1 registers, and a call at least one or `budget - 8` of them.
        let lap = 201usize.div_ceil((budget - 8).min(8)) + 3;
        let (mut shown, mut waited) = (rig.chip.picture().concat(), vec![0; Led::<C>::COUNT]);
        for call in 0..2 * lap {
            leds.fill(1 + (call * 8 % 251) as u8);
            if other_pages_change {
                leds.set_global_current(1 + (call % 200) as u8);
                let mode = LedMode::Breath(PatternSlot::ALL[call % 3]);
                leds.set_mode(Led::at::<1, 1>(), mode);
            }
            let progress = run(leds.flush_slice(budget)).unwrap();
            prop_assert!(rig.bytes() <= budget);
            prop_assert_eq!(progress == Progress::Pending, leds.needs_flush());
            let now = rig.chip.picture().concat();
            for ((before, now), waited) in shown.iter().zip(&now).zip(&mut waited) {
                *waited = if before == now { *waited + 1 } else { 0 };
                prop_assert!(*waited <= lap);
            }
            shown = now;
        }
        while !run(leds.flush_slice(budget)).unwrap().is_done() {}
        prop_assert_eq!(rig.chip.picture(), picture_of(&leds.frame()));
    });
}

fn a_breath_starts_whole_between_slices<C: MatrixChip>() {
    for slices_before_the_change in 0..12 {
        let (rig, mut leds) = started::<C>();
        leds.set_mode(Led::at::<1, 1>(), LedMode::Breath(PatternSlot::Abm1));
        run(leds.start_breathing()).unwrap();
        leds.set_pattern(PatternSlot::Abm1, Pattern { start: Phase::Off, ..Pattern::DEFAULT })
            .unwrap();
        for _ in 0..slices_before_the_change {
            run(leds.flush_slice(9)).unwrap();
        }
        let held = Pattern { start: Phase::Hold, hold: HoldTime::X8, ..Pattern::DEFAULT };
        leds.set_pattern(PatternSlot::Abm1, held).unwrap();
        while !run(leds.flush_slice(9)).unwrap().is_done() {}
        assert_eq!(rig.chip.brightness(1, 1), Ok(255));
    }
}

#[test]
fn a_slice_fills_its_budget() {
    let (rig, mut leds) = started::<is31fl3723::Chip>();
    leds.set_frame(&busy_frame(0));
    let slices: Vec<_> =
        (0..7).map(|_| (run(leds.flush_slice(40)).unwrap().is_done(), rig.bytes())).collect();
    // 32 registers after the page select, then 38 in each slice, then the last 8.
    assert_eq!(slices, [[(false, 40); 5].as_slice(), &[(true, 10), (true, 0)]].concat());
}

#[test]
fn a_budget_too_small_for_progress_is_refused() {
    let (rig, mut leds) = started::<is31fl3723::Chip>();
    leds.fill(1);
    assert_eq!(run(leds.flush_slice(8)), Err(Error::Value(ValueError::SliceBudget(8))));
    assert_eq!(rig.bytes(), 0);
    assert_eq!(run(leds.flush_slice(usize::MAX)), Ok(Progress::Done));
}
