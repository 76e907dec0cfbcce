//! Frames that the chip plays by itself.

use core::{ops::Range, time::Duration};

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    Charlieplexed, Chip, Driver, Frame, State,
    map::{BIT_BYTES, FRAME_REGISTERS, FRAMES, field, page, slot},
    stream::Notes,
    time::steps,
};
use crate::{Async, Error, ValueError, drivers::paged::Kind};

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

/// The numbers are the chip's codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Play {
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
    pub const fn with_picture_intensity(mut self) -> Self {
        self.shares_intensity = true;
        self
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

impl<I2C, M> Driver<I2C, M> {
    /// Has the next flush, or run of slices, store `movie` and start it; or with `None` go back to
    /// the picture.
    ///
    /// The picture shows while the frames are sent. Those that the last movie had too, as the same
    /// slice, are not sent again, unless an LED's on/off or blink bit changes: every frame has the
    /// picture's bits.
    ///
    /// The driver keeps only the reference. So a chip that lost power gets the movie back with the
    /// flush that restores it, and plays it from the start, as it does after `wake`.
    pub fn set_movie(&mut self, movie: Option<Movie>) {
        let state = &mut self.state;
        let frames = movie.map(|movie| movie.frames);
        let shares_intensity = movie.is_some_and(|movie| movie.shares_intensity);
        let is_stored = frames.map(core::ptr::from_ref)
            == state.extra.movie.map(core::ptr::from_ref)
            && shares_intensity == state.extra.notes.contains(Notes::SHARES_INTENSITY);
        if is_stored && movie.is_none() {
            return;
        } else if !is_stored {
            state.return_to_picture();
            state.extra.notes.set(Notes::SHARES_INTENSITY, shares_intensity);
            state.extra.movie = frames;
        }
        let witness = Charlieplexed::witness(state);
        state.extra.mode = movie.map_or(field::PICTURE_MODE, |movie| state.plan(movie.play));
        state.open_stream();
        // The new witness cannot speak for the time before.
        if let Some((_, slot)) = Charlieplexed::witness(state).filter(|&new| Some(new) != witness) {
            state.image.store(slot, 1);
            Charlieplexed::mark_all::<Chip>(state, true);
        }
    }
}

impl<I2C: I2c> Driver<I2C, Async> {
    /// Flushes, waits for the end of a movie, and takes the frame state.
    ///
    /// The chip releases `intb` after 7 ms, so the state is also read before the wait. It returns
    /// at once if a movie has ended since the last read.
    ///
    /// # Errors
    /// [`Error::Pin`], or those of `flush` and `take_frame_state`. Cancelling it while it waits for
    /// the pin loses nothing.
    pub async fn wait_for_interrupt<P: Wait>(
        &mut self,
        intb: &mut P,
    ) -> Result<FrameState, Error<I2C::Error, P::Error>> {
        self.flush().await.map_err(Error::with_pin)?;
        let state = self.take_frame_state().await.map_err(Error::with_pin)?;
        if state.has_finished {
            return Ok(state);
        }
        intb.wait_for_low().await.map_err(Error::Pin)?;
        self.take_frame_state().await.map_err(Error::with_pin)
    }
}

impl State {
    /// A movie takes the last frames. The chip stops on the one after those, which is the picture's.
    pub(super) fn first_page(&self) -> u8 {
        FRAMES.saturating_sub(self.extra.movie.map_or(0, |frames| frames.len() as u8))
    }

    /// Sets what `play` needs, and returns its mode.
    fn plan(&mut self, play: Play) -> u8 {
        let first = self.first_page();
        let (mode, shown) = match play {
            Play::Timed { delay, loops } => {
                // A count of 0 stands for all eight.
                let old_frames = self.image.get(slot::LOOPS).wrapping_sub(1) % FRAMES + 1;
                if FRAMES - first > old_frames {
                    self.extra.notes.insert(Notes::LONGER);
                }
                self.image
                    .set(slot::LOOPS, (loops << field::LOOPS_SHIFT) | ((FRAMES - first) % FRAMES));
                self.image.set(slot::DELAY, delay);
                self.extra.notes.insert(Notes::RESTART);
                (field::TIMED | first, first)
            }
            Play::Audio { interval } => {
                self.image.set(slot::SAMPLE_INTERVAL, interval);
                (field::AUDIO, first)
            }
            Play::Still { index } => (field::PICTURE_MODE, first + index),
        };
        self.image.store(slot::STREAM, shown);
        mode
    }

    /// Has the frames sent again, with the settings that a refresh leaves to the movie.
    pub(super) fn rewind_movie(&mut self) {
        (self.extra.page, self.extra.register) = (self.first_page(), 0);
        if self.extra.mode == field::AUDIO {
            self.image.marks.insert(slot::SAMPLE_INTERVAL);
        } else if self.extra.mode != field::PICTURE_MODE {
            self.image.marks.insert_all(slot::LOOPS..slot::DELAY + 1);
        }
    }

    /// How many registers of each frame are the movie's.
    pub(super) fn movie_registers(&self) -> usize {
        if self.extra.notes.contains(Notes::SHARES_INTENSITY) {
            2 * BIT_BYTES
        } else {
            FRAME_REGISTERS
        }
    }

    /// The registers to stream next. With `None` there are no more, and the movie starts.
    pub(super) fn next_of_movie(&mut self) -> Option<Range<usize>> {
        let end = self.movie_registers();
        if usize::from(self.extra.register) >= end {
            (self.extra.page, self.extra.register) = (self.extra.page + 1, 0);
        }
        if self.extra.page == page::PICTURE {
            self.extra.notes.insert(Notes::DISPLACED);
        }
        if self.extra.page < FRAMES {
            return Some(self.extra.register.into()..end);
        }
        self.image.set(slot::MODE, self.extra.mode);
        self.image.set(slot::SHOWN, self.image.get(slot::STREAM));
        self.pass_stream(false);
        None
    }

    pub(super) fn movie_value(&self, register: usize) -> u8 {
        let index = self.extra.page.wrapping_sub(self.first_page());
        let frame = self.extra.movie.and_then(|frames| frames.get(usize::from(index)));
        let pwm = |cell| frame.map_or(0, |frame| frame.cell(cell));
        let bits = || self.image.get(slot::PICTURE.start + register);
        match register.checked_sub(2 * BIT_BYTES) {
            Some(cell) => pwm(cell),
            None if register < BIT_BYTES && self.extra.notes.contains(Notes::SHARES_INTENSITY) => {
                bits()
                    & (0..8).fold(0, |lit, bit| lit | u8::from(pwm(8 * register + bit) != 0) << bit)
            }
            None => bits(),
        }
    }
}
