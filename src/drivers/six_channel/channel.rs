//! The six outputs, and their two groups.

use core::fmt;

/// One output pin. It prints as `OUT1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are those of the pins")]
pub enum Channel {
    Out1,
    Out2,
    Out3,
    Out4,
    Out5,
    Out6,
}

impl Channel {
    /// All six.
    pub const ALL: &[Self] =
        &[Self::Out1, Self::Out2, Self::Out3, Self::Out4, Self::Out5, Self::Out6];

    /// Its bit in the on/off register, which skips D3.
    pub(super) const fn on_off_bit(self) -> u8 {
        1 << (self as u8 + (self as u8 > 2) as u8)
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OUT{}", *self as u8 + 1)
    }
}

/// Three channels that breathe together, and usually drive one RGB LED.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Group {
    /// OUT1 to OUT3.
    Rgb1,
    /// OUT4 to OUT6.
    Rgb2,
}

impl Group {
    /// Both.
    pub const ALL: &[Self] = &[Self::Rgb1, Self::Rgb2];

    /// Its channels, in the order of a colour's three values.
    pub const fn channels(self) -> [Channel; 3] {
        match self {
            Self::Rgb1 => [Channel::Out1, Channel::Out2, Channel::Out3],
            Self::Rgb2 => [Channel::Out4, Channel::Out5, Channel::Out6],
        }
    }
}
