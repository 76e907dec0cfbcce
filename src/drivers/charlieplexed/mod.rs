//! The IS31FL3731.
//!
//! The image holds one frame, the *picture*, which goes to the chip's first. Movies and the hidden
//! frame are *streamed* to the others from where they are kept.

mod chip;
mod config;
mod hidden_frame;
mod hidden_stream;
mod load;
mod map;
mod movie;
mod movie_stream;
mod order;
mod sequences;
mod settings;
mod show;
mod state;
mod time;

pub use chip::{Charlieplexed, Chip};
pub use config::Config;
pub use hidden_frame::HiddenFrame;
pub use movie::{FrameState, Movie};
pub use settings::Breath;

pub use super::audio::{Agc, Audio, AudioGain};

#[path = "io"]
mod blocking {
    use crate::mode::blocking as mode;
    mod frame_state;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::mode::asynch as mode;
    mod frame_state;
}
