//! What the LEDs do, and what that costs.

use std::time::Duration;

use is31fl::{Error, Transport, ValueError, is31fl3731::*};
use proptest::prelude::*;

use super::{even, mode::*, showing, started};
use crate::support::{busy_frame, least_cost, millis, picture_of, seeded};

#[test]
fn only_the_chosen_leds_blink() {
    let (rig, mut leds) = started::<Chip>();
    leds.fill(50);
    leds.set_blinking(Led::at::<3, 12>(), true);
    leds.set_blink_period(Some(millis(500))).unwrap();
    run(leds.flush()).unwrap();
    let lit = [0; 4].map(|_| {
        rig.bus.clock().advance(millis(270));
        (rig.chip.lit().len(), rig.chip.brightness(3, 12).unwrap())
    });
    assert_eq!(lit, [(143, 0), (144, 50), (143, 0), (144, 50)]);
}

#[test]
fn the_audio_input_modulates_the_picture() {
    let (rig, mut leds) = started::<Chip>();
    leds.fill(200);
    leds.set_audio_sync(true);
    run(leds.flush()).unwrap();
    for (level, shown) in [(0, 0), (51, 40), (255, 200)] {
        rig.chip.set_audio_level(level);
        assert_eq!(even(&rig), Some(shown));
    }
}

#[test]
fn a_time_that_the_chip_lacks_is_refused_and_changes_nothing() {
    let (_rig, mut leds) = started::<Chip>();
    for period in [Duration::ZERO, millis(269), millis(1891), Duration::MAX] {
        assert_eq!(leds.set_blink_period(Some(period)), Err(ValueError::BlinkPeriod));
    }
    let good = Breath { rise: millis(100), fall: millis(100), off: millis(100) };
    for (breath, error) in [
        (Breath { fall: millis(3329), ..good }, ValueError::RampTime),
        (Breath { off: millis(449), ..good }, ValueError::OffTime),
    ] {
        assert_eq!(leds.set_breath(Some(breath)), Err(error));
    }
    assert!(!leds.needs_flush());
}

#[test]
fn a_breath_time_goes_to_the_nearest_setting() {
    let (rig, mut leds) = started::<Chip>();
    leds.set_breath(Some(Breath { rise: millis(623), fall: millis(625), off: millis(6) })).unwrap();
    run(leds.flush()).unwrap();
    assert_eq!([0x08, 0x09].map(|at| super::function(&rig, at)), [0x54, 0x11]);

    let zero = Duration::ZERO;
    leds.set_breath(Some(Breath { rise: zero, fall: millis(25), off: zero })).unwrap();
    run(leds.flush()).unwrap();
    assert_eq!([0x08, 0x09].map(|at| super::function(&rig, at)), [0x00, 0x10]);
}

#[test]
fn the_current_formula() {
    let (rig, mut leds) = started::<Chip>();
    let resistor = ExternalResistor::ohms::<20_000>();
    // 64.7 V / 20 kΩ, times 255/256 or the datasheet's 10110101b/256; and 10.5 times as much.
    assert_eq!([255, 0b1011_0101].map(|pwm| resistor.led_microamps(pwm, 255)), [3223, 2288]);
    assert_eq!([255, 9].map(|current| resistor.peak_microamps(current)), [33_968; 2]);
    leds.fill(255);
    run(leds.flush()).unwrap();
    assert_eq!(resistor.frame_microamps(&leds.frame(), 255), 464_021);
    assert_eq!(rig.chip.milliamps().round(), 464.0);
}

#[test]
fn nothing_is_sent_while_sdb_is_low_and_nothing_is_lost() {
    let (rig, mut leds) = showing::<Chip>();
    let (mut sdb, mut delay) = (rig.chip.sdb(), rig.bus.clock());
    leds.hardware_shutdown(&mut sdb).unwrap();
    leds.set_frame(&busy_frame(1));
    let outcomes = [
        run(leds.flush()),
        run(leds.flush_slice(40)).map(drop),
        run(leds.init(Config::new(), &mut delay)),
        run(leds.reset(&mut delay)),
        run(leds.probe()),
        run(leds.shutdown()),
        run(leds.check_power()).map(drop),
        run(leds.take_frame_state()).map(drop),
    ];
    assert_eq!((outcomes, rig.bytes()), ([Err(Error::HardwareShutdown); 8], 0));
    run(leds.hardware_wake(&mut sdb, &mut delay)).unwrap();
    assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<Chip>(1)));
}

#[test]
fn every_picture_costs_the_minimum() {
    let changes =
        (0.01..0.99).prop_flat_map(|share| prop::collection::vec(prop::bool::weighted(share), 144));
    let max_write = prop_oneof![Just(None), (2..150usize).prop_map(Some)];
    proptest!(seeded(60), |(changes in changes, max_write in max_write)| {
        let (rig, mut leds) = showing::<Chip>();
        if let Some(bytes) = max_write {
            leds.set_transport(Transport::new().with_max_write(bytes).unwrap());
        }
        Led::all().zip(&changes).filter(|(_, changes)| **changes).for_each(|(led, _)| leds.set(led, 255));
        run(leds.flush()).unwrap();
        prop_assert_eq!(rig.bytes(), least_cost(&changes, max_write.unwrap_or(193) - 1, 2));
        prop_assert_eq!(rig.chip.picture(), picture_of(&leds.frame()));
    });
}

#[test]
fn a_slice_fills_its_budget() {
    let (rig, mut leds) = started::<Chip>();
    leds.fill(1);
    let slices = [0; 5].map(|_| (run(leds.flush_slice(40)).unwrap().is_done(), rig.bytes()));
    // 35 registers after the page select, 38 in each of two slices, and the last 33.
    assert_eq!(slices, [(false, 40), (false, 40), (false, 40), (true, 35), (true, 0)]);
}
