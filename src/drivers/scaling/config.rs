//! The settings that `init` starts a scaling chip with.

use super::{
    datasheet::Datasheet,
    map::{Scaling, field, function_marks, scalings, slot},
    state::State,
    values::{LogicLevels, SpreadSpectrum, ThermalRollOff, roll_off_bits, spread_bits, sync_bits},
};
use crate::{
    drivers::paged::{
        ClockRole, RUN,
        kind::{Start, StartConfig},
    },
    values::resistor::Code,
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
    pub(super) global_current: u8,
    pub(super) unscanned_rows: u8,
    pub(super) sw_pull_down: C::Resistor,
    pub(super) cs_pull_up: C::Resistor,
    pub(super) pwm_frequency: Option<C::PwmFrequency>,
    pub(super) logic_levels: LogicLevels,
    pub(super) spread_spectrum: Option<SpreadSpectrum>,
    pub(super) phase_delay: bool,
    pub(super) thermal_roll_off: Option<ThermalRollOff>,
    pub(super) clock_role: ClockRole,
}

impl<C: Datasheet> Default for Config<C> {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl<C: Datasheet> Config<C> {
    pub(super) const DEFAULT: Self = Self {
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
        if let Some(slots) =
            state.image.values_mut(slot::FREQUENCY_ENABLE..slot::PWM).first_chunk_mut()
        {
            // The first allows the frequency to be written, on a chip that needs that.
            *slots = [1, frequency, thermal, spread, self.global_current, resistors, config];
        }
        // The reset has cleared the PWM values, and whatever else is 0.
        let marks = (0b11 * u32::from(frequency != 0)) << slot::FREQUENCY_ENABLE
            | u32::from(thermal != 0) << slot::THERMAL
            | u32::from(spread != 0) << slot::SPREAD
            | 0b111 << slot::GLOBAL_CURRENT;
        state.image.marks.insert_in_word(0, marks & function_marks::<C>());
        if start == Start::Alone {
            state.image.repeat(scalings::<C>(), [u8::MAX; 4]);
            state.image.marks.fill(scalings::<C>());
        }
        state.send_picture_first();
    }
}
