//! Frames that the chip plays by itself.

use core::time::Duration;

use super::map::{Frame, steps};
use crate::error::ValueError;

const DELAY_MICROS: u32 = 11_000;
const SAMPLE_MICROS: u32 = 46;

/// Up to eight frames, and how the chip goes through them. Give it to
/// [`set_movie`](crate::matrix::Driver::set_movie).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Movie {
    frames: &'static [Frame],
    play: Play,
    shares_intensity: bool,
}

/// How the chip goes through the frames. The numbers are its codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Play {
    Timed { delay: u8, loops: u8 },
    Audio { interval: u8 },
    Still { index: u8 },
}

impl Movie {
    /// Shows each of `frames` for `delay`, to the nearest 11 ms. With `None` for `loops` it never
    /// ends.
    ///
    /// At the end the chip pulls INTB low and shows the picture; after a movie of eight frames,
    /// which leaves no room for that, it shows the first of them.
    ///
    /// # Errors
    /// [`ValueError::MovieLength`], [`ValueError::FrameDelay`] or [`ValueError::MovieLoops`].
    pub const fn timed(
        frames: &'static [Frame],
        delay: Duration,
        loops: Option<u8>,
    ) -> Result<Self, ValueError> {
        let Some(delay) = steps(delay, DELAY_MICROS, 64) else {
            return Err(ValueError::FrameDelay);
        };
        let loops = match loops {
            None => 0,
            Some(loops @ 1..=7) => loops,
            Some(loops) => return Err(ValueError::MovieLoops(loops)),
        };
        Self::new(frames, Play::Timed { delay: (delay % 64) as u8, loops })
    }

    /// Follows the audio input, from the first of `frames` in silence to the last at its loudest.
    /// The input is sampled once in `interval`, to the nearest 46 µs.
    ///
    /// # Errors
    /// [`ValueError::SampleInterval`].
    pub const fn audio(
        frames: &'static [Frame; 8],
        interval: Duration,
    ) -> Result<Self, ValueError> {
        match steps(interval, SAMPLE_MICROS, 256) {
            Some(steps) => Self::new(frames, Play::Audio { interval: (steps % 256) as u8 }),
            None => Err(ValueError::SampleInterval),
        }
    }

    /// Stays on the one of `frames` at `index`. Going to another of them then takes one register.
    ///
    /// # Errors
    /// [`ValueError::MovieLength`] or [`ValueError::FrameIndex`].
    pub const fn still(frames: &'static [Frame], index: u8) -> Result<Self, ValueError> {
        match Self::new(frames, Play::Still { index }) {
            Ok(_) if index as usize >= frames.len() => Err(ValueError::FrameIndex(index)),
            movie => movie,
        }
    }

    /// Makes the frames say only which LEDs are lit, and the picture how brightly. They are then a
    /// fifth as long on the bus, and a new picture dims all of them at once.
    ///
    /// The frames' own PWM registers are then never written. If an async write of the settings is
    /// cancelled, some HALs can leave a zero where the chip is told to ignore those. It then shows
    /// whatever they hold, until the next flush.
    pub const fn with_picture_intensity(mut self) -> Self {
        self.shares_intensity = true;
        self
    }

    /// Its 1 to 8 frames, how they are played, and whether they take the picture's intensity.
    pub(super) fn parts(self) -> (&'static [Frame], Play, bool) {
        (self.frames, self.play, self.shares_intensity)
    }

    const fn new(frames: &'static [Frame], play: Play) -> Result<Self, ValueError> {
        match frames.len() {
            1..=8 => Ok(Self { frames, play, shares_intensity: false }),
            length @ ..=255 => Err(ValueError::MovieLength(length as u8)),
            _ => Err(ValueError::MovieLength(u8::MAX)),
        }
    }
}

/// What an IS31FL3731 is showing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct FrameState {
    /// The index of a frame of the movie, or `None` for the picture.
    pub frame: Option<u8>,
    /// Whether any movie has run all its loops since this was last read.
    pub has_finished: bool,
}
