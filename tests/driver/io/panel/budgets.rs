//! The byte budget of a slice, and the power limit.

use is31fl::{Error, ValueError, board::*, is31fl3723, layout, matrix::*};
use proptest::prelude::*;

use super::{SIGN, SMALL, mode::*, started};
use crate::support::seeded;

fn resistor<C: MatrixChip>() -> ExternalResistor<C> {
    ExternalResistor::ohms::<20_000>()
}

#[test]
fn no_slice_passes_its_budget_and_no_led_starves() {
    proptest!(seeded(16), |(budget in 9..80usize, limited: bool, settings_change: bool)| {
        let (rig, mut panel) = started(SIGN);
        if limited {
            panel.set_power_limit(resistor(), 300);
        }
        // A round is two chips of 190 registers and their settings, and a call sends at least one
        // or `budget - 8`. An LED that is early in one round can be late in the next.
        let patience = 2 * (2 * 190usize.div_ceil((budget - 8).min(16)) + 12);
        let (mut shown, mut waited) = (rig.shown(), [0; 288]);
        for call in 0..2 * patience {
            panel.fill([1 + (call % 251) as u8; 3]);
            if settings_change {
                panel.set_global_current(255 - (call % 200) as u8);
                panel.set_mode(0, LedMode::Breath(PatternSlot::ALL[call % 3])).unwrap();
            }
            let progress = run(panel.flush_slice(budget)).unwrap();
            prop_assert!(rig.bytes() <= budget);
            prop_assert_eq!(progress == Progress::Pending, panel.needs_flush());
            let now = rig.shown();
            for ((before, now), waited) in shown.iter().zip(&now).zip(&mut waited) {
                *waited = if before == now { *waited + 1 } else { 0 };
                prop_assert!(*waited <= patience);
            }
            shown = now;
        }
        panel.fill([3; 3]);
        prop_assert!((0..2 * patience).any(|_| run(panel.flush_slice(budget)).unwrap().is_done()));
        prop_assert_eq!(rig.shown(), [3; 288]);
        prop_assert_eq!(run(panel.flush_slice(8)), Err(Error::Value(ValueError::SliceBudget(8))));
    });
}

#[derive(Clone, Debug)]
enum Step {
    Paint(usize, usize, u8),
    Brightness(u8),
    Modes(usize, bool),
    Slice(usize),
    Flush,
    Breathe(bool),
    Shutdown,
    Wake,
    Restore,
    Test,
}

fn step() -> impl Strategy<Value = Step> {
    let value = prop_oneof![Just(0), Just(255), any::<u8>()];
    prop_oneof![
        6 => (0..36usize, 0..36usize, value).prop_map(|(from, count, value)| Step::Paint(from, count, value)),
        1 => (100..=255u8).prop_map(Step::Brightness),
        2 => (0..30usize, any::<bool>()).prop_map(|(from, breath)| Step::Modes(from, breath)),
        8 => (9..150usize).prop_map(Step::Slice),
        3 => Just(Step::Flush),
        2 => any::<bool>().prop_map(Step::Breathe),
        3 => prop::sample::select(vec![Step::Shutdown, Step::Wake, Step::Wake, Step::Restore, Step::Test]),
    ]
}

#[test]
fn the_limit_holds_after_every_byte_of_any_calls_and_cuts() {
    let cut = (0..CUTS.len(), prop_oneof![0..20usize, 0..600usize, Just(9999)]);
    proptest!(seeded(120), |(limit in 3..700u32, steps in prop::collection::vec((step(), cut), 1..50))| {
        let (rig, mut panel) = started(SMALL);
        panel.set_power_limit(resistor(), limit);
        rig.bus.watch_peaks();
        for (step, (kind, byte)) in &steps {
            let cut = CUTS[*kind](*byte);
            match *step {
                Step::Paint(from, count, value) => (from..36).take(count).for_each(|index| panel.set(index, value).unwrap()),
                Step::Brightness(value) => panel.set_global_current(value),
                Step::Modes(from, breath) => {
                    let mode = if breath { LedMode::Breath(PatternSlot::Abm1) } else { LedMode::Pwm };
                    (from..from + 6).for_each(|index| panel.set_mode(index, mode).unwrap());
                }
                Step::Slice(budget) => {
                    rig.bytes();
                    attempted!(rig.bus, cut, panel.flush_slice(budget));
                    prop_assert!(rig.bytes() <= budget);
                }
                Step::Flush => _ = attempted!(rig.bus, cut, panel.flush()),
                Step::Breathe(true) => _ = attempted!(rig.bus, cut, panel.start_breathing()),
                Step::Breathe(false) => _ = attempted!(rig.bus, cut, panel.stop_breathing()),
                Step::Shutdown => _ = attempted!(rig.bus, cut, panel.shutdown()),
                Step::Wake => _ = attempted!(rig.bus, cut, panel.wake()),
                Step::Restore => _ = attempted!(rig.bus, cut, panel.restore()),
                Step::Test => _ = attempted!(rig.bus, cut, panel.detect_faults(&mut rig.bus.clock())),
            }
            prop_assert!(rig.bus.peak_milliamps().unwrap() <= limit.into(), "{step:?}");
        }

        // Once all is sent, the picture is as bright as was asked for or as the limit allows.
        run(panel.wake()).unwrap();
        run(panel.stop_breathing()).unwrap();
        prop_assert!(!panel.needs_flush());
        let picture: Vec<_> = (0..36).map(|index| panel.get(index).unwrap()).collect();
        let milliamps_per_step = picture.iter().map(|&pwm| 8.0 * f64::from(pwm)).sum::<f64>() * 42.0 / 65536.0 / 12.75;
        let expected = ((f64::from(limit) / milliamps_per_step) as u8).min(panel.global_current());
        prop_assert_eq!(rig.function(0x01), [expected; 3]);
        prop_assert!(expected == 0 || rig.shown() == picture);
    });
}

#[test]
fn full_white_on_a_3723_is_held_to_the_limit_and_only_then() {
    const WHOLE: Layout<is31fl3723::Chip, Mono, 1> =
        layout!(grid: Grid::mono::<is31fl3723::Chip>());
    let (rig, mut panel) = started(WHOLE);
    panel.fill(255);
    run(panel.flush()).unwrap();
    assert!(rig.milliamps() > 625.0);
    panel.set_power_limit(resistor(), 400);
    assert!(panel.needs_flush());
    run(panel.flush()).unwrap();
    assert!((397.0..=400.0).contains(&rig.milliamps()));

    // Each half is under the limit, but the way from one to the other is not.
    rig.bus.watch_peaks();
    for lit in [1, 0] {
        panel.set_colors((0..192).map(|index| if index / 96 == lit { 255 } else { 0 }));
        while !run(panel.flush_slice(40)).unwrap().is_done() {}
        assert_eq!(rig.function(0x01), [255]);
    }
    assert!(rig.bus.peak_milliamps().unwrap() <= 400.0);

    panel.fill(255);
    panel.clear_power_limit();
    run(panel.flush()).unwrap();
    assert!(rig.milliamps() > 625.0);
}

#[test]
fn a_limit_that_is_not_reached_costs_no_bytes() {
    let costs = [false, true].map(|limited| {
        let (rig, mut panel) = started(SIGN);
        if limited {
            panel.set_power_limit(resistor(), 400);
        }
        for value in [20, 10, 10] {
            panel.fill([value; 3]);
            run(panel.flush()).unwrap();
        }
        run(panel.restore()).unwrap();
        rig.bytes()
    });
    assert_eq!(costs[0], costs[1]);
}

#[test]
fn a_limit_below_the_test_current_refuses_the_test() {
    let (rig, mut panel) = started(SMALL);
    panel.set_power_limit(resistor(), 1);
    let test = run(panel.detect_faults(&mut rig.bus.clock())).unwrap_err();
    assert_eq!(Error::from(test), ValueError::LimitTooLowForTest.into());
}

#[test]
fn a_lower_brightness_counts_only_once_it_is_sent() {
    let (rig, mut panel) = started(SMALL);
    panel.set_power_limit(resistor(), 100);
    rig.bus.watch_peaks();
    panel.set_global_current(10);
    panel.fill(1);
    assert_eq!(run(panel.flush_slice(9)), Ok(Progress::Pending));
    panel.fill(255);
    run(panel.flush()).unwrap();
    assert_eq!(rig.function(0x01), [10; 3]);
    assert!(rig.bus.peak_milliamps().unwrap() <= 100.0);
}

#[test]
fn breathing_counts_until_the_chip_has_been_told_to_stop() {
    for limit_comes_late in [false, true] {
        let (rig, mut panel) = started(SMALL);
        panel.set_global_current(80);
        (24..36)
            .for_each(|index| panel.set_mode(index, LedMode::Breath(PatternSlot::Abm1)).unwrap());
        run(panel.start_breathing()).unwrap();
        panel.set_power_limit(resistor(), 100);
        if !limit_comes_late {
            run(panel.flush()).unwrap();
        }
        rig.bus.watch_peaks();
        panel.set_colors([255; 12]);
        if !limit_comes_late {
            // This slice gets no further than lowering one chip's current.
            assert_eq!(run(panel.flush_slice(9)), Ok(Progress::Pending));
        }
        run(panel.stop_breathing()).unwrap();
        assert!(rig.bus.peak_milliamps().unwrap() <= 100.0);
    }
}
