//! Every operation, broken at every byte.

use is31fl::{Error, is31fl3737, matrix::*};

use super::{Leds, assert_a_flush_finishes, mode::*, showing};
use crate::support::{Cut, Rig, busy_frame, millis, picture_of, sweep};

on_every_matrix!(
    a_cut_just_after_the_page_has_changed,
    a_broken_init_is_mended_by_the_next,
    a_broken_reset_is_mended_by_init,
);
on_every_auto_breath_chip!(
    a_broken_flush_is_finished_by_the_next,
    going_back_to_the_previous_frame_after_a_broken_flush,
    a_broken_verb_is_finished_by_a_flush,
    a_broken_start_survives_a_shutdown,
    a_broken_test_is_undone_without_a_flash,
);

fn change_every_page<C: MatrixChip>(leds: &mut Leds<C>) {
    leds.set_frame(&busy_frame(1));
    leds.set_enabled(Led::at::<1, 2>(), false);
    leds.set_mode(Led::at::<2, 1>(), LedMode::Breath(PatternSlot::Abm2));
    leds.set_pattern(PatternSlot::Abm2, Pattern { rise: RampTime::X1, ..Pattern::DEFAULT })
        .unwrap();
    leds.set_global_current(77);
    leds.set_interrupt_mask(InterruptMask::BREATH);
}

fn a_broken_flush_is_finished_by_the_next<C: MatrixChip>() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<C>();
        change_every_page(&mut leds);
        let was_cut = interrupted!(rig.bus, cut, leds.flush());
        run(leds.flush()).unwrap();
        let mut expected = busy_frame::<C>(1);
        expected.set(Led::at::<1, 2>(), 0);
        assert_eq!(rig.chip.picture(), picture_of(&expected), "{cut:?}");
        assert_eq!(rig.chip.register(3, 0x01), Some(77), "{cut:?}");
        was_cut
    });
}

fn going_back_to_the_previous_frame_after_a_broken_flush<C: MatrixChip>() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<C>();
        let before = rig.registers();
        change_every_page(&mut leds);
        let was_cut = interrupted!(rig.bus, cut, leds.flush());

        leds.set_frame(&busy_frame(0));
        leds.set_enabled(Led::at::<1, 2>(), true);
        leds.set_mode(Led::at::<2, 1>(), LedMode::Pwm);
        leds.set_global_current(128);
        leds.set_interrupt_mask(InterruptMask::empty());
        run(leds.flush()).unwrap();
        assert_eq!(rig.registers(), before, "{cut:?}");
        was_cut
    });
}

fn a_cut_just_after_the_page_has_changed<C: AnyMatrix>() {
    // Byte 5 is the data of the FDh write: the chip is on the function page, and the driver was not told.
    for cut in CUTS.iter().map(|kind| kind(5)).filter(|cut| !matches!(cut, Cut::DropInDelay(_))) {
        let (rig, mut leds) = showing::<C>();
        assert!(interrupted!(rig.bus, cut, leds.shutdown()));
        leds.set_frame(&busy_frame(1));
        run(leds.wake()).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<C>(1)));
    }
}

fn assert_init_gives_a_dark_running_chip<C: AnyMatrix>(rig: &Rig, leds: &mut Leds<C>) {
    run(leds.init(Default::default(), &mut rig.bus.clock())).unwrap();
    assert!(rig.chip.is_running());
    assert_eq!(rig.chip.lit(), []);
    leds.set(Led::at::<3, 4>(), 5);
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.lit(), [(3, 4)]);
}

fn a_broken_init_is_mended_by_the_next<C: AnyMatrix>() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<C>();
        rig.chip.scramble(1);
        let was_cut =
            interrupted!(rig.bus, cut, leds.init(Default::default(), &mut rig.bus.clock()));
        assert_eq!(run(leds.flush()) == Err(Error::NotInitialized), was_cut, "{cut:?}");
        assert_init_gives_a_dark_running_chip(&rig, &mut leds);
        was_cut
    });
}

fn a_broken_reset_is_mended_by_init<C: AnyMatrix>() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<C>();
        let was_cut = interrupted!(rig.bus, cut, leds.reset(&mut rig.bus.clock()));
        assert_eq!(run(leds.flush()), Err(Error::NotInitialized), "{cut:?}");
        assert_init_gives_a_dark_running_chip(&rig, &mut leds);
        was_cut
    });
}

fn assert_finished_by_a_flush<C: MatrixChip>(
    prepare: fn(&Rig, &mut Leds<C>),
    verb: fn(&Rig, &mut Leds<C>, Cut) -> bool,
) {
    assert_a_flush_finishes(prepare, verb, |rig| {
        // Cells without an LED keep whatever a power loss left in them, unless a burst crosses.
        let (mut registers, breathing) = rig.registers();
        registers.drain(0x18..0x18 + 0xC0);
        let pwm: Vec<_> = rig.chip.lit().into_iter().filter(|&pins| pins != (2, 1)).collect();
        let pwm: Vec<_> =
            pwm.into_iter().map(|(sw, cs)| (sw, cs, rig.chip.brightness(sw, cs))).collect();
        (registers, breathing, pwm)
    });
}

fn a_broken_verb_is_finished_by_a_flush<C: MatrixChip>() {
    fn changed<C: MatrixChip>(_: &Rig, leds: &mut Leds<C>) {
        change_every_page(leds);
    }
    fn breathing<C: MatrixChip>(_: &Rig, leds: &mut Leds<C>) {
        change_every_page(leds);
        run(leds.start_breathing()).unwrap();
    }
    fn asleep<C: MatrixChip>(rig: &Rig, leds: &mut Leds<C>) {
        breathing(rig, leds);
        run(leds.shutdown()).unwrap();
    }
    fn browned_out<C: MatrixChip>(rig: &Rig, leds: &mut Leds<C>) {
        breathing(rig, leds);
        rig.chip.power_cycle();
    }
    let check = assert_finished_by_a_flush::<C>;
    check(changed, |rig, leds, cut| interrupted!(rig.bus, cut, leds.start_breathing()));
    check(changed, |rig, leds, cut| interrupted!(rig.bus, cut, leds.flush_slice(100)));
    check(changed, |rig, leds, cut| interrupted!(rig.bus, cut, leds.take_interrupts()));
    check(changed, |rig, leds, cut| interrupted!(rig.bus, cut, leds.probe()));
    check(breathing, |rig, leds, cut| interrupted!(rig.bus, cut, leds.start_breathing()));
    check(breathing, |rig, leds, cut| interrupted!(rig.bus, cut, leds.stop_breathing()));
    check(breathing, |rig, leds, cut| interrupted!(rig.bus, cut, leds.shutdown()));
    check(breathing, |rig, leds, cut| {
        interrupted!(rig.bus, cut, leds.detect_faults(&mut rig.bus.clock()))
    });
    check(asleep, |rig, leds, cut| interrupted!(rig.bus, cut, leds.wake()));
    check(browned_out, |rig, leds, cut| interrupted!(rig.bus, cut, leds.restore()));
    check(browned_out, |rig, leds, cut| {
        interrupted!(rig.bus, cut, leds.hardware_wake(&mut rig.chip.sdb(), &mut rig.bus.clock()))
    });
}

fn a_broken_start_survives_a_shutdown<C: MatrixChip>() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<C>();
        let was_cut = interrupted!(rig.bus, cut, leds.start_breathing());
        run(leds.shutdown()).unwrap();
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.register(3, 0x00), Some(0b10), "{cut:?}");
        was_cut
    });
}

#[test]
fn a_breath_outlasts_a_broken_setting_and_restarts_only_if_that_may_have_ended_it() {
    for is_in_configuration in [false, true] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing::<is31fl3737::Chip>();
            run(leds.start_breathing()).unwrap();
            rig.bus.clock().advance(millis(60_000));
            match is_in_configuration {
                true => leds.set_clock_role(ClockRole::Master),
                false => leds.set_global_current(9),
            }
            let was_cut = interrupted!(rig.bus, cut, leds.flush());
            run(leds.flush()).unwrap();
            let loops = rig.chip.loops_done();
            assert!(loops.is_some_and(|loops| is_in_configuration || loops[0] > 0), "{cut:?}");
            was_cut
        });
    }
}

fn a_broken_test_is_undone_without_a_flash<C: MatrixChip>() {
    for asleep in [false, true] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing::<C>();
            if asleep {
                run(leds.shutdown()).unwrap();
            }
            let (registers, picture) = (rig.registers(), rig.chip.picture());
            let was_cut = interrupted!(rig.bus, cut, leds.detect_faults(&mut rig.bus.clock()));
            rig.bus.watch_peaks();
            if matches!(cut, Cut::Error(_, byte) if byte % 2 == 0) {
                while !run(leds.flush_slice(60)).unwrap().is_done() {}
            } else {
                run(leds.flush()).unwrap();
            }
            assert_eq!((rig.registers(), rig.chip.picture()), (registers, picture), "{cut:?}");
            for (sw, cs) in [(1, 1), (C::SW_PINS, C::CS_PINS)] {
                let allowed = rig.chip.light(sw, cs).unwrap().max(1.0 / 255.0);
                assert!(rig.chip.peak_light(sw, cs).unwrap() <= allowed, "{cut:?}");
            }
            was_cut
        });
    }
}
