//! The power limit, case by case. A white IS31FL3737 draws 471 mA at 20 kΩ.

use is31fl::{
    board::{Layout, Mono, Rgb},
    is31fl3737::{Chip, ExternalResistor},
    matrix::*,
    sim::Matrix,
};
use smart_leds::hsv::{Hsv, hsv2rgb};

use super::{Leds, ONE, SIGN, TWO, mode::*, started};
use crate::support::{Rig, sweep};

const RESISTOR: ExternalResistor = ExternalResistor::ohms::<20_000>();

fn limited<const CHIPS: usize>(
    layout: Layout<Chip, Mono, CHIPS>,
    milliamps: u32,
) -> (Rig<Vec<Matrix>>, Leds<Chip, Mono, CHIPS>) {
    let (rig, mut panel) = started(layout);
    panel.set_power_limit(RESISTOR, milliamps);
    (rig, panel)
}

/// Sends everything: at once, or in slices of `budget`.
fn send(panel: &mut Leds<Chip, Rgb, 2>, budget: Option<usize>) {
    match budget {
        Some(budget) => while !run(panel.flush_slice(budget)).unwrap().is_done() {},
        None => run(panel.flush()).unwrap(),
    }
}

/// The lowest and the highest light of the first LED of chip 0.
fn swing(rig: &Rig<Vec<Matrix>>) -> (f64, f64) {
    (rig.chip[0].lowest_light(1, 1).unwrap(), rig.chip[0].peak_light(1, 1).unwrap())
}

#[test]
fn a_key_is_steady_while_the_others_change_between_pictures_that_fit() {
    for budget in [None, Some(9), Some(40)] {
        let (rig, mut panel) = started(SIGN);
        panel.set_power_limit(RESISTOR, 400);
        for (index, color) in
            [[255, 0, 0], [0, 0, 255], [0, 255, 0], [255, 0, 0]].iter().enumerate()
        {
            panel.fill(*color);
            panel.set(0, [255; 3]).unwrap();
            rig.bus.watch_peaks();
            send(&mut panel, budget);
            assert!(index == 0 || swing(&rig) == (1.0, 1.0), "{:?}", swing(&rig));
            assert!((319.0..=400.0).contains(&rig.peak_milliamps()));
        }
    }
}

#[test]
fn over_the_limit_the_current_goes_straight_from_picture_to_picture() {
    for budget in [None, Some(9), Some(40)] {
        let (rig, mut panel) = started(SIGN);
        panel.set_power_limit(RESISTOR, 250);
        for frame in 0..30u8 {
            let hsv = |key: u8| Hsv {
                hue: key.wrapping_add(7 * frame),
                sat: 255 - frame % 5 * 20,
                val: 255,
            };
            panel.set_colors((0..96).map(|key| hsv2rgb(hsv(key))));
            panel.set(0, [255; 3]).unwrap();
            let old = rig.chip[0].light(1, 1).unwrap();
            rig.bus.watch_peaks();
            send(&mut panel, budget);
            let new = rig.chip[0].light(1, 1).unwrap();
            assert!(frame == 0 || swing(&rig) == (old.min(new), old.max(new)), "{frame}");
            assert!(new < 1.0 && (247.0..=250.0).contains(&rig.peak_milliamps()));
        }
    }
}

#[test]
fn a_fade_can_start_at_the_current_in_effect() {
    let (rig, mut panel) = limited(TWO, 250);
    panel.fill(255);
    run(panel.flush()).unwrap();
    assert_eq!((panel.global_current(), panel.effective_global_current()), (255, 67));
    assert_eq!(rig.function(0x01), [67; 2]);
}

#[test]
fn leds_that_are_switched_off_take_no_share() {
    let (rig, mut panel) = limited(ONE, 240);
    panel.fill(255);
    rig.bus.watch_peaks();
    for (is_on, current) in [(false, 255), (true, 130), (false, 255)] {
        (72..144).for_each(|index| panel.set_enabled(index, is_on).unwrap());
        run(panel.flush()).unwrap();
        assert_eq!(rig.function(0x01), [current]);
    }
    assert!(rig.peak_milliamps() <= 240.0);
}

#[test]
fn nor_do_they_if_they_breathe() {
    let (rig, mut panel) = limited(ONE, 240);
    for index in 0..144 {
        panel.set_mode(index, LedMode::Breath(PatternSlot::Abm1)).unwrap();
        panel.set_enabled(index, index < 72).unwrap();
    }
    run(panel.start_breathing()).unwrap();
    assert_eq!(rig.function(0x01), [255]);
}

#[test]
fn a_first_limit_does_not_count_on_a_current_that_was_never_sent() {
    let (rig, mut panel) = started(ONE);
    panel.fill(1);
    panel.set_global_current(10);
    assert!(!run(panel.flush_slice(9)).unwrap().is_done());
    rig.bus.watch_peaks();
    panel.set_power_limit(RESISTOR, 100);
    panel.fill(255);
    run(panel.flush()).unwrap();
    assert!(rig.peak_milliamps() <= 100.0);
}

#[test]
fn a_broken_test_never_flashes_a_dark_panel() {
    sweep(CUTS, |cut| {
        let (rig, mut panel) = limited(ONE, 400);
        rig.bus.watch_peaks();
        let was_cut = interrupted!(rig.bus, cut, panel.detect_faults(&mut rig.bus.clock()));
        run(panel.flush()).unwrap();
        assert!(rig.peak_milliamps() <= 2.0, "{cut:?}");
        was_cut
    });
}

#[test]
fn a_higher_limit_that_was_never_sent_is_taken_back() {
    for kind in CUTS {
        let (rig, mut panel) = limited(ONE, 100);
        panel.fill(255);
        run(panel.flush()).unwrap();
        panel.set_power_limit(RESISTOR, 500);
        if interrupted!(rig.bus, kind(0), panel.flush()) {
            rig.bus.watch_peaks();
            panel.set_power_limit(RESISTOR, 100);
            run(panel.flush()).unwrap();
            assert!((98.0..=100.0).contains(&rig.peak_milliamps()));
        }
    }
}

#[test]
fn a_restore_keeps_the_current() {
    let (rig, mut panel) = limited(ONE, 50);
    panel.set_global_current(128);
    panel.set_colors([255; 10]);
    panel.set_mode(9, LedMode::Breath(PatternSlot::Abm1)).unwrap();
    run(panel.start_breathing()).unwrap();
    rig.bus.watch_peaks();
    run(panel.restore()).unwrap();
    assert_eq!(swing(&rig), (128.0 / 255.0, 128.0 / 255.0));
}

#[test]
fn a_picture_that_a_driver_has_not_sent_is_not_counted_on() {
    let (rig, mut panel) = limited(ONE, 100);
    panel.fill(255);
    run(panel.flush()).unwrap();
    rig.bus.watch_peaks();
    panel.drivers_mut()[0].fill(0);
    panel.fill(0);
    run(panel.flush()).unwrap();
    assert!(rig.peak_milliamps() <= 100.0);
    assert_eq!((rig.milliamps(), rig.function(0x01)), (0.0, vec![255]));
}

#[test]
fn every_led_has_its_turn_while_the_limit_keeps_changing() {
    let (rig, mut panel) = limited(TWO, 50);
    panel.fill(255);
    for slice in 0..200 {
        panel.set_power_limit(RESISTOR, 50 + slice % 2 * 5);
        let _ = run(panel.flush_slice(9)).unwrap();
    }
    assert_eq!(rig.shown(), [255; 288]);
}

#[test]
fn a_chip_is_no_longer_listed_once_it_has_shut_down() {
    let (rig, mut panel) = limited(ONE, 400);
    rig.bus.fail_at(0);
    run(panel.shutdown()).unwrap_err();
    assert_eq!(panel.failed_chips().collect::<Vec<_>>(), [0]);
    run(panel.shutdown()).unwrap();
    assert_eq!((panel.failed_chips().count(), rig.chip[0].is_running()), (0, false));
}

#[test]
fn setting_the_limit_again_writes_off_a_silent_chip() {
    let (rig, mut panel) = limited(TWO, 400);
    let on_chip = |chip| (0..288).map(move |index| if index / 144 == chip { 255 } else { 0 });
    panel.set_colors(on_chip(1));
    run(panel.flush()).unwrap();
    rig.chip[1].set_connected(false);
    panel.set_colors(on_chip(0));
    run(panel.flush()).unwrap_err();
    assert!(rig.milliamps() < 2.0);
    panel.set_power_limit(RESISTOR, 400);
    run(panel.flush()).unwrap_err();
    assert_eq!(rig.milliamps().round(), 399.0);
}

#[test]
fn so_does_init() {
    let (rig, mut panel) = limited(TWO, 400);
    panel.fill(255);
    run(panel.flush()).unwrap();
    rig.chip[1].set_connected(false);
    run(panel.init(Config::new().with_global_current(255), &mut rig.bus.clock())).unwrap_err();
    panel.fill(255);
    run(panel.flush()).unwrap_err();
    assert_eq!(rig.milliamps().round(), 399.0);
}
