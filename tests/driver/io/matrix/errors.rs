//! An error of any kind may be a glitch, or a chip that has lost its power.

use is31fl::{is31fl3723, is31fl3737, matrix::*};

use super::{Leds, mode::*, showing, started};
use crate::support::{Cut, ERROR_KINDS, Rig, busy_frame, millis, picture_of, sweep};

on_every_matrix!(an_unplugged_chip_comes_back_whole, a_glitch_is_not_seen_and_ends_the_call);
on_every_auto_breath_chip!(a_breath_comes_back_after_an_outage_and_goes_on_after_a_glitch);

fn finish<C: AnyMatrix>(leds: &mut Leds<C>, in_slices: bool) {
    match in_slices {
        true => while !run(leds.flush_slice(20)).unwrap().is_done() {},
        false => run(leds.flush()).unwrap(),
    }
    assert!(!leds.needs_flush());
}

fn every_case() -> impl Iterator<Item = (embedded_hal::i2c::ErrorKind, bool)> {
    ERROR_KINDS.into_iter().flat_map(|kind| [(kind, false), (kind, true)])
}

fn an_unplugged_chip_comes_back_whole<C: AnyMatrix>() {
    for (kind, in_slices) in every_case() {
        let (rig, mut leds) = showing::<C>();
        rig.bus.set_error_kind(kind);
        rig.chip.set_connected(false);
        leds.set(Led::at::<1, 1>(), 200);
        run(leds.flush()).unwrap_err();
        rig.chip.set_connected(true);
        finish(&mut leds, in_slices);
        assert_eq!(rig.chip.picture(), picture_of(&leds.frame()), "{kind:?}");
    }
}

fn a_glitch_is_not_seen_and_ends_the_call<C: AnyMatrix>() {
    for (kind, in_slices) in every_case() {
        let (rig, mut leds) = showing::<C>();
        rig.bus.watch_peaks();
        leds.set(Led::at::<1, 1>(), 200);
        assert!(interrupted!(rig.bus, Cut::Error(kind, 1), leds.flush()));
        assert_eq!(rig.bytes(), 2);
        finish(&mut leds, in_slices);
        for (sw, cs) in rig.chip.lit().into_iter().skip(1) {
            assert_eq!(rig.chip.lowest_light(sw, cs), rig.chip.peak_light(sw, cs), "{kind:?}");
        }
    }
}

/// SW1/CS1 has breathed for a minute.
fn breathing<C: MatrixChip>() -> (Rig, Leds<C>) {
    let (rig, mut leds) = showing::<C>();
    leds.set_mode(Led::at::<1, 1>(), LedMode::Breath(PatternSlot::Abm1));
    run(leds.start_breathing()).unwrap();
    rig.bus.clock().advance(millis(60_000));
    (rig, leds)
}

fn a_breath_comes_back_after_an_outage_and_goes_on_after_a_glitch<C: MatrixChip>() {
    for ((kind, in_slices), loses_power) in
        every_case().flat_map(|case| [(case, false), (case, true)])
    {
        let (rig, mut leds) = breathing::<C>();
        let (before, _) = rig.registers();
        assert!(interrupted!(rig.bus, Cut::Error(kind, 0), leds.probe()));
        if loses_power {
            rig.chip.power_cycle();
        }
        finish(&mut leds, in_slices);
        assert_eq!(rig.chip.loops_done().map(|loops| loops[0] == 0), Some(loses_power), "{kind:?}");
        // All but the PWM page, whose cells without an LED are undefined.
        assert_eq!(rig.registers().0[0xD8..], before[0xD8..], "{kind:?}");
    }
}

#[test]
fn a_glitch_that_takes_the_key_of_check_power_restarts_no_breath() {
    sweep(&[Cut::error], |cut| {
        let (rig, mut leds) = breathing::<is31fl3737::Chip>();
        run(leds.check_power()).unwrap();
        run(leds.flush()).unwrap();
        rig.bus.clock().advance(millis(60_000));
        leds.set(Led::at::<2, 2>(), 0);
        let was_cut = interrupted!(rig.bus, cut, leds.flush());
        for _ in 0..2 {
            run(leds.flush()).unwrap();
            run(leds.check_power()).unwrap();
        }
        assert!(rig.chip.loops_done().unwrap()[0] > 0 && !leds.needs_flush(), "{cut:?}");
        was_cut
    });
}

#[test]
fn a_chip_that_loses_power_while_it_is_restored_shows_no_garbage() {
    sweep(&[Cut::error], |cut| {
        let (rig, mut leds) = started::<is31fl3737::Chip>();
        leds.set_frame(&busy_frame(0));
        run(leds.start_breathing()).unwrap();
        let milliamps = rig.chip.milliamps();
        let was_cut = interrupted!(rig.bus, cut, leds.restore());
        if was_cut {
            rig.chip.power_cycle();
        }
        rig.bus.watch_peaks();
        finish(&mut leds, true);
        assert_eq!(rig.bus.peak_milliamps(), Some(milliamps), "{cut:?}");
        assert!(rig.chip.loops_done().is_some(), "{cut:?}");
        was_cut
    });
}

#[test]
fn a_chip_that_is_shut_down_stays_dark_after_a_broken_test() {
    let pattern = |rise| Pattern { rise, ..Pattern::DEFAULT };
    sweep(CUTS, |cut| {
        let (rig, mut leds) = started::<is31fl3723::Chip>();
        leds.fill(3);
        run(leds.start_breathing()).unwrap();
        leds.set_mode(Led::at::<1, 1>(), LedMode::Breath(PatternSlot::Abm1));
        leds.set_pattern(PatternSlot::Abm1, pattern(RampTime::X1)).unwrap();
        run(leds.shutdown()).unwrap();
        let was_cut = interrupted!(rig.bus, cut, leds.detect_faults(&mut rig.bus.clock()));
        rig.bus.watch_peaks();
        let _ = run(leds.flush_slice(9)).unwrap();
        leds.set_pattern(PatternSlot::Abm1, pattern(RampTime::X2)).unwrap();
        run(leds.flush()).unwrap();
        assert!(rig.chip.peak_light(2, 2).unwrap() <= 1.0 / 255.0, "{cut:?}");
        was_cut
    });
}
