//! Blinking, breathing and the audio input.

use core::time::Duration;

use super::{
    chip::{Charlieplexed, Chip},
    map::{field, slot},
    time::{doublings, steps},
};
use crate::{
    drivers::{
        audio::{Agc, Audio},
        paged::Driver,
    },
    error::ValueError,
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
