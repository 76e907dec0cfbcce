//! Auto-breath: the patterns, and which LEDs follow them.

use super::{
    frequency::PwmFrequency,
    map::{config, slot},
    pattern::Pattern,
    time::{OffTime, Timebase},
};
use crate::{
    drivers::paged::{Caveats, Driver},
    error::ValueError,
    values::{
        chip::{HasPwmFrequency, MatrixChip},
        led::Led,
    },
};

use crate::{
    drivers::paged::{AnyMatrix, HasAutoBreath},
    values::chip::AutoBreath,
};

/// One of the chip's three places for a [`Pattern`], which the datasheets call ABM-1 to ABM-3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PatternSlot {
    /// ABM-1.
    Abm1,
    /// ABM-2.
    Abm2,
    /// ABM-3.
    Abm3,
}

impl PatternSlot {
    /// All three.
    pub const ALL: &[Self] = &[Self::Abm1, Self::Abm2, Self::Abm3];

    fn first_slot(self) -> usize {
        slot::PATTERNS.start + 4 * self as usize
    }
}

/// What decides an LED's brightness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum LedMode {
    /// The brightness that was set.
    #[default]
    Pwm,
    /// A pattern while the chip is breathing, and otherwise the brightness that was set.
    Breath(PatternSlot),
}

only_on!(
    [auto_breath],
    /// # Breathing
    ///
    /// The chip fades LEDs up and down by itself, with no traffic on the bus.
    ///
    /// ```
    /// use is31fl::is31fl3737::Led;
    /// use is31fl::matrix::{LedMode, Pattern, PatternSlot};
    /// # fn run<I: embedded_hal::i2c::I2c>(mut leds: is31fl::is31fl3737::Is31fl3737<I>, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
    ///
    /// leds.set_pattern(PatternSlot::Abm1, Pattern::DEFAULT)?;
    /// leds.set_mode(Led::at::<1, 7>(), LedMode::Breath(PatternSlot::Abm1));
    /// leds.start_breathing()?;
    /// # Ok(()) }
    /// ```
    impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
        /// Puts a pattern in a slot. If the chip is breathing and the pattern is new, the next flush
        /// starts all three patterns again.
        ///
        /// # Errors
        /// [`ValueError::ZeroOffTimeAt26kHz`].
        pub fn set_pattern(&mut self, slot: PatternSlot, pattern: Pattern) -> Result<(), ValueError>
        where
            C: HasAutoBreath,
        {
            if !self.timebase().allows(pattern.off) {
                return Err(ValueError::ZeroOffTimeAt26kHz);
            }
            for (slot, value) in (slot.first_slot()..).zip(pattern.to_bytes()) {
                if self.state.image.get(slot) != value {
                    self.state.image.store(slot, value);
                    self.state.restart_breathing();
                }
            }
            Ok(())
        }

        /// Chooses what decides one LED's brightness.
        pub fn set_mode(&mut self, led: Led<C>, mode: LedMode)
        where
            C: HasAutoBreath,
        {
            let code = match mode {
                LedMode::Pwm => 0,
                LedMode::Breath(slot) => slot as u8 + 1,
            };
            led.cells().for_each(|cell| self.state.set_mode(cell, code));
        }

        /// Chooses the same mode for many LEDs, such as [`Led::all`].
        pub fn set_modes(&mut self, leds: impl IntoIterator<Item = Led<C>>, mode: LedMode)
        where
            C: HasAutoBreath,
        {
            leds.into_iter().for_each(|led| self.set_mode(led, mode));
        }

        /// The mode that one LED was set to.
        pub fn mode(&self, led: Led<C>) -> LedMode
        where
            C: HasAutoBreath,
        {
            match self.state.mode(led.cell()) {
                0 => LedMode::Pwm,
                1 => LedMode::Breath(PatternSlot::Abm1),
                2 => LedMode::Breath(PatternSlot::Abm2),
                _ => LedMode::Breath(PatternSlot::Abm3),
            }
        }

        /// Whether breathing was started and not stopped. Patterns that have run out still count.
        pub fn is_breathing(&self) -> bool
        where
            C: HasAutoBreath,
        {
            self.state.is_breathing()
        }

        /// The step of this chip's breath times, at the PWM frequency that was set.
        pub fn timebase(&self) -> Timebase
        where
            C: HasAutoBreath,
        {
            self.state.frequency().timebase()
        }
    }
);

only_on!(
    [HasPwmFrequency],
    /// # The PWM frequency
    impl<C: MatrixChip, I2C, M> Driver<C, I2C, M, AutoBreath> {
        /// Chooses the PWM frequency, which also scales every breath time.
        ///
        /// # Errors
        /// [`ValueError::ZeroOffTimeAt26kHz`], if any of the three patterns has no off time.
        pub fn set_pwm_frequency(&mut self, frequency: PwmFrequency) -> Result<(), ValueError>
        where
            C: HasPwmFrequency,
        {
            let lacks_off_time = |slot: &PatternSlot| {
                Pattern::lacks_off_time(self.state.image.get(slot.first_slot() + 1))
            };
            // Before `init` the image holds no patterns, and `init` discards the frequency anyway.
            if self.is_initialized()
                && !frequency.timebase().allows(OffTime::Zero)
                && PatternSlot::ALL.iter().any(lacks_off_time)
            {
                return Err(ValueError::ZeroOffTimeAt26kHz);
            }
            self.state.set_config(config::FREQUENCY, (frequency as u8) << config::FREQUENCY_SHIFT);
            Ok(())
        }
    }
);

impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
    /// Makes the next flush start or stop the patterns, after it has sent the picture.
    pub(crate) fn stage_breathing(&mut self, breathing: bool) {
        if self.is_breathing() && !breathing {
            self.state.caveats.insert(Caveats::LOWERED);
        }
        self.state.set_config(config::BREATHE, if breathing { config::BREATHE } else { 0 });
        self.state.restart_breathing();
        self.state.send_picture_first();
    }
}
