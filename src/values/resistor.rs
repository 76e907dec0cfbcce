//! The de-ghosting resistors, which discharge the matrix between rows.

use super::Value;

/// A chip's table of de-ghosting resistors. Sealed.
pub trait PullResistor: Code + Value {
    /// The setting that the datasheet recommends against ghosting.
    const RECOMMENDED: Self;
}

/// A setting that a register holds as a code.
pub trait Code {
    fn code(self) -> u8;
}

/// A de-ghosting resistor of the IS31FL3741, and of the auto-breath chips whose PWM frequency is
/// fixed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PlainResistor {
    /// No resistor.
    None,
    /// 500 Ω.
    Ohm500,
    /// 1 kΩ.
    K1,
    /// 2 kΩ.
    K2,
    /// 4 kΩ.
    K4,
    /// 8 kΩ.
    K8,
    /// 16 kΩ.
    K16,
    /// 32 kΩ, the recommended setting.
    #[default]
    K32,
}

/// An SW pull-up or CS pull-down of the chips whose PWM frequency can be chosen.
///
/// Some are connected only in the blanking time between two rows, and others always.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TimedResistor {
    /// No resistor.
    None,
    /// 500 Ω in the blanking time.
    Ohm500Blanking,
    /// The same again: the datasheet gives this setting two codes.
    Ohm500BlankingAlternative,
    /// 3 kΩ, always.
    K3Always,
    /// 4 kΩ as a pull-up but 68 kΩ as a pull-down, always.
    K4UpK68DownAlways,
    /// 8 kΩ, always.
    K8Always,
    /// 16 kΩ, always.
    K16Always,
    /// 32 kΩ in the blanking time, the recommended setting.
    #[default]
    K32Blanking,
}

impl PullResistor for PlainResistor {
    const RECOMMENDED: Self = Self::K32;
}

impl Code for PlainResistor {
    fn code(self) -> u8 {
        self as u8
    }
}

impl PullResistor for TimedResistor {
    const RECOMMENDED: Self = Self::K32Blanking;
}

impl Code for TimedResistor {
    fn code(self) -> u8 {
        self as u8
    }
}
