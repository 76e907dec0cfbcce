//! The methods that the driver has on these chips alone. Those with I/O in both modes are in `io`.

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    chip::{
        HasInterrupts, HasLogicLevels, HasPhaseDelay, HasSpreadSpectrum, HasSync,
        HasThermalRollOff, ScalingChip,
    },
    map::{Scaling, field, slot},
    values::{
        InterruptMask, InterruptStatus, LogicLevels, SpreadSpectrum, ThermalRollOff, roll_off_bits,
        spread_bits, sync_bits,
    },
};
use crate::{
    drivers::paged::{AnyMatrix, ClockRole, Driver},
    error::Error,
    mode::Async,
    values::{led::Led, resistor::Code},
};

only_on!(
    [HasInterrupts],
    /// # Interrupts
    impl<C: HasInterrupts, I2C, M> Driver<C, I2C, M, Scaling<C>> {
        /// Chooses which results of `detect_faults` pull INTB low.
        pub fn set_interrupt_mask(&mut self, mask: InterruptMask) {
            self.state.image.set(slot::INTERRUPT_MASK, (mask & InterruptMask::all()).bits());
        }
    }
);

only_on!(
    [HasInterrupts],
    /// # Waiting for an interrupt
    impl<C: HasInterrupts, I2C: I2c> Driver<C, I2C, Async, Scaling<C>> {
        /// Flushes, waits until `intb` is low, and takes the status, as on the auto-breath chips.
        ///
        /// # Errors
        /// [`Error::Pin`], or those of `flush` and `take_interrupts`.
        pub async fn wait_for_interrupt<P: Wait>(
            &mut self,
            intb: &mut P,
        ) -> Result<InterruptStatus, Error<I2C::Error, P::Error>> {
            self.wait_for_status(intb).await.map(InterruptStatus::from_bits_truncate)
        }
    }
);

only_on!(
    [scaling],
    /// # Scaling each LED's current
    impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
        /// Scales one LED's current by `scaling / 256`, which leaves it all its PWM steps. `init` sets
        /// 255 for all of them.
        ///
        /// At 0 the LED is switched off. Do that where none is fitted, or `detect_faults` reports it as
        /// open.
        pub fn set_scaling(&mut self, led: Led<C>, scaling: u8)
        where
            C: ScalingChip,
        {
            self.set_led_scaling(led, scaling);
        }

        /// The scaling that one LED was set to.
        pub fn scaling(&self, led: Led<C>) -> u8
        where
            C: ScalingChip,
        {
            self.state.scaling(led.cell())
        }
    }
);

/// # Settings
impl<C: ScalingChip, I2C, M> Driver<C, I2C, M, Scaling<C>> {
    pub(crate) fn is_scanned(&self, led: Led<C>) -> bool {
        self.state.is_scanned(led.cell())
    }

    /// Chooses the de-ghosting resistor of the SW pins.
    pub fn set_sw_pull_down(&mut self, resistor: C::Resistor) {
        self.state.image.set_bits(slot::RESISTORS, field::SW, resistor.code() << field::SW_SHIFT);
    }

    /// Chooses the de-ghosting resistor of the CS pins.
    pub fn set_cs_pull_up(&mut self, resistor: C::Resistor) {
        self.state.image.set_bits(slot::RESISTORS, field::CS, resistor.code());
    }

    /// Chooses the PWM frequency. That of the IS31FL3743A is fixed.
    pub fn set_pwm_frequency(&mut self, frequency: C::PwmFrequency) {
        let has_changed = self.state.image.set(slot::FREQUENCY, frequency.code());
        if has_changed && C::FACTS.frequency_enable_register.is_some() {
            // The write that allows the change goes ahead of it.
            const { assert!(slot::FREQUENCY_ENABLE < slot::FREQUENCY) };
            self.state.image.marks.insert(slot::FREQUENCY_ENABLE);
        }
    }
}

only_on!(
    [HasLogicLevels],
    /// # Logic levels
    impl<C: ScalingChip, I2C, M> Driver<C, I2C, M, Scaling<C>> {
        /// Chooses the voltages that the inputs take as high and low.
        pub fn set_logic_levels(&mut self, levels: LogicLevels)
        where
            C: HasLogicLevels,
        {
            const { assert!(LogicLevels::High as u8 == field::LOGIC) };
            self.state.image.set_bits(slot::CONFIG, field::LOGIC, levels as u8);
        }
    }
);

only_on!(
    [HasSpreadSpectrum],
    /// # Spread spectrum
    impl<C: ScalingChip, I2C, M> Driver<C, I2C, M, Scaling<C>> {
        /// Makes the clock wander, or with `None` keeps it steady.
        pub fn set_spread_spectrum(&mut self, spread: Option<SpreadSpectrum>)
        where
            C: HasSpreadSpectrum,
        {
            self.state.image.set_bits(slot::SPREAD, !field::SYNC, spread_bits(spread));
        }
    }
);

only_on!(
    [HasPhaseDelay],
    /// # Phase delay
    impl<C: ScalingChip, I2C, M> Driver<C, I2C, M, Scaling<C>> {
        /// Chooses a phase delay of 180°, or none.
        pub fn set_phase_delay(&mut self, is_delayed: bool)
        where
            C: HasPhaseDelay,
        {
            self.state.image.set_bits(
                slot::RESISTORS,
                field::PHASE,
                field::PHASE * u8::from(is_delayed),
            );
        }
    }
);

only_on!(
    [HasThermalRollOff],
    /// # Thermal roll-off
    impl<C: ScalingChip, I2C, M> Driver<C, I2C, M, Scaling<C>> {
        /// Lowers the current while the chip is hot, or with `None` never.
        pub fn set_thermal_roll_off(&mut self, roll_off: Option<ThermalRollOff>)
        where
            C: HasThermalRollOff,
        {
            self.state.image.set(slot::THERMAL, roll_off_bits(roll_off));
        }
    }
);

only_on!(
    [HasSync],
    /// # Sharing a clock
    impl<C: ScalingChip, I2C, M> Driver<C, I2C, M, Scaling<C>> {
        /// Chooses what the SYNC pin does.
        pub fn set_clock_role(&mut self, role: ClockRole)
        where
            C: HasSync,
        {
            self.state.image.set_bits(slot::SPREAD, field::SYNC, sync_bits(role));
        }
    }
);
