//! The PWM frequencies of the chips that offer a choice.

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
}
