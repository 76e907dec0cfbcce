//! Registers that the driver does not cover.

use is31fl::{Error, ValueError, is31fl3731, is31fl3737, is31fl3741, matrix::*};

use super::{Leds, mode::*, showing, unstarted};
use crate::support::{Rig, busy_frame, configuration, picture_of, sweep};

on_every_matrix!(
    the_page_and_the_lock_are_refused,
    a_flush_is_right_after_a_write_that_was_cut,
    a_flush_is_right_after_a_read_that_was_cut
);

fn writes(rig: &Rig) -> Vec<Vec<u8>> {
    rig.bus.take_transcript().transfers().map(|transfer| transfer.written.clone()).collect()
}

#[test]
fn a_write_selects_its_page_and_the_next_flush_its_own() {
    let (rig, mut leds) = showing::<is31fl3737::Chip>();
    writes(&rig);
    run(leds.write_register(3, 0x0F, 5)).unwrap();
    assert_eq!(run(leds.read_register(0, 0x18)), Ok(0));
    leds.set(Led::at::<1, 2>(), 9);
    run(leds.flush()).unwrap();
    let expected: [&[u8]; 9] = [
        &[0xFE, 0xC5],
        &[0xFD, 3],
        &[0x0F, 5],
        &[0xFE, 0xC5],
        &[0xFD, 0],
        &[0x18],
        &[0xFE, 0xC5],
        &[0xFD, 1],
        &[0x01, 9],
    ];
    assert_eq!(writes(&rig), expected);
    run(leds.restore()).unwrap();
    assert_eq!(rig.chip.register(3, 0x0F), Some(7));
}

#[test]
fn a_register_that_the_driver_never_writes_outlasts_a_restore() {
    let (rig, mut leds) = showing::<is31fl3731::Chip>();
    writes(&rig);
    run(leds.write_register(0x0B, 0xC2, 0x10)).unwrap();
    assert_eq!(writes(&rig), [[0xFD, 0x0B], [0xC2, 0x10]]);
    run(leds.restore()).unwrap();
    assert_eq!(rig.chip.register(0x0B, 0xC2), Some(0x10));

    leds.hardware_shutdown(&mut rig.chip.sdb()).unwrap();
    assert_eq!(run(leds.read_register(0x0B, 0x00)), Err(Error::HardwareShutdown));
}

#[test]
fn a_read_needs_no_init() {
    let (rig, mut leds) = unstarted::<is31fl3741::Chip>();
    run(leds.write_register(4, 0x01, 77)).unwrap();
    assert_eq!((run(leds.read_register(4, 0x01)), rig.chip.register(4, 0x01)), (Ok(77), Some(77)));
}

fn the_page_and_the_lock_are_refused<C: AnyMatrix>() {
    let (rig, mut leds) = showing::<C>();
    for register in [0xFD, 0xFE] {
        let refusal = Error::Value(ValueError::Register(register));
        assert_eq!(run(leds.write_register(0, register, 1)), Err(refusal));
        assert_eq!(run(leds.read_register(0, register)), Err(refusal));
    }
    assert_eq!(run(leds.write_register(0xFF, 0, 1)), Err(Error::Value(ValueError::Page(0xFF))));
    assert_eq!((rig.bytes(), leds.needs_flush()), (0, false));
}

#[test]
fn so_is_a_reset() {
    let refusal = |register| Some(Error::Value(ValueError::Register(register)));
    let (_rig, mut leds) = showing::<is31fl3737::Chip>();
    assert_eq!(run(leds.read_register(3, 0x11)).err(), refusal(0x11));
    let (_rig, mut leds) = showing::<is31fl3741::Chip>();
    assert_eq!(run(leds.write_register(4, 0x3F, 0xAE)).err(), refusal(0x3F));
}

fn a_flush_is_right_after_a_write_that_was_cut<C: AnyMatrix>() {
    // The global current, or the IS31FL3731's gain, with the value that it has already.
    let (page, register) = configuration::<C>();
    let (page, register) =
        if C::PART == "IS31FL3731" { (0x0B, 0x0B) } else { (page, register + 1) };
    sweep(CUTS, |cut| {
        let (rig, mut leds): (_, Leds<C>) = showing();
        let function_page = || (0..0x60).map(|at| rig.chip.register(page, at)).collect::<Vec<_>>();
        let (before, value) = (function_page(), rig.chip.register(page, register).unwrap());
        let was_cut = interrupted!(rig.bus, cut, leds.write_register(page, register, value));
        run(leds.write_register(page, register, value)).unwrap();
        leds.set_frame(&busy_frame(1));
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<C>(1)), "{cut:?}");
        assert_eq!(function_page(), before, "{cut:?}");
        was_cut
    });
}

fn a_flush_is_right_after_a_read_that_was_cut<C: AnyMatrix>() {
    // A register that can be read, and that is not on the PWM page.
    let (page, register) = match C::PART {
        "IS31FL3731" => (0x0B, 0x0B),
        "IS31FL3741" | "IS31FL3743A" | "IS31FL3746A" => configuration::<C>(),
        _ => (0, 0x18),
    };
    sweep(CUTS, |cut| {
        let (rig, mut leds): (_, Leds<C>) = showing();
        let was_cut = interrupted!(rig.bus, cut, leds.read_register(page, register));
        leds.set_frame(&busy_frame(1));
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<C>(1)), "{cut:?}");
        was_cut
    });
}
