//! The methods that the driver has on this chip alone. Those with I/O in both modes are in `io`.

use core::time::Duration;

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    hidden_frame::HiddenFrame,
    map::{Charlieplexed, Chip, doublings, field, slot, steps},
    movie::{FrameState, Movie},
};
use crate::{
    drivers::{
        audio::{Agc, Audio},
        paged::{
            Driver,
            kind::{Extent, Sequences},
        },
    },
    error::{Error, ValueError},
    mode::Async,
    values::led::Led,
};

const BLINK_MICROS: u32 = 270_000;
const RAMP_MICROS: u32 = 26_000;
const OFF_MICROS: u32 = 3_500;

/// How the IS31FL3731 fades from one frame to the next. Each time is taken to the nearest of eight
/// settings, which double from the shortest. So `Duration::ZERO` gives the shortest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Breath {
    /// The fade in: 26 ms to 3.328 s.
    pub rise: Duration,
    /// The fade out: 26 ms to 3.328 s.
    pub fall: Duration,
    /// The darkness between the two: 3.5 to 448 ms.
    pub off: Duration,
}

/// # Blinking, breathing and sound
impl<I2C, M> Driver<Chip, I2C, M, Charlieplexed> {
    /// Chooses whether one LED blinks, once there is a [period](Self::set_blink_period).
    pub fn set_blinking(&mut self, led: Led<Chip>, blinks: bool) {
        self.state.set_bit(slot::BLINK, led.cell(), blinks);
    }

    /// Makes the LEDs that blink dark for half of each `period`, to the nearest 270 ms; or with
    /// `None` keeps them steady.
    ///
    /// # Errors
    /// [`ValueError::BlinkPeriod`].
    pub fn set_blink_period(&mut self, period: Option<Duration>) -> Result<(), ValueError> {
        let code = |period| steps(period, BLINK_MICROS, 7).ok_or(ValueError::BlinkPeriod);
        let bits = period.map(code).transpose()?.map_or(0, |code| field::BLINK | code as u8);
        self.state.image.set_bits(slot::OPTIONS, field::BLINK | field::BLINK_PERIOD, bits);
        Ok(())
    }

    /// Makes the picture and timed movies breathe, or with `None` keeps them steady.
    ///
    /// # Errors
    /// [`ValueError::RampTime`] or [`ValueError::OffTime`], for a time above the longest.
    pub fn set_breath(&mut self, breath: Option<Breath>) -> Result<(), ValueError> {
        let Some(Breath { rise, fall, off }) = breath else {
            self.state.image.set_bits(slot::BREATH, field::BREATHE, 0);
            return Ok(());
        };
        let ramp = |time| doublings(time, RAMP_MICROS).ok_or(ValueError::RampTime);
        let ramps = ramp(fall)? << field::FALL_SHIFT | ramp(rise)?;
        let off = doublings(off, OFF_MICROS).ok_or(ValueError::OffTime)?;
        self.state.image.set(slot::RAMPS, ramps);
        self.state.image.set(slot::BREATH, field::BREATHE | off);
        Ok(())
    }

    /// Chooses how the audio input is amplified, for [`set_audio_sync`](Self::set_audio_sync) and
    /// [`Movie::audio`](super::Movie::audio). After `init` it is not.
    pub fn set_audio_input(&mut self, audio: Audio) {
        let agc = match audio.agc {
            Agc::Off => 0,
            Agc::Slow => field::AGC,
            Agc::Fast => field::AGC | field::FAST_AGC,
        };
        self.state.image.set(slot::GAIN, agc | audio.gain as u8);
    }

    /// Chooses whether the audio input modulates the brightness of all LEDs.
    pub fn set_audio_sync(&mut self, is_on: bool) {
        self.state.image.set(slot::AUDIO_SYNC, is_on.into());
    }
}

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
        self.state.swap_hidden_frame(memory)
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
        let old_canary = Charlieplexed::canary(state);
        state.set_movie(movie);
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
