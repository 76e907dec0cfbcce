//! Scalings, rows, currents, tests and interrupts, on the simulator.

use embedded_hal::digital::InputPin;
use is31fl::{
    ValueError, is31fl3741, is31fl3743a, is31fl3746a,
    matrix::{ClockRole, ExternalResistor, Health, Led},
    scaling::*,
    sim::Defect,
};

use super::{mode::*, registers, showing, started, unstarted};
use crate::support::{millis, rows};

on_every_scaling_chip!(
    each_scaling_dims_its_own_led,
    the_formulas_give_what_the_chip_draws_with_any_rows,
    an_led_at_scaling_0_or_beyond_the_scan_is_untested,
    a_simulated_chip_has_its_id,
    restore_brings_everything_back,
);

fn each_scaling_dims_its_own_led<C: ScalingChip>() {
    let (rig, mut leds) = started::<C>();
    leds.fill(250);
    for dimmed in Led::all() {
        leds.set_scaling(dimmed, 51);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), rows(|led| if led == dimmed { 50 } else { 250 }));
        assert_eq!((leds.scaling(dimmed), leds.get(dimmed)), (51, 250));
        leds.set_scaling(dimmed, 255);
    }
}

fn the_formulas_give_what_the_chip_draws_with_any_rows<C: ScalingChip>() {
    for scanned in 1..=C::SW_COUNT {
        let (rig, mut leds) = unstarted::<C>();
        let config = Config::new().with_global_current(200).with_scanned_rows(scanned).unwrap();
        run(leds.init(config, &mut rig.bus.clock())).unwrap();
        leds.fill(181);
        Led::all().for_each(|led| leds.set_scaling(led, 127));
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), rows::<C>(|led| if led.sw() <= scanned { 90 } else { 0 }));

        let each = ExternalResistor::ohms::<10_000>().scaled_led_microamps(181, 127, config);
        let all = f64::from(each) * f64::from(scanned) * f64::from(C::CS_COUNT) / 1000.0;
        assert!((1.0..1.002).contains(&(all / rig.chip.milliamps())), "{scanned} rows");
    }
    for rows in [0, C::SW_COUNT + 1] {
        assert_eq!(Config::<C>::new().with_scanned_rows(rows), Err(ValueError::ScannedRows(rows)));
    }
}

fn an_led_at_scaling_0_or_beyond_the_scan_is_untested<C: ScalingChip>() {
    let (rig, mut leds) = unstarted::<C>();
    let config = Config::new().with_scanned_rows(3).unwrap();
    run(leds.init(config, &mut rig.bus.clock())).unwrap();
    let places = [(2, 2), (3, C::CS_COUNT), (4, C::CS_COUNT)];
    places.iter().for_each(|&(sw, cs)| rig.chip.set_defect(sw, cs, Some(Defect::Open)).unwrap());
    let [off, dim, unscanned] = places.map(|(sw, cs)| Led::from_pins(sw, cs).unwrap());
    leds.set_scaling(off, 0);
    leds.set_scaling(dim, 1);
    let faults = run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
    let untested = (usize::from(C::SW_COUNT) - 3) * usize::from(C::CS_COUNT);
    assert_eq!(faults.to_string(), format!("{dim} open, {untested} of the LEDs untested"));
    assert_eq!([off, unscanned].map(|led| faults.health(led)), [Health::Untested; 2]);
}

fn a_simulated_chip_has_its_id<C: ScalingChip>() {
    let (rig, mut leds) = unstarted::<C>();
    assert_eq!((run(leds.probe()), rig.bytes()), (Ok(()), 4));
}

fn restore_brings_everything_back<C: ScalingChip>() {
    let (rig, mut leds) = showing::<C>();
    leds.set_scaling(Led::at::<4, 18>(), 9);
    run(leds.flush()).unwrap();
    let before = registers::<C>(&rig);
    rig.chip.power_cycle();
    run(leds.restore()).unwrap();
    assert_eq!(registers::<C>(&rig), before);
    rig.chip.scramble(3);
    run(leds.restore()).unwrap();
    assert_eq!(registers::<C>(&rig), before);
}

#[test]
fn faults_are_found_at_the_lowest_frequencies() {
    fn check<C: ScalingChip>(frequency: C::PwmFrequency) {
        let (rig, mut leds) = started::<C>();
        rig.chip.set_defect(3, 7, Some(Defect::Short)).unwrap();
        leds.set_pwm_frequency(frequency);
        assert_eq!(
            run(leds.detect_faults(&mut rig.bus.clock())).unwrap().to_string(),
            "SW3/CS7 short"
        );
    }
    use {is31fl3741::PwmFrequency as Of3741, is31fl3746a::PwmFrequency as Of3746a};
    [Of3741::Hz3600, Of3741::Hz1800, Of3741::Hz900].into_iter().for_each(check::<is31fl3741::Chip>);
    [Of3746a::Hz14500, Of3746a::Hz453].into_iter().for_each(check::<is31fl3746a::Chip>);
}

#[test]
fn a_slave_in_shutdown_is_tested_on_its_own_clock() {
    let (rig, mut leds) = started::<is31fl3743a::Chip>();
    rig.chip.set_defect(11, 18, Some(Defect::Open)).unwrap();
    leds.set_clock_role(ClockRole::Slave);
    run(leds.shutdown()).unwrap();
    let faults = run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
    assert_eq!(faults.to_string(), "SW11/CS18 open");
    assert_eq!([0x00, 0x25].map(|at| rig.chip.register(2, at)), [Some(0), Some(0b1000_0000)]);
}

#[test]
fn faults_raise_only_the_interrupts_in_the_mask() {
    let (rig, mut leds) = started::<is31fl3741::Chip>();
    rig.chip.set_defect(1, 1, Some(Defect::Open)).unwrap();
    rig.chip.set_defect(9, 39, Some(Defect::Short)).unwrap();
    for (mask, status) in [
        (InterruptMask::empty(), InterruptStatus::empty()),
        (InterruptMask::OPEN, InterruptStatus::OPEN),
        (InterruptMask::SHORT, InterruptStatus::SHORT),
        (InterruptMask::all(), InterruptStatus::empty()),
    ] {
        leds.set_interrupt_mask(mask);
        run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
        rig.bus.clock().advance(millis(9));
        assert_eq!(rig.chip.intb().is_high(), Ok(status.is_empty()));
        assert_eq!(run(leds.take_interrupts()), Ok(status));
    }
}
