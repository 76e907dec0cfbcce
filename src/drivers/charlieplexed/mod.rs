//! The IS31FL3731.
//!
//! The image holds one frame, the *picture*, which goes to the chip's first. Movies and the hidden
//! frame are *streamed* to the others from where they are kept.

mod config;
mod driver;
mod hidden_frame;
mod load;
mod map;
mod movie;
mod sequences;
mod stream;

pub use config::Config;
pub use driver::Breath;
pub use hidden_frame::HiddenFrame;
pub use map::{Charlieplexed, Chip};
pub use movie::{FrameState, Movie};

pub use super::audio::{Agc, Audio, AudioGain};

#[path = "."]
mod blocking {
    use crate::mode::blocking as mode;
    mod io;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "."]
mod asynch {
    use crate::mode::asynch as mode;
    mod io;
}
