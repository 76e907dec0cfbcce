//! Addresses, LEDs and frames.

use is31fl::{Transport, ValueError, is31fl3723, is31fl3737, matrix::*};

#[test]
fn only_strappable_addresses_are_accepted() {
    let accepted: Vec<_> =
        (0..=255).filter(|&n| is31fl3737::Address::from_7bit(n).is_ok()).collect();
    assert_eq!(accepted, [0x50, 0x55, 0x5A, 0x5F]);
    assert!(is31fl3737::Address::all().map(u8::from).eq(accepted));
    assert!((0..=255).filter(|&n| is31fl3723::Address::try_from(n).is_ok()).eq(0x50..=0x5F));
    assert_eq!(is31fl3737::Address::from_7bit(0x51), Err(ValueError::Address(0x51)));
}

#[test]
fn an_8_bit_address_is_called_one() {
    let error = is31fl3737::Address::from_7bit(0xA0).unwrap_err();
    assert_eq!(error.to_string(), "0xa0 is an 8-bit address: its 7-bit form is 0x50");
}

#[test]
fn a_write_needs_two_bytes() {
    assert_eq!(Transport::new().with_max_write(1), Err(ValueError::MaxWrite(1)));
    assert_eq!(Transport::new().with_max_write(2), Ok(Transport::SINGLE_REGISTER));
    assert_eq!(Transport::new().with_max_write(192).map(Transport::max_write), Ok(192));
    assert_eq!(Transport::new().with_max_write(256), Ok(Transport::new()));
}

on_every_auto_breath_chip!(pins_and_coordinates_agree, positions_outside_the_matrix_are_named);

fn pins_and_coordinates_agree<C: MatrixChip>() {
    let pins = (1..=C::SW_PINS).flat_map(|sw| (1..=C::CS_PINS).map(move |cs| (sw, cs)));
    assert_eq!(pins.clone().count(), Led::<C>::COUNT);
    assert!(Led::<C>::all().map(|led| (led.sw(), led.cs())).eq(pins));
    for led in Led::<C>::all() {
        assert_eq!(Led::from_pins(led.sw(), led.cs()), Ok(led));
        assert_eq!(Led::from_xy(led.cs() - 1, led.sw() - 1), Ok(led));
    }
}

fn positions_outside_the_matrix_are_named<C: MatrixChip>() {
    for sw in [0, C::SW_PINS + 1, 255] {
        assert_eq!(Led::<C>::from_pins(sw, 1), Err(ValueError::SwPin(sw)));
    }
    for cs in [0, C::CS_PINS + 1, 255] {
        assert_eq!(Led::<C>::from_pins(1, cs), Err(ValueError::CsPin(cs)));
    }
    assert_eq!(Led::<C>::from_xy(C::CS_PINS, 0), Err(ValueError::X(C::CS_PINS)));
    assert_eq!(Led::<C>::from_xy(0, C::SW_PINS), Err(ValueError::Y(C::SW_PINS)));
}

#[test]
fn a_3740_frame_holds_fine_levels() {
    let (mut frame, led) = (is31fl::is31fl3740::Frame::new(), Led::at::<3, 4>());
    frame.set_level(led, Level::new(3).unwrap());
    assert_eq!((frame.pwm_bytes(led), frame.level(led).get()), ([1, 1, 1, 0, 1, 1, 1, 0], 3));
    assert_eq!(Level::new(1024), Err(ValueError::Level(1024)));
}

#[cfg(feature = "embedded-graphics")]
#[test]
fn drawing_on_a_frame_is_clipped() {
    use embedded_graphics::{
        pixelcolor::Gray8,
        prelude::*,
        primitives::{Line, PrimitiveStyle},
    };

    let mut frame = is31fl3737::Frame::new();
    assert_eq!(frame.size(), Size::new(12, 12));
    // Far enough to wrap round a `u8`.
    let line = Line::new(Point::new(-300, 2), Point::new(300, 2));
    line.into_styled(PrimitiveStyle::with_stroke(Gray8::new(9), 1)).draw(&mut frame).unwrap();
    Pixel(Point::new(256, 5), Gray8::WHITE).draw(&mut frame).unwrap();
    assert_eq!(frame, Frame::from_fn(|led| if led.sw() == 3 { 9 } else { 0 }));
}
