//! A chip that loses its power or meets noise, and the order in which one is started.

use std::io::ErrorKind::Other;

use embedded_hal_mock::eh1::{
    MockError,
    digital::{Mock as Pin, State, Transaction as PinChange},
};
use is31fl::{
    Error, ValueError,
    is31fl3737::Chip,
    matrix::*,
    sim::{Defect, Rule},
};

use super::{Leds, mode::*, showing, started, unstarted};
use crate::support::{Rig, busy_frame, configuration, millis, picture_of, sweep};

on_every_locked_matrix!(no_page_change_hides_a_brown_out, a_refresh_mends_noise_within_the_budget,);
on_every_auto_breath_chip!(a_chip_that_ignored_its_address_comes_back_whole,);

fn watching<C: AnyMatrix>() -> (Rig, Leds<C>) {
    let (rig, mut leds) = showing();
    assert_eq!(run(leds.check_power()), Ok(false));
    run(leds.flush()).unwrap();
    (rig, leds)
}

fn a_chip_that_ignored_its_address_comes_back_whole<C: MatrixChip>() {
    for in_slices in [false, true] {
        let (rig, mut leds) = showing::<C>();
        run(leds.start_breathing()).unwrap();
        rig.chip.set_connected(false);
        run(leds.probe()).unwrap_err();
        rig.chip.set_connected(true);
        assert!(leds.needs_flush());
        while in_slices && !run(leds.flush_slice(20)).unwrap().is_done() {}
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<C>(0)));
        assert!(rig.chip.loops_done().is_some());
    }
}

fn no_page_change_hides_a_brown_out<C: HasGlobalCurrent>() {
    for has_browned_out in [false, true] {
        let (rig, mut leds) = watching::<C>();
        leds.set(Led::at::<1, 1>(), 0);
        run(leds.flush()).unwrap();
        if has_browned_out {
            rig.chip.power_cycle();
        }
        leds.set_global_current(9);
        run(leds.flush()).unwrap();
        leds.set_frame(&busy_frame(1));
        run(leds.flush()).unwrap();
        assert_eq!(run(leds.check_power()), Ok(!has_browned_out));
        assert_eq!(leds.needs_flush(), has_browned_out);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<C>(1)));
        rig.bytes();
        assert_eq!((run(leds.check_power()), rig.bytes()), (Ok(true), 4));
    }
}

#[test]
fn no_cut_hides_a_brown_out() {
    for cuts_the_check in [false, true] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = watching::<Chip>();
            rig.chip.power_cycle();
            leds.set_enabled(Led::at::<1, 1>(), false);
            let was_cut = match cuts_the_check {
                true => interrupted!(rig.bus, cut, leds.check_power()),
                false => interrupted!(rig.bus, cut, leds.flush()),
            };
            run(leds.check_power()).unwrap();
            run(leds.flush()).unwrap();
            assert_eq!(rig.chip.lit().len(), 143, "{cut:?}");
            was_cut
        });
    }
}

#[test]
fn a_watched_chip_needs_slices_of_13() {
    let (rig, mut leds) = watching::<Chip>();
    leds.set_frame(&busy_frame(1));
    leds.set_global_current(9);
    assert_eq!(run(leds.flush_slice(12)), Err(Error::Value(ValueError::SliceBudget(12))));
    while leds.needs_flush() {
        rig.bytes();
        let _ = run(leds.flush_slice(13)).unwrap();
        assert!((1..=13).contains(&rig.bytes()));
    }
    assert_eq!(run(leds.check_power()), Ok(true));
}

fn a_refresh_mends_noise_within_the_budget<C: AnyMatrix>() {
    let (rig, mut leds) = showing::<C>();
    rig.chip.scramble(2);
    leds.refresh();
    while leds.needs_flush() {
        rig.bytes();
        let _ = run(leds.flush_slice(30)).unwrap();
        assert!(rig.bytes() <= 30);
    }
    assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<C>(0)));
    let (page, first) = configuration::<C>();
    assert_eq!([first, first + 1].map(|at| rig.chip.register(page, at)), [Some(1), Some(128)]);
}

#[test]
fn a_refresh_and_a_picture_that_never_rests_both_get_through() {
    let (rig, mut leds) = showing::<Chip>();
    rig.chip.scramble(2);
    leds.refresh();
    let (mut shown, mut waited) = (None, 0);
    for value in 0..200 {
        leds.fill(value);
        let _ = run(leds.flush_slice(40)).unwrap();
        let before = std::mem::replace(&mut shown, rig.chip.register(1, 0x00));
        waited = if shown == before { waited + 1 } else { 0 };
        // A picture alone takes six slices.
        assert!(waited < 7, "{value}");
    }
    assert_eq!([0x00, 0x01].map(|at| rig.chip.register(3, at)), [Some(1), Some(128)]);
}

#[test]
fn a_broken_refresh_is_finished_by_a_flush() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<is31fl::is31fl3740::Chip>();
        rig.chip.scramble(2);
        leds.refresh();
        let was_cut = interrupted!(rig.bus, cut, leds.flush());
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&leds.frame()), "{cut:?}");
        was_cut
    });
}

#[test]
fn a_refresh_neither_holds_a_breath_back_nor_replays_one() {
    let (rig, mut leds) = started::<Chip>();
    let once = Pattern { rise: RampTime::X32, loops: Loops::ONCE, ..Pattern::DEFAULT };
    leds.set_pattern(PatternSlot::Abm1, once).unwrap();
    leds.set_mode(Led::at::<1, 1>(), LedMode::Breath(PatternSlot::Abm1));
    run(leds.start_breathing()).unwrap();
    let shown: Vec<_> = (0..60)
        .map(|_| {
            leds.refresh();
            run(leds.flush()).unwrap();
            rig.bus.clock().advance(millis(500));
            rig.chip.brightness(1, 1).unwrap()
        })
        .collect();
    assert!(shown.iter().any(|&brightness| brightness > 230), "{shown:?}");
    assert_eq!(shown[30..], [0; 30]);
}

#[test]
fn a_wake_sends_the_current_first() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = started::<Chip>();
        run(leds.shutdown()).unwrap();
        leds.fill(255);
        run(leds.flush()).unwrap();
        leds.set_global_current(1);
        rig.bus.watch_peaks();
        let was_cut = interrupted!(rig.bus, cut, leds.wake());
        run(leds.flush()).unwrap();
        assert!((1.8..=2.0).contains(&rig.bus.peak_milliamps().unwrap()), "{cut:?}");
        was_cut
    });
}

#[test]
fn a_chip_that_cannot_scan_is_never_found_good() {
    let (rig, mut leds) = started::<Chip>();
    let (mut sdb, mut clock) = (rig.chip.sdb(), rig.bus.clock());
    rig.chip.set_defect(2, 2, Some(Defect::Open)).unwrap();
    leds.hardware_shutdown(&mut sdb).unwrap();
    assert_eq!(run(leds.detect_faults(&mut clock)), Err(Error::HardwareShutdown));
    run(leds.hardware_wake(&mut sdb, &mut clock)).unwrap();
    assert_eq!(run(leds.detect_faults(&mut clock)).unwrap().iter().count(), 1);

    // Only the simulator can know that a running slave has no master.
    leds.set_clock_role(ClockRole::Slave);
    run(leds.detect_faults(&mut clock)).unwrap();
    let rules: Vec<_> = rig.bus.violations().iter().map(|violation| violation.rule).collect();
    assert_eq!(rules, [Rule::TestConditions]);
    std::mem::forget(rig);
}

#[test]
fn a_new_current_has_its_turn_among_new_patterns() {
    for budget in [9, 20] {
        let (rig, mut leds) = started::<Chip>();
        run(leds.start_breathing()).unwrap();
        leds.set_global_current(9);
        for slice in 0..10 {
            let pattern = Pattern { rise: RampTime::ALL[slice % 2], ..Pattern::DEFAULT };
            leds.set_pattern(PatternSlot::Abm1, pattern).unwrap();
            let _ = run(leds.flush_slice(budget)).unwrap();
        }
        assert_eq!(rig.chip.register(3, 0x01), Some(9), "{budget}");
    }
}

#[test]
fn the_function_registers_are_written_before_sdb_rises() {
    let (rig, mut leds) = unstarted::<Chip>();
    let (mut sdb, mut clock) = (rig.chip.sdb(), rig.bus.clock());
    run(leds.init(Config::new().with_global_current(77), &mut clock)).unwrap();
    leds.hardware_shutdown(&mut sdb).unwrap();
    rig.chip.scramble(1);
    // A pin that fails shows what the chip held when it was to rise.
    let mut broken = Pin::new(&[PinChange::set(State::High).with_error(MockError::Io(Other))]);
    run(leds.hardware_wake(&mut broken, &mut clock)).unwrap_err();
    broken.done();
    let registers =
        [0x00, 0x01, 0x05, 0x0E, 0x0F, 0x10].map(|at| rig.chip.register(3, at).unwrap());
    assert_eq!(registers, [0, 77, 0, 0, 7, 7]);
}
