//! LED current, against the datasheets' worked examples.

use is31fl::{
    ValueError, is31fl3723, is31fl3737, is31fl3740, is31fl3741, is31fl3743a, is31fl3746a, matrix::*,
};

use crate::support::busy_frame;

fn assert_within_1_percent(microamps: u32, milliamps: f64) {
    assert!(
        (f64::from(microamps) / 1000.0 / milliamps - 1.0).abs() < 0.01,
        "{microamps} µA is not {milliamps} mA"
    );
}

fn usual<C: MatrixChip>() -> ExternalResistor<C> {
    ExternalResistor::ohms::<20_000>()
}

#[test]
fn the_worked_examples() {
    let resistor = usual::<is31fl3723::Chip>();
    assert_within_1_percent(resistor.peak_microamps(255), 42.0);
    assert_within_1_percent(resistor.led_microamps(0b1011_0101, 255), 2.34);
    assert_within_1_percent(resistor.led_microamps(255, 255), 3.27);
    assert_within_1_percent(resistor.frame_microamps(&Frame::from_fn(|_| 255), 255), 632.5);
    assert_within_1_percent(
        usual::<is31fl3737::Chip>().frame_microamps(&Frame::from_fn(|_| 255), 255),
        474.4,
    );

    let resistor = usual::<is31fl3740::Chip>();
    assert_within_1_percent(resistor.peak_microamps(255), 84.0);
    assert_within_1_percent(resistor.led_microamps(255, 255), 26.3);
    let mut frame = Frame::new();
    frame.set_pwm_bytes(Led::at::<1, 1>(), [0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0, 0]);
    assert_within_1_percent(resistor.frame_microamps(&frame, 255), 9.87);
}

on_every_auto_breath_chip!(the_global_current_for_a_wanted_current_is_the_highest_that_fits);

fn the_global_current_for_a_wanted_current_is_the_highest_that_fits<C: MatrixChip>() {
    let (resistor, frame) = (usual::<C>(), busy_frame(0));
    for setting in 1..=255 {
        let (peak, total) =
            (resistor.peak_microamps(setting), resistor.frame_microamps(&frame, setting));
        assert_eq!(
            [peak - 1, peak].map(|wanted| resistor.global_current_for_peak(wanted)),
            [setting - 1, setting]
        );
        assert_eq!(
            [total - 1, total].map(|wanted| resistor.global_current_for_frame(&frame, wanted)),
            [setting - 1, setting]
        );
    }
}

#[test]
fn extreme_resistors_do_not_overflow() {
    let white = Frame::from_fn(|_| 255);
    assert_eq!(is31fl3723::ExternalResistor::new(0), Err(ValueError::ZeroResistance));
    assert_eq!(is31fl3723::ExternalResistor::ohms::<1>().frame_microamps(&white, 255), u32::MAX);
    assert_eq!(
        is31fl3723::ExternalResistor::ohms::<{ u32::MAX }>().frame_microamps(&white, 255),
        3
    );
}

#[test]
fn the_worked_examples_of_the_scaling_chips() {
    let resistor = is31fl3741::ExternalResistor::ohms::<10_000>();
    // The datasheet prints 2.54, but its expression comes to 2.654, as does its table's 3.75 mA.
    assert_within_1_percent(resistor.led_microamps(0xB5, 255), 2.654);
    assert_within_1_percent(resistor.led_microamps(255, 255), 3.75);
    assert_within_1_percent(resistor.scaled_peak_microamps(0x7F, 255), 18.93);
    assert_within_1_percent(resistor.peak_microamps(255), 38.0);

    let resistor = is31fl3743a::ExternalResistor::ohms::<10_000>();
    assert_within_1_percent(resistor.scaled_peak_microamps(0x7F, 255), 16.8);
    assert_within_1_percent(resistor.peak_microamps(255), 34.0);
    assert_within_1_percent(resistor.led_microamps(255, 255), 34.0 / 11.377);

    let resistor = is31fl3746a::ExternalResistor::ohms::<10_000>();
    assert_within_1_percent(resistor.scaled_peak_microamps(0x7F, 255), 16.8);
    assert_within_1_percent(resistor.led_microamps(255, 255), 34.0 / 4.14);
}
