//! A half of a board that is unplugged, loses its power or is absent.

use is31fl::{
    ValueError,
    board::Mono,
    is31fl3737::{Chip, ExternalResistor},
    matrix::*,
};

use super::{Leds, TWO, mode::*, started};
use crate::support::millis;

const RESISTOR: ExternalResistor = ExternalResistor::ohms::<20_000>();

fn halves(values: [u8; 2]) -> Vec<u8> {
    values.map(|value| [value; 144]).concat()
}

/// The manual's loop. Gives the number of slices.
fn drain(panel: &mut Leds<Chip, Mono, 2>) -> usize {
    (1..1000).find(|_| run(panel.flush_slice(40)).unwrap().is_done()).unwrap()
}

#[test]
fn a_chip_that_ignored_its_address_comes_back_whole() {
    for in_slices in [false, true] {
        let (rig, mut panel) = started(TWO);
        rig.chip[1].set_connected(false);
        panel.fill(9);
        run(panel.flush()).unwrap_err();
        rig.chip[1].set_connected(true);
        if in_slices {
            drain(&mut panel);
        } else {
            run(panel.flush()).unwrap();
        }
        assert_eq!(rig.shown(), halves([9, 9]));
    }
}

#[test]
fn a_chip_that_fails_does_not_slow_the_other() {
    let (rig, mut panel) = started(TWO);
    rig.chip[1].set_connected(false);
    panel.fill(1);
    run(panel.flush()).unwrap_err();
    for value in 2..6 {
        panel.fill(value);
        // The manual's loop ends at an error, so that must wait for the picture.
        let slices = (1..).find(|_| run(panel.flush_slice(40)).is_err()).unwrap();
        assert_eq!(rig.shown(), halves([value, 0]));
        assert!(slices <= 5, "{slices}");
    }
}

#[test]
fn an_absent_chip_costs_no_bytes_no_errors_and_no_share() {
    let (rig, mut panel) = started(TWO);
    panel.set_power_limit(RESISTOR, 400);
    panel.fill(255);
    run(panel.flush()).unwrap();
    rig.chip[1].set_connected(false);
    panel.set_present(1, false).unwrap();
    drain(&mut panel);
    assert_eq!(rig.milliamps().round(), 399.0);

    rig.bytes();
    assert!((0..1000).all(|_| drain(&mut panel) == 1));
    assert_eq!((rig.bytes(), panel.needs_flush()), (0, false));
    assert_eq!((panel.absent_chips().collect(), panel.failed_chips().count()), (vec![1], 0));
    panel.fill(254);
    assert!(drain(&mut panel) <= 6);
    assert_eq!(panel.set_present(2, false), Err(ValueError::Chip(2)));
}

#[test]
fn an_absent_chip_is_found_and_shows_the_present_picture_within_the_limit() {
    let (rig, mut panel) = started(TWO);
    panel.set_power_limit(RESISTOR, 400);
    rig.chip[1].set_connected(false);
    panel.set_present(1, false).unwrap();
    panel.fill(250);
    drain(&mut panel);
    rig.bytes();
    assert_eq!(
        (run(panel.find_absent_chips()), rig.bytes(), panel.needs_flush()),
        (false, 1, false)
    );

    rig.chip[1].set_connected(true);
    rig.bus.watch_peaks();
    assert_eq!((run(panel.find_absent_chips()), rig.bytes()), (true, 4));
    drain(&mut panel);
    assert_eq!(rig.shown(), halves([250, 250]));
    assert!(rig.milliamps() > 396.0 && rig.peak_milliamps() <= 400.0);
}

#[test]
fn a_brown_out_is_found_and_only_that_chip_is_restored() {
    let (rig, mut panel) = started(TWO);
    panel.fill(9);
    assert_eq!(run(panel.check_power()), Ok(false));
    drain(&mut panel);
    rig.bytes();
    assert_eq!((run(panel.check_power()), rig.bytes(), panel.needs_flush()), (Ok(true), 8, false));

    rig.chip[1].power_cycle();
    assert_eq!(run(panel.check_power()), Ok(false));
    assert!(!panel.drivers()[0].needs_flush());
    drain(&mut panel);
    assert_eq!(rig.shown(), halves([9, 9]));
}

#[test]
fn a_refresh_mends_noise_between_pictures_and_leaves_a_breath_alone() {
    let (rig, mut panel) = started(TWO);
    panel.set_mode(287, LedMode::Breath(PatternSlot::Abm1)).unwrap();
    panel.fill(9);
    run(panel.start_breathing()).unwrap();
    rig.bus.clock().advance(millis(60_000));
    let loops = rig.chip[1].loops_done().unwrap();
    rig.chip[0].scramble(3);
    panel.refresh();

    let mut value = 9;
    while panel.needs_flush() {
        value += 1;
        panel.set(150, value).unwrap();
        let is_shown = |_| {
            rig.bytes();
            let _ = run(panel.flush_slice(40)).unwrap();
            assert!(rig.bytes() <= 40);
            rig.chip[1].brightness(1, 7) == Ok(value)
        };
        assert!((0..3).any(is_shown), "{value}");
    }
    assert_eq!(rig.chip[0].picture().concat(), [9; 144]);
    assert!(loops[0] > 0 && rig.chip[1].loops_done().unwrap() >= loops);
}
