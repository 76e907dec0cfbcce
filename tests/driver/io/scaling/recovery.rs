//! Every operation, broken at every byte.

use is31fl::{
    is31fl3741, is31fl3743a, is31fl3746a,
    matrix::{ClockRole, Led},
    scaling::*,
};

use super::{Leds, assert_a_flush_finishes, mode::*, registers, showing};
use crate::support::{Cut, Rig, busy_frame, glow, sweep};

on_every_scaling_chip!(
    a_broken_verb_is_finished_by_a_flush,
    going_back_after_a_broken_flush,
    a_broken_test_is_undone_without_a_flash,
    a_wake_sends_the_current_and_the_scalings_first,
    a_chip_that_ignored_its_address_comes_back_whole,
);

fn change_every_page<C: ScalingChip>(_: &Rig, leds: &mut Leds<C>) {
    for led in Led::all().filter(|led| led.x() % 4 != 1 && led.y() % 3 == 0) {
        leds.set(led, 222);
        leds.set_scaling(led, 9 * (led.x() % 4));
    }
    leds.set_global_current(77);
}

fn assert_finished_by_a_flush<C: ScalingChip>(
    prepare: fn(&Rig, &mut Leds<C>),
    verb: fn(&Rig, &mut Leds<C>, Cut) -> bool,
) {
    assert_a_flush_finishes(prepare, verb, registers::<C>);
}

fn flush<C: ScalingChip>(rig: &Rig, leds: &mut Leds<C>, cut: Cut) -> bool {
    interrupted!(rig.bus, cut, leds.flush())
}

fn a_broken_verb_is_finished_by_a_flush<C: ScalingChip>() {
    let check = assert_finished_by_a_flush::<C>;
    let browned_out = |rig: &Rig, _: &mut Leds<C>| rig.chip.power_cycle();
    check(change_every_page, flush);
    check(change_every_page, |rig, leds, cut| interrupted!(rig.bus, cut, leds.flush_slice(100)));
    check(change_every_page, |rig, leds, cut| interrupted!(rig.bus, cut, leds.probe()));
    check(change_every_page, |rig, leds, cut| interrupted!(rig.bus, cut, leds.shutdown()));
    check(browned_out, |rig, leds, cut| interrupted!(rig.bus, cut, leds.check_power()));
    check(browned_out, |rig, leds, cut| {
        interrupted!(rig.bus, cut, leds.hardware_wake(&mut rig.chip.sdb(), &mut rig.bus.clock()))
    });
}

#[test]
fn broken_settings_are_finished_by_a_flush() {
    const ROLL_OFF: Option<ThermalRollOff> =
        Some(ThermalRollOff { start: RollOffStart::Celsius90, current: RollOffCurrent::Percent30 });
    assert_finished_by_a_flush::<is31fl3741::Chip>(
        |_, leds| {
            leds.set_interrupt_mask(InterruptMask::all());
            leds.set_pwm_frequency(is31fl3741::PwmFrequency::Hz900);
            leds.set_logic_levels(LogicLevels::High);
            leds.set_global_current(3);
        },
        flush,
    );
    assert_finished_by_a_flush::<is31fl3743a::Chip>(
        |_, leds| {
            leds.set_clock_role(ClockRole::Master);
            run(leds.flush()).unwrap();
            leds.set_thermal_roll_off(ROLL_OFF);
            leds.set_phase_delay(true);
        },
        flush,
    );
    assert_finished_by_a_flush::<is31fl3746a::Chip>(
        |_, leds| {
            leds.set_pwm_frequency(is31fl3746a::PwmFrequency::Hz453);
            leds.set_thermal_roll_off(ROLL_OFF);
            leds.set_global_current(3);
        },
        flush,
    );
}

fn going_back_after_a_broken_flush<C: ScalingChip>() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<C>();
        let before = registers::<C>(&rig);
        change_every_page(&rig, &mut leds);
        let was_cut = flush(&rig, &mut leds, cut);
        leds.set_frame(&busy_frame(0));
        Led::all().for_each(|led| leds.set_scaling(led, 255));
        leds.set_global_current(128);
        run(leds.flush()).unwrap();
        assert_eq!(registers::<C>(&rig), before, "{cut:?}");
        was_cut
    });
}

fn a_broken_test_is_undone_without_a_flash<C: ScalingChip>() {
    let corners = [Led::<C>::at::<1, 1>(), Led::from_pins(C::SW_COUNT, C::CS_COUNT).unwrap()];
    for asleep in [false, true] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing::<C>();
            // Few LEDs, so that the test is short.
            for led in Led::all() {
                leds.set_scaling(led, if corners.contains(&led) { 99 } else { 0 });
            }
            leds.set_global_current(255);
            corners.iter().for_each(|&led| leds.set(led, 200));
            run(leds.flush()).unwrap();
            if asleep {
                run(leds.shutdown()).unwrap();
            }
            let before = registers::<C>(&rig);
            rig.bus.watch_peaks();
            let was_cut = interrupted!(rig.bus, cut, leds.detect_faults(&mut rig.bus.clock()));
            while matches!(cut, Cut::Error(_, byte) if byte % 2 == 0)
                && !run(leds.flush_slice(20)).unwrap().is_done()
            {}
            run(leds.flush()).unwrap();
            assert_eq!(registers::<C>(&rig), before, "{cut:?}");
            for led in corners {
                let allowed = rig.chip.light(led.sw(), led.cs()).unwrap().max(glow::<C>());
                assert!(rig.chip.peak_light(led.sw(), led.cs()).unwrap() <= allowed, "{cut:?}");
            }
            was_cut
        });
    }
}

fn a_wake_sends_the_current_and_the_scalings_first<C: ScalingChip>() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<C>();
        run(leds.shutdown()).unwrap();
        leds.set(Led::at::<1, 1>(), 0);
        leds.set_scaling(Led::at::<4, 18>(), 1);
        leds.set_global_current(1);
        rig.bus.watch_peaks();
        let was_cut = interrupted!(rig.bus, cut, leds.wake());
        run(leds.flush()).unwrap();
        assert!(rig.chip.is_running());
        assert_eq!(rig.bus.peak_milliamps(), Some(rig.chip.milliamps()), "{cut:?}");
        was_cut
    });
}

fn a_chip_that_ignored_its_address_comes_back_whole<C: ScalingChip>() {
    let (rig, mut leds) = showing::<C>();
    let before = registers::<C>(&rig);
    rig.chip.set_connected(false);
    run(leds.probe()).unwrap_err();
    rig.chip.set_connected(true);
    while !run(leds.flush_slice(20)).unwrap().is_done() {}
    assert_eq!(registers::<C>(&rig), before);
}
