//! Choosing the settings that `init` starts a scaling chip with.

use super::{
    chip::{
        HasLogicLevels, HasPhaseDelay, HasSpreadSpectrum, HasSync, HasThermalRollOff, ScalingChip,
    },
    config::Config,
    values::{LogicLevels, SpreadSpectrum, ThermalRollOff},
};
use crate::{drivers::paged::ClockRole, error::ValueError};

impl<C: ScalingChip> Config<C> {
    /// Half the global current, every row, the recommended de-ghosting, and the chip's own steady
    /// clock at 29 kHz.
    ///
    /// At half current, with the usual 10 kΩ resistor, a full IS31FL3741 draws 660 mA, and the
    /// others 300 mA.
    pub const fn new() -> Self {
        Self::DEFAULT
    }

    /// Scales the current of every LED by `global_current / 256`.
    pub const fn with_global_current(mut self, global_current: u8) -> Self {
        self.global_current = global_current;
        self
    }

    /// Scans only the first `rows` SW pins. Each is then lit for longer, so its LEDs are brighter
    /// and draw more. With 1 there is no scan, and the CS pins are steady sinks for SW1's values.
    ///
    /// # Errors
    /// [`ValueError::ScannedRows`] for 0, or more than the chip has.
    pub const fn with_scanned_rows(mut self, rows: u8) -> Result<Self, ValueError> {
        if rows == 0 || rows > C::SW_COUNT {
            return Err(ValueError::ScannedRows(rows));
        }
        self.unscanned_rows = C::SW_COUNT - rows;
        Ok(self)
    }

    /// Chooses the de-ghosting resistor of the SW pins.
    pub const fn with_sw_pull_down(mut self, resistor: C::Resistor) -> Self {
        self.sw_pull_down = resistor;
        self
    }

    /// Chooses the de-ghosting resistor of the CS pins.
    pub const fn with_cs_pull_up(mut self, resistor: C::Resistor) -> Self {
        self.cs_pull_up = resistor;
        self
    }

    /// Chooses the PWM frequency. That of the IS31FL3743A is fixed.
    pub const fn with_pwm_frequency(mut self, frequency: C::PwmFrequency) -> Self {
        self.pwm_frequency = Some(frequency);
        self
    }

    /// Chooses the voltages that the inputs take as high and low.
    pub const fn with_logic_levels(mut self, levels: LogicLevels) -> Self
    where
        C: HasLogicLevels,
    {
        self.logic_levels = levels;
        self
    }

    /// Makes the clock wander, or with `None` keeps it steady.
    pub const fn with_spread_spectrum(mut self, spread: Option<SpreadSpectrum>) -> Self
    where
        C: HasSpreadSpectrum,
    {
        self.spread_spectrum = spread;
        self
    }

    /// Chooses a phase delay of 180°, or none.
    pub const fn with_phase_delay(mut self, is_delayed: bool) -> Self
    where
        C: HasPhaseDelay,
    {
        self.phase_delay = is_delayed;
        self
    }

    /// Lowers the current while the chip is hot, or with `None` never.
    pub const fn with_thermal_roll_off(mut self, roll_off: Option<ThermalRollOff>) -> Self
    where
        C: HasThermalRollOff,
    {
        self.thermal_roll_off = roll_off;
        self
    }

    /// Chooses what the SYNC pin does.
    pub const fn with_clock_role(mut self, role: ClockRole) -> Self
    where
        C: HasSync,
    {
        self.clock_role = role;
        self
    }
}
