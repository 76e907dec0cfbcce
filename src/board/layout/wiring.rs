//! How one logical LED is wired.

use core::fmt;

use crate::matrix::chip::Value;

/// One or three SW pins, numbered from 1 as on the schematic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sw<T = u8>(pub T);

/// One or three CS pins, numbered from 1 as on the schematic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cs<T = u8>(pub T);

/// A crossing of two pins of one chip, not yet checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pins {
    pub(crate) chip: u8,
    pub(crate) sw: u8,
    pub(crate) cs: u8,
}

/// One line of a [`Layout`](super::Layout): a [`Mono`] or an [`Rgb`] LED.
///
/// Chips are numbered from 0, in the order in which their drivers are given to the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LedWiring<const CHANNELS: usize>(pub(super) [Pins; CHANNELS]);

/// An LED with one channel. Its colour is a `u8`.
pub type Mono = LedWiring<1>;
/// An LED with a red, a green and a blue channel. Its colour is a `[u8; 3]`, in that order.
pub type Rgb = LedWiring<3>;

impl Mono {
    /// An LED between two pins of `chip`.
    pub const fn at(chip: u8, Sw(sw): Sw, Cs(cs): Cs) -> Self {
        Self([Pins { chip, sw, cs }])
    }
}

impl Rgb {
    /// An LED whose channels may be anywhere, even on different chips.
    pub const fn new(red: Mono, green: Mono, blue: Mono) -> Self {
        let (LedWiring([red]), LedWiring([green]), LedWiring([blue])) = (red, green, blue);
        Self([red, green, blue])
    }

    /// An LED with red, green and blue on three SW pins of `chip`, and one CS pin.
    pub const fn on_sw(chip: u8, Sw([red, green, blue]): Sw<[u8; 3]>, cs: Cs) -> Self {
        Self::new(
            Mono::at(chip, Sw(red), cs),
            Mono::at(chip, Sw(green), cs),
            Mono::at(chip, Sw(blue), cs),
        )
    }

    /// An LED with one SW pin of `chip`, and red, green and blue on three CS pins.
    pub const fn on_cs(chip: u8, sw: Sw, Cs([red, green, blue]): Cs<[u8; 3]>) -> Self {
        Self::new(
            Mono::at(chip, sw, Cs(red)),
            Mono::at(chip, sw, Cs(green)),
            Mono::at(chip, sw, Cs(blue)),
        )
    }
}

/// One channel of an [`Rgb`] LED.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the colours")]
pub enum Primary {
    Red,
    Green,
    Blue,
}

impl Primary {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Red => "red",
            Self::Green => "green",
            Self::Blue => "blue",
        }
    }
}

impl fmt::Display for Primary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// [`Mono`] or [`Rgb`]. Sealed.
pub trait LedKind: Channels + Value {
    /// A brightness for each of its channels.
    type Color: ChannelValues + Default + Value;
}

pub trait Channels {
    const PRIMARIES: &'static [Option<Primary>];
    fn pins(&self) -> &[Pins];
}

pub trait ChannelValues {
    fn values(&mut self) -> &mut [u8];
}

impl<const CHANNELS: usize> Channels for LedWiring<CHANNELS> {
    const PRIMARIES: &'static [Option<Primary>] = match CHANNELS {
        1 => &[None],
        _ => &[Some(Primary::Red), Some(Primary::Green), Some(Primary::Blue)],
    };

    fn pins(&self) -> &[Pins] {
        &self.0
    }
}

impl LedKind for Mono {
    type Color = u8;
}

impl ChannelValues for u8 {
    fn values(&mut self) -> &mut [u8] {
        core::slice::from_mut(self)
    }
}

impl LedKind for Rgb {
    type Color = [u8; 3];
}

impl ChannelValues for [u8; 3] {
    fn values(&mut self) -> &mut [u8] {
        self
    }
}
