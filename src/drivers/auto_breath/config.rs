//! The settings that `init` starts a chip with.

use super::{
    map::{State, config, slot},
    pattern::Pattern,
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

/// The PWM frequency of a chip that offers a choice. It also scales every breath time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PwmFrequency {
    /// 1.05 kHz.
    Hz1050 = 0b100,
    /// 2.1 kHz.
    Hz2100 = 0b011,
    /// 4.2 kHz.
    Hz4200 = 0b001,
    /// 8.4 kHz, the chip's own default.
    #[default]
    Hz8400 = 0b000,
    /// 26.7 kHz, above hearing. Breath patterns then need an off time.
    Hz26700 = 0b010,
}

impl PwmFrequency {
    /// Every frequency, lowest first.
    pub const ALL: &[Self] =
        &[Self::Hz1050, Self::Hz2100, Self::Hz4200, Self::Hz8400, Self::Hz26700];

    /// The frequency that these `bits` of the configuration register choose.
    pub(super) fn in_config(bits: u8) -> Self {
        let code = (bits & config::FREQUENCY) >> config::FREQUENCY_SHIFT;
        Self::ALL.iter().copied().find(|&frequency| frequency as u8 == code).unwrap_or_default()
    }
}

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
        use slot::{CONFIG, CONFIG_NOT_BREATHING, CS_PULL_DOWN, GLOBAL_CURRENT, INTERRUPT_MASK};

        let [low, high] = if start == Start::Alone { C::COLUMN_BITS } else { 0 }.to_le_bytes();
        state.image.repeat(slot::ON_OFF, [low, high, low, high]);
        state.image.repeat(slot::PATTERNS, const { Pattern::DEFAULT.to_bytes() });
        state.mark_start(C::COLUMN_BITS);
        let bits = (self.clock_role.at(start) as u8) << config::SYNC_SHIFT
            | (self.pwm_frequency as u8) << config::FREQUENCY_SHIFT
            | RUN;
        // The settings are stored together, in the order of their slots.
        const FIRST: usize = slot::SW_PULL_UP;
        const { assert!(CS_PULL_DOWN == FIRST + 1 && INTERRUPT_MASK == FIRST + 2) };
        const { assert!(CONFIG_NOT_BREATHING == FIRST + 3 && CONFIG == FIRST + 4) };
        const { assert!(GLOBAL_CURRENT == FIRST + 5) };
        let (pull_up, pull_down) = (self.sw_pull_up.code(), self.cs_pull_down.code());
        if let Some(slots) = state.image.values_mut(FIRST..FIRST + 6).first_chunk_mut() {
            *slots = [pull_up, pull_down, 0, bits, bits, self.global_current];
        }
    }
}
