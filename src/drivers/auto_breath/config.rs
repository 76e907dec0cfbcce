//! The settings that `init` starts a chip with.

use super::{
    frequency::PwmFrequency,
    map::{config, slot},
    state::State,
};
use crate::{
    drivers::paged::{
        AnyMatrix, ClockRole, RUN,
        kind::{Start, StartConfig},
    },
    values::{
        chip::{AutoBreath, HasPwmFrequency, MatrixChip},
        resistor::{Code, PullResistor},
    },
};

/// The settings for [`init`](crate::matrix::Driver::init). The driver can change each of them later.
///
/// ```
/// use is31fl::is31fl3723::Config;
/// use is31fl::matrix::PwmFrequency;
///
/// const QUIET: Config = Config::new()
///     .with_global_current(64)
///     .with_pwm_frequency(PwmFrequency::Hz26700);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Config<C: MatrixChip> {
    global_current: u8,
    clock_role: ClockRole,
    pwm_frequency: PwmFrequency,
    sw_pull_up: C::Resistor,
    cs_pull_down: C::Resistor,
}

impl<C: MatrixChip> Config<C> {
    /// Half the global current, the recommended de-ghosting, and the chip's own clock.
    ///
    /// At half current, with the usual 20 kΩ resistor, a full matrix stays within USB's 500 mA.
    pub const fn new() -> Self {
        Self {
            global_current: 128,
            clock_role: ClockRole::Standalone,
            pwm_frequency: PwmFrequency::Hz8400,
            sw_pull_up: C::Resistor::RECOMMENDED,
            cs_pull_down: C::Resistor::RECOMMENDED,
        }
    }

    /// Scales the current of every LED by `global_current / 256`.
    pub const fn with_global_current(mut self, global_current: u8) -> Self {
        self.global_current = global_current;
        self
    }

    /// Chooses what the SYNC pin does.
    pub const fn with_clock_role(mut self, role: ClockRole) -> Self {
        self.clock_role = role;
        self
    }

    /// Chooses the de-ghosting resistor of the SW pins.
    pub const fn with_sw_pull_up(mut self, resistor: C::Resistor) -> Self {
        self.sw_pull_up = resistor;
        self
    }

    /// Chooses the de-ghosting resistor of the CS pins.
    pub const fn with_cs_pull_down(mut self, resistor: C::Resistor) -> Self {
        self.cs_pull_down = resistor;
        self
    }

    /// Chooses the PWM frequency.
    pub const fn with_pwm_frequency(mut self, frequency: PwmFrequency) -> Self
    where
        C: HasPwmFrequency,
    {
        self.pwm_frequency = frequency;
        self
    }
}

impl<C: MatrixChip> Default for Config<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: MatrixChip> AnyMatrix for C {
    type Addresses = C::AddressScheme;
    type Config = Config<C>;
}

impl<C: MatrixChip> StartConfig<AutoBreath> for Config<C> {
    type Chip = C;

    fn start(self, state: &mut State, start: Start) {
        state.start(C::COLUMN_BITS, if start == Start::Alone { C::COLUMN_BITS } else { 0 });
        let bits = (self.clock_role.at(start) as u8) << config::SYNC_SHIFT
            | (self.pwm_frequency as u8) << config::FREQUENCY_SHIFT
            | RUN;
        let (pull_up, pull_down) = (self.sw_pull_up.code(), self.cs_pull_down.code());
        let slots = state.image.values_mut(slot::SW_PULL_UP..slot::PATTERN_LATCH);
        if let Some(slots) = slots.first_chunk_mut() {
            // The third is the interrupt mask, and the configuration has two slots.
            *slots = [pull_up, pull_down, 0, bits, bits, self.global_current];
        }
    }
}
