//! The IS31FL3731.
//!
//! The image holds one frame, the *picture*, which goes to the chip's first. Movies and the hidden
//! frame are *streamed* to the others from where they are kept.

mod chip;
mod hidden;
mod kind;
mod load;
mod map;
mod movie;
mod settings;
mod stream;
mod time;

pub use chip::{Charlieplexed, Chip};
pub use hidden::HiddenFrame;
pub use movie::{FrameState, Movie};
pub use settings::{Breath, Config};

pub use super::audio::{Agc, Audio, AudioGain};

type Driver<I2C, M> = super::paged::Driver<Chip, I2C, M, Charlieplexed>;
type Frame = crate::matrix::Frame<Chip, Charlieplexed>;
type State = super::paged::State<Charlieplexed>;

#[path = "io"]
mod blocking {
    use crate::mode::blocking as mode;
    mod frame_state;
}

#[path = "io"]
mod asynch {
    use crate::mode::asynch as mode;
    mod frame_state;
}
