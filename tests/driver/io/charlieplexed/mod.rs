//! The IS31FL3731.

mod behaviour;
mod bytes;
mod hidden;
mod model;
mod movies;
mod panel;
mod recovery;

use is31fl::is31fl3731::{Chip, Frame, HiddenFrame, Movie};

use super::{
    matrix::{assert_a_flush_finishes, showing, started, unstarted},
    mode,
};
use crate::support::{Rig, millis};

type Leds = super::matrix::Leds<Chip>;

/// Frame `n` has every LED at `101 + n`.
static FRAMES: [Frame; 8] = {
    let (mut frames, mut index) = ([Frame::new(); 8], 0);
    while index < 8 {
        frames[index] = Frame::from_rows([[101 + index as u8; 16]; 9]);
        index += 1;
    }
    frames
};

/// The first of `FRAMES`, for 110 ms each.
fn timed(frames: usize, loops: Option<u8>) -> Option<Movie> {
    Some(Movie::timed(&FRAMES[..frames], millis(110), loops).unwrap())
}

fn memory() -> Option<&'static mut HiddenFrame> {
    Some(Box::leak(Box::default()))
}

/// The brightness of every LED, if they agree.
fn even(rig: &Rig) -> Option<u8> {
    let picture = rig.chip.picture().concat();
    picture.iter().all(|&value| value == picture[0]).then_some(picture[0])
}

fn frame_registers(rig: &Rig, page: u8) -> Vec<u8> {
    (0x00..=0xB3).map(|at| rig.chip.register(page, at).unwrap()).collect()
}

fn function(rig: &Rig, register: u8) -> u8 {
    rig.chip.register(0x0B, register).unwrap()
}
