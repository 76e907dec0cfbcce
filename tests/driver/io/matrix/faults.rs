//! Open/short detection, on the simulator.

use is31fl::{is31fl3723, is31fl3737, matrix::*, sim::Defect};

use super::{mode::*, started};
use crate::support::{busy_frame, glow, picture_of};

on_every_locked_matrix!(
    each_fault_is_found_in_its_place_alone,
    the_picture_comes_back_without_a_flash,
);
on_every_auto_breath_chip!(a_switched_off_led_is_untested,);

fn each_fault_is_found_in_its_place_alone<C: HasFaultTest>() {
    let (rig, mut leds) = started::<C>();
    for led in Led::<C>::all() {
        for (defect, kind) in [(Defect::Open, FaultKind::Open), (Defect::Short, FaultKind::Short)] {
            rig.chip.set_defect(led.sw(), led.cs(), Some(defect)).unwrap();
            let faults = run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
            assert_eq!(faults.iter().collect::<Vec<_>>(), [Fault { led, kind }]);
            assert_eq!(
                (faults.is_open(led), faults.is_short(led)),
                (defect == Defect::Open, defect == Defect::Short)
            );
            assert_eq!(faults.health(led), Health::Faulty(kind));
            assert!(Led::all().all(|other| other == led || faults.health(other) == Health::Good));
        }
        rig.chip.set_defect(led.sw(), led.cs(), None).unwrap();
    }
    let faults = run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
    assert!(faults.is_empty());
    assert_eq!(faults.to_string(), "no faults");
}

fn a_switched_off_led_is_untested<C: MatrixChip>() {
    let (rig, mut leds) = started::<C>();
    let (broken, sound) = (Led::at::<2, 2>(), Led::at::<2, 3>());
    rig.chip.set_defect(2, 2, Some(Defect::Open)).unwrap();
    assert!(run(leds.detect_faults(&mut rig.bus.clock())).unwrap().is_open(broken));

    // The chip still holds the flag from the first test.
    leds.set_enabled(broken, false);
    leds.set_enabled(sound, false);
    let faults = run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
    assert!(faults.is_empty() && !faults.is_open(broken));
    assert_eq!([broken, sound].map(|led| faults.health(led)), [Health::Untested; 2]);
}

fn the_picture_comes_back_without_a_flash<C: HasFaultTest>() {
    let (rig, mut leds) = started::<C>();
    let frame = busy_frame(0);
    leds.set_frame(&frame);
    run(leds.flush()).unwrap();
    rig.bus.watch_peaks();
    run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
    assert_eq!(rig.chip.picture(), picture_of(&frame));
    for led in Led::<C>::all() {
        let allowed = rig.chip.light(led.sw(), led.cs()).unwrap().max(glow::<C>());
        assert!(rig.chip.peak_light(led.sw(), led.cs()).unwrap() <= allowed);
    }
}

#[test]
fn faults_are_found_at_every_frequency_and_while_breathing() {
    for &frequency in PwmFrequency::ALL {
        let (rig, mut leds) = started::<is31fl3723::Chip>();
        rig.chip.set_defect(3, 7, Some(Defect::Open)).unwrap();
        leds.set_pwm_frequency(frequency).unwrap();
        leds.set_modes(Led::all(), LedMode::Breath(PatternSlot::Abm1));
        run(leds.start_breathing()).unwrap();
        let faults = run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
        assert_eq!(faults.to_string(), "SW3/CS7 open");
        assert!(rig.chip.loops_done().is_some());
    }
}

#[test]
fn a_slave_in_shutdown_is_tested_on_its_own_clock() {
    let (rig, mut leds) = started::<is31fl3737::Chip>();
    rig.chip.set_defect(12, 12, Some(Defect::Short)).unwrap();
    leds.set_clock_role(ClockRole::Slave);
    run(leds.shutdown()).unwrap();
    let faults = run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
    assert_eq!(faults.to_string(), "SW12/CS12 short");
    assert_eq!(rig.chip.register(3, 0x00), Some(0b1000_0000));
}

#[test]
fn faults_raise_only_the_interrupts_in_the_mask() {
    let (rig, mut leds) = started::<is31fl3737::Chip>();
    rig.chip.set_defect(1, 1, Some(Defect::Open)).unwrap();
    rig.chip.set_defect(1, 2, Some(Defect::Short)).unwrap();
    for (mask, status) in [
        (InterruptMask::empty(), InterruptStatus::empty()),
        (InterruptMask::OPEN, InterruptStatus::OPEN),
        (InterruptMask::SHORT, InterruptStatus::SHORT),
    ] {
        leds.set_interrupt_mask(mask);
        run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
        assert_eq!(run(leds.take_interrupts()), Ok(status));
    }
}
