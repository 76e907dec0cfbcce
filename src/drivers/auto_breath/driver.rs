//! The methods that the driver has on these chips alone, and the values that only they take.
//!
//! Those with I/O in both modes are in `io`.

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    breath::Event,
    config::PwmFrequency,
    map::{config, slot},
    pattern::{OffTime, Pattern, Timebase},
};
use crate::{
    drivers::paged::{AnyMatrix, ClockRole, Driver, HasAutoBreath},
    error::{Error, ValueError},
    mode::Async,
    values::{
        chip::{AutoBreath, HasPwmFrequency, MatrixChip},
        led::Led,
        level::{HasFineLevels, Level},
        resistor::Code,
    },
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

    /// The first of the four slots of its registers.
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

bitflags::bitflags! {
    /// Which events pull INTB low. `init` enables none.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptMask: u8 {
        /// The open/short test found an open LED.
        const OPEN = 1 << 0;
        /// The open/short test found a shorted LED.
        const SHORT = 1 << 1;
        /// A breath pattern has run all its loops. The IS31FL3723's datasheet leaves this bit
        /// blank, so it is unconfirmed there.
        const BREATH = 1 << 2;
        /// The chip releases INTB, and clears its status, after 8 ms.
        const AUTO_CLEAR = 1 << 3;
    }

    /// Which events have happened since the status was last read.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptStatus: u8 {
        /// The open/short test found an open LED.
        const OPEN = 1 << 0;
        /// The open/short test found a shorted LED.
        const SHORT = 1 << 1;
        /// The pattern in [`PatternSlot::Abm1`] has run all its loops.
        const ABM1_FINISHED = 1 << 2;
        /// The pattern in [`PatternSlot::Abm2`] has run all its loops.
        const ABM2_FINISHED = 1 << 3;
        /// The pattern in [`PatternSlot::Abm3`] has run all its loops.
        const ABM3_FINISHED = 1 << 4;
    }
}

impl InterruptStatus {
    /// Whether the pattern in `slot` has run all its loops.
    pub const fn has_finished(self, slot: PatternSlot) -> bool {
        // The three bits are in a row, in the order of the slots.
        const { assert!(Self::ABM2_FINISHED.bits() == Self::ABM1_FINISHED.bits() << 1) };
        const { assert!(Self::ABM3_FINISHED.bits() == Self::ABM1_FINISHED.bits() << 2) };
        self.bits() & Self::ABM1_FINISHED.bits() << slot as u8 != 0
    }
}

#[cfg(feature = "defmt")]
crate::drivers::paged::log_by_name!(InterruptMask, InterruptStatus);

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
                    self.state.tell_breath(Event::Restart);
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
            PwmFrequency::in_config(self.state.config()).timebase()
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
        self.state.set_breathing(breathing);
    }
}

/// # Interrupts
///
/// ```
/// use is31fl::matrix::{InterruptMask, PatternSlot};
/// # async fn run<I: embedded_hal_async::i2c::I2c>(mut leds: is31fl::is31fl3737::Is31fl3737<I, is31fl::Async>, mut delay: impl embedded_hal_async::delay::DelayNs, mut intb: impl embedded_hal_async::digital::Wait<Error = core::convert::Infallible>) -> Result<(), is31fl::Error<I::Error>> {
///
/// leds.set_interrupt_mask(InterruptMask::BREATH);
/// leds.start_breathing().await?;
/// let status = leds.wait_for_interrupt(&mut intb).await?;
/// let is_over = status.has_finished(PatternSlot::Abm1);
/// # Ok(()) }
/// ```
impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
    /// Chooses the events that pull INTB low.
    pub fn set_interrupt_mask(&mut self, mask: InterruptMask) {
        let known = InterruptMask::from_bits_truncate(mask.bits());
        self.state.image.set(slot::INTERRUPT_MASK, known.bits());
    }
}

impl<C: MatrixChip, I2C: I2c> Driver<C, I2C, Async> {
    /// Flushes, so that the mask is on the chip; waits until `intb` is low; and takes the status.
    ///
    /// The status is empty if another chip on the same line pulled it low. To draw while waiting,
    /// wait on the pin yourself and then call [`take_interrupts`](Self::take_interrupts).
    ///
    /// # Errors
    /// [`Error::Pin`], or those of `flush` and `take_interrupts`. Cancelling it while it waits for
    /// the pin loses nothing.
    pub async fn wait_for_interrupt<P: Wait>(
        &mut self,
        intb: &mut P,
    ) -> Result<InterruptStatus, Error<I2C::Error, P::Error>> {
        self.wait_for_status(intb).await.map(InterruptStatus::from_bits_truncate)
    }
}

only_on!(
    [HasFineLevels],
    /// # Fine brightness
    impl<C: MatrixChip, I2C, M> Driver<C, I2C, M, AutoBreath> {
        /// Sets one LED to one of 1024 levels.
        pub fn set_level(&mut self, led: Led<C>, level: Level)
        where
            C: HasFineLevels,
        {
            self.set_pwm_bytes(led, level.to_bytes());
        }

        /// The level nearest to the brightness that one LED was set to.
        pub fn level(&self, led: Led<C>) -> Level
        where
            C: HasFineLevels,
        {
            Level::from_sum(led.sum_of(|cell| self.state.pwm(cell)))
        }

        /// Sets the eight PWM registers of one LED, lowest register first.
        pub fn set_pwm_bytes(&mut self, led: Led<C>, bytes: [u8; 8])
        where
            C: HasFineLevels,
        {
            led.cells().zip(bytes).for_each(|(cell, byte)| self.state.set_pwm(cell, byte));
        }

        /// The eight PWM registers that one LED was set to, lowest register first.
        pub fn pwm_bytes(&self, led: Led<C>) -> [u8; 8]
        where
            C: HasFineLevels,
        {
            led.bytes_of(|cell| self.state.pwm(cell))
        }
    }
);

/// # Settings
impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
    /// Chooses what the SYNC pin does.
    pub fn set_clock_role(&mut self, role: ClockRole) {
        self.state.set_config(config::SYNC, (role as u8) << config::SYNC_SHIFT);
    }

    /// Chooses the de-ghosting resistor of the SW pins.
    pub fn set_sw_pull_up(&mut self, resistor: C::Resistor) {
        self.state.image.set(slot::SW_PULL_UP, resistor.code());
    }

    /// Chooses the de-ghosting resistor of the CS pins.
    pub fn set_cs_pull_down(&mut self, resistor: C::Resistor) {
        self.state.image.set(slot::CS_PULL_DOWN, resistor.code());
    }
}
