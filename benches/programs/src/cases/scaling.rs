//! The IS31FL3741 beside the crate `is31fl3741`, for cycles and for wire bytes alike.

use embedded_hal::{delay::DelayNs, i2c::I2c};
use is31fl::is31fl3741::{Frame, Led};
use is31fl3741::IS31FL3741;

pub const LEDS: usize = 351;

/// Its place in the registers, which is how the peer takes a picture.
#[inline]
pub fn index_of(led: Led) -> usize {
    let (x, y) = (usize::from(led.x()), usize::from(led.y()));
    if x < 30 { 30 * y + x } else { 270 + 9 * y + x - 30 }
}

#[inline]
pub fn frame_of(picture: &[u8; LEDS]) -> Frame {
    Frame::from_fn(|led| picture[index_of(led)])
}

/// The pictures before and after a change. One of a 12 by 16 grid is repeated to fill these.
#[inline]
pub fn pictures(name: &str, changes: fn(usize) -> bool) -> [[u8; LEDS]; 2] {
    let mut pictures = [[0; LEDS]; 2];
    for led in Led::all() {
        let index = index_of(led);
        let is_changed = match name {
            "one LED" => index == 100,
            "one column" => led.x() == 5,
            _ => changes(index % 192),
        };
        pictures[0][index] = 1 + (index % 200) as u8;
        pictures[1][index] = pictures[0][index] + u8::from(is_changed);
    }
    pictures
}

pub fn start_peer<I: I2c>(i2c: I, delay: &mut impl DelayNs) -> Option<IS31FL3741<I>> {
    let calc_pixel = |x, page| (x, page);
    let mut peer = IS31FL3741 { i2c, address: 0x30, width: 180, height: 1, calc_pixel };
    peer.setup(delay).ok()?;
    peer.set_scaling(255).ok()?;
    Some(peer)
}

/// The peer keeps no picture, so it has the cheaper of its two ways: `pixel` for each of a few LEDs
/// that the program knows to have changed, and else `fill_matrix`.
pub fn show_on_peer<I: I2c>(peer: &mut IS31FL3741<I>, name: &str, picture: &[u8; LEDS]) -> bool {
    match name {
        "nothing changed" => true,
        "one LED" => peer.pixel(100, 0, picture[100]).is_ok(),
        "one column" => (5..270).step_by(30).all(|index: usize| {
            peer.pixel((index % 180) as u8, (index / 180) as u8, picture[index]).is_ok()
        }),
        _ => peer.fill_matrix(picture).is_ok(),
    }
}
