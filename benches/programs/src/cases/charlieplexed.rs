//! The IS31FL3731 beside the crate `is31fl3731`, for cycles and for wire bytes alike.

use embedded_hal::{delay::DelayNs, i2c::I2c};
use is31fl::is31fl3731::Frame;
use is31fl3731::{IS31FL3731, devices::Matrix};

use super::old_hal::Old;

/// The first nine rows of a 12 by 16 grid.
#[inline]
pub fn frame_of(picture: &[u8; 192]) -> Frame {
    Frame::from_fn(|led| picture[usize::from(16 * led.y() + led.x())])
}

pub fn start_peer<I: I2c>(i2c: I, delay: impl DelayNs) -> Option<IS31FL3731<Old<I>>> {
    let mut peer = Matrix::configure(Old(i2c));
    peer.setup(&mut Old(delay)).ok()?;
    Some(peer)
}

/// The peer keeps no picture, and can only set one LED at a time. It is told which have changed.
pub fn show_on_peer<I: I2c>(
    peer: &mut IS31FL3731<Old<I>>,
    changes: impl Fn(usize) -> bool,
    picture: &[u8],
) -> bool {
    let mut changed = (0..144).zip(picture).filter(|&(index, _)| changes(index.into()));
    changed.all(|(index, &value): (u8, _)| peer.pixel(index % 16, index / 16, value).is_ok())
}
