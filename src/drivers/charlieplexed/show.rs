//! The driver's methods that choose what the chip shows: the picture, a hidden frame or a movie.

use core::{mem, ptr};

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    chip::{Charlieplexed, Chip},
    hidden_frame::HiddenFrame,
    map::{field, page, slot},
    movie::{FrameState, Movie},
    state::{State, StreamFlags},
};
use crate::{
    drivers::paged::{
        Driver, Status,
        kind::{Extent, Sequences},
    },
    error::Error,
    mode::Async,
};

/// # Movies and the hidden frame
impl<I2C, M> Driver<Chip, I2C, M, Charlieplexed> {
    /// Makes pictures appear at once, or with `None` as they are sent. Returns the memory that was
    /// in use.
    ///
    /// A flush, or a run of slices, then writes what a hidden frame of the chip lacks, and shows
    /// that frame with one write. This costs nine more wire bytes for each picture. The setting
    /// outlasts `init`, and pauses while a movie is set.
    pub fn set_hidden_frame(
        &mut self,
        memory: Option<&'static mut HiddenFrame>,
    ) -> Option<&'static mut HiddenFrame> {
        if self.state.extra.is_hiding() && memory.is_none() {
            self.state.return_to_picture();
        }
        self.state.extra.flags.insert(StreamFlags::RESEND_FRAMES);
        self.state.open_stream();
        mem::replace(&mut self.state.extra.hidden, memory)
    }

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
        let is_stored = frames.map(ptr::from_ref) == state.extra.movie.map(ptr::from_ref)
            && shares_intensity == state.extra.flags.contains(StreamFlags::SHARES_INTENSITY);
        if is_stored && movie.is_none() {
            return;
        } else if !is_stored {
            state.return_to_picture();
            state.extra.flags.set(StreamFlags::SHARES_INTENSITY, shares_intensity);
            state.extra.movie = frames;
        }
        let old_canary = Charlieplexed::canary(state);
        state.extra.mode =
            movie.map_or(field::PICTURE_MODE, |movie| state.prepare_to_play(movie.play));
        state.open_stream();
        // A new canary cannot tell whether the chip lost its power before, so it is restored.
        if let Some(canary) = Charlieplexed::canary(state).filter(|&new| Some(new) != old_canary) {
            state.image.store(canary.slot, 1);
            Charlieplexed::mark_all::<Chip>(state, Extent::Restore);
        }
    }
}

impl<I2C: I2c> Driver<Chip, I2C, Async, Charlieplexed> {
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
    /// Has the whole picture sent to its own frame, and then shown.
    fn return_to_picture(&mut self) {
        // A hidden frame arrives at once, but its picture now goes byte by byte. No power limit
        // has allowed for a mixture of the old one and the new.
        if self.extra.is_hiding() && self.is_picture_pending() {
            self.status.insert(Status::UNCOUNTED);
        }
        if self.extra.is_hiding() || self.extra.flags.contains(StreamFlags::PICTURE_OVERWRITTEN) {
            self.image.marks.fill(slot::PICTURE);
        }
        self.image.set(slot::MODE, field::PICTURE_MODE);
        self.image.set(slot::SHOWN, page::PICTURE);
        self.image.store(slot::STREAM, page::PICTURE);
        self.extra.flags =
            self.extra.flags & StreamFlags::STOP_MOVIE_FIRST | StreamFlags::RESEND_FRAMES;
    }
}
