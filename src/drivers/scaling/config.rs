//! The settings that `init` starts a scaling chip with, and the LED current that they give.

use super::{
    chip::{
        HasLogicLevels, HasPhaseDelay, HasSpreadSpectrum, HasSync, HasThermalRollOff, ScalingChip,
    },
    datasheet::Datasheet,
    map::{COMMON_MARKS, Scaling, State, field, function_marks, scalings, slot},
    values::{LogicLevels, SpreadSpectrum, ThermalRollOff, roll_off_bits, spread_bits, sync_bits},
};
use crate::{
    drivers::paged::{
        ClockRole, RUN,
        kind::{Start, StartConfig},
    },
    error::ValueError,
    values::{current::ExternalResistor, resistor::Code},
};

/// The settings for [`init`](crate::matrix::Driver::init). The driver can change each of them later, but
/// for the scanned rows.
///
/// ```
/// use is31fl::is31fl3741::{Config, PwmFrequency};
/// # fn main() -> Result<(), is31fl::ValueError> {
///
/// let config = Config::new().with_pwm_frequency(PwmFrequency::Hz3600).with_scanned_rows(8)?;
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Config<C: Datasheet> {
    global_current: u8,
    unscanned_rows: u8,
    sw_pull_down: C::Resistor,
    cs_pull_up: C::Resistor,
    pwm_frequency: Option<C::PwmFrequency>,
    logic_levels: LogicLevels,
    spread_spectrum: Option<SpreadSpectrum>,
    phase_delay: bool,
    thermal_roll_off: Option<ThermalRollOff>,
    clock_role: ClockRole,
}

impl<C: Datasheet> Default for Config<C> {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl<C: Datasheet> Config<C> {
    const DEFAULT: Self = Self {
        global_current: 128,
        unscanned_rows: 0,
        sw_pull_down: C::RECOMMENDED,
        cs_pull_up: C::RECOMMENDED,
        pwm_frequency: None,
        logic_levels: LogicLevels::Low,
        spread_spectrum: None,
        phase_delay: false,
        thermal_roll_off: None,
        clock_role: ClockRole::Standalone,
    };
}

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

impl<C: Datasheet> StartConfig<Scaling<C>> for Config<C> {
    type Chip = C;

    fn start(self, state: &mut State<C>, start: Start) {
        let frequency = self.pwm_frequency.map_or(0, Code::code);
        let thermal = roll_off_bits(self.thermal_roll_off);
        let spread = sync_bits(self.clock_role.at(start)) | spread_bits(self.spread_spectrum);
        let resistors = (field::PHASE * u8::from(self.phase_delay))
            | self.sw_pull_down.code() << field::SW_SHIFT
            | self.cs_pull_up.code();
        let config = self.unscanned_rows << field::UNSCANNED_SHIFT | self.logic_levels as u8 | RUN;
        // The settings are stored together, in the order of their slots.
        const FIRST: usize = slot::FREQUENCY_ENABLE;
        const { assert!(slot::FREQUENCY == FIRST + 1 && slot::THERMAL == FIRST + 2) };
        const { assert!(slot::SPREAD == FIRST + 3 && slot::GLOBAL_CURRENT == FIRST + 4) };
        const { assert!(slot::RESISTORS == FIRST + 5 && slot::CONFIG == FIRST + 6) };
        if let Some(slots) = state.image.values_mut(FIRST..slot::PWM).first_chunk_mut() {
            // The first allows the frequency to be written, on a chip that needs that.
            *slots = [1, frequency, thermal, spread, self.global_current, resistors, config];
        }
        // The reset has cleared the PWM values, and whatever else is 0.
        let marks = (u32::from(frequency != 0)
            * (1 << slot::FREQUENCY_ENABLE | 1 << slot::FREQUENCY))
            | u32::from(thermal != 0) << slot::THERMAL
            | u32::from(spread != 0) << slot::SPREAD
            | COMMON_MARKS;
        state.image.marks.insert_in_word(0, marks & function_marks::<C>());
        if start == Start::Alone {
            state.image.repeat(scalings::<C>(), [u8::MAX; 4]);
            state.image.marks.insert_all(scalings::<C>());
        }
        state.send_picture_first();
    }
}

impl<C: ScalingChip> ExternalResistor<C> {
    /// Like [`peak_microamps`](Self::peak_microamps), for an LED with this `scaling`.
    pub fn scaled_peak_microamps(self, scaling: u8, global_current: u8) -> u32 {
        let microvolts =
            C::FACTS.volts * 1_000_000 * u64::from(scaling) * u64::from(global_current);
        self.microamps(microvolts, 256 * 256)
    }

    /// The average current of one LED at `brightness` and `scaling`, on a chip with the global
    /// current and the scanned rows of `config`.
    pub fn scaled_led_microamps(self, brightness: u8, scaling: u8, config: Config<C>) -> u32 {
        let (lit, period) = match C::ROWS as u64 - u64::from(config.unscanned_rows) {
            1 => (1, 1),
            rows => (C::FACTS.duty.0 * C::ROWS as u64, C::FACTS.duty.1 * rows),
        };
        let steps = u64::from(brightness) * u64::from(scaling) * u64::from(config.global_current);
        // 10⁶ / 2²⁴, in lowest terms.
        self.microamps(C::FACTS.volts * steps * lit * 15_625, (1 << 18) * period)
    }
}
