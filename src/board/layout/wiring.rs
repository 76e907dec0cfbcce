//! How one logical LED is wired.

use core::fmt;

use super::place::Place;
use crate::values::{Value, level::Level};

/// One or three SW pins, numbered from 1 as on the schematic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sw<T = u8>(pub T);

/// One or three CS pins, numbered from 1 as on the schematic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cs<T = u8>(pub T);

/// One line of a [`Layout`](super::Layout): a [`Mono`] or an [`Rgb`] LED.
///
/// Chips are numbered from 0, in the order in which their drivers are given to the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LedWiring<const CHANNELS: usize>(pub(super) [Place; CHANNELS]);

/// An LED with one channel. Its colour is a `u8`.
pub type Mono = LedWiring<1>;
/// An LED with a red, a green and a blue channel. Its colour is a `[u8; 3]`, in that order.
pub type Rgb = LedWiring<3>;

impl<const CHANNELS: usize> LedWiring<CHANNELS> {
    /// A place with no LED. It has an index like any other line, and shows nothing.
    pub const GAP: Self = Self([Place::NONE; CHANNELS]);

    pub(super) const fn place(&self, channel: u8) -> Place {
        match self.0.split_at_checked(channel as usize) {
            Some((_, [place, ..])) => *place,
            _ => Place::NONE,
        }
    }

    /// The same LED with its colours on the channels `lines`, unless it has only one colour.
    pub(super) const fn reordered(self, lines: [u8; CHANNELS]) -> Self {
        let mut led = self;
        if let ([red, green, blue], &[first, second, third]) =
            (&mut led.0 as &mut [Place], lines.as_slice())
            && !(green.is_none() && blue.is_none())
        {
            (*red, *green, *blue) = (self.place(first), self.place(second), self.place(third));
        }
        led
    }

    /// Whether it has some of its channels, but not all.
    pub(super) const fn is_partial(&self) -> bool {
        let [red, green, blue] = self.0.as_slice() else { return false };
        red.is_none() != green.is_none() || red.is_none() != blue.is_none()
    }
}

/// For `layout!`: the kind of LED with the most channels so far.
#[derive(Clone, Copy, Debug)]
pub struct Widest<const CHANNELS: usize>;

impl Widest<1> {
    #[doc(hidden)]
    pub const fn with<const CHANNELS: usize>(self, _: LedWiring<CHANNELS>) -> Widest<CHANNELS> {
        Widest
    }
}

impl Widest<3> {
    #[doc(hidden)]
    pub const fn with<const CHANNELS: usize>(self, _: LedWiring<CHANNELS>) -> Self {
        self
    }
}

impl<const CHANNELS: usize> Widest<CHANNELS> {
    #[doc(hidden)]
    pub const fn line<const FEWER: usize>(self, led: LedWiring<FEWER>) -> LedWiring<CHANNELS> {
        let mut line = LedWiring::GAP;
        if let Some((first, _)) = line.0.split_first_chunk_mut() {
            *first = led.0;
        }
        line
    }
}

impl Mono {
    /// An LED between two pins of `chip`.
    pub const fn at(chip: u8, Sw(sw): Sw, Cs(cs): Cs) -> Self {
        Self([Place::new(chip, sw, cs)])
    }
}

impl Rgb {
    /// An LED whose channels may be anywhere, even on different chips.
    pub const fn new(red: Mono, green: Mono, blue: Mono) -> Self {
        let (LedWiring([red]), LedWiring([green]), LedWiring([blue])) = (red, green, blue);
        Self([red, green, blue])
    }

    /// A single-colour LED, as a line of an RGB table. [`layout!`](crate::layout) does this for
    /// any [`Mono`] among [`Rgb`] lines.
    pub const fn single(led: Mono) -> Self {
        Widest::<3>.line(led)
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
    type Color: ChannelValues<u8> + Default + Value;
    /// A [`Level`] for each of its channels: one alone, or an array of three.
    type Levels: ChannelValues<Level> + Value;
}

pub trait Channels {
    fn places(&self) -> &[Place];
    /// Whether it has its first channel and no other.
    fn is_single(&self) -> bool;

    /// The value for each of its places. A single-colour LED takes the highest of the three.
    fn values_of<T: Copy + Ord>(&self, color: impl ChannelValues<T>) -> [T; 3] {
        let [red, green, blue] = color.to_rgb();
        [if self.is_single() { red.max(green).max(blue) } else { red }, green, blue]
    }
}

/// One `T`, or three.
pub trait ChannelValues<T> {
    fn values(&mut self) -> &mut [T];
    fn to_rgb(self) -> [T; 3];
}

impl<const CHANNELS: usize> Channels for LedWiring<CHANNELS> {
    fn places(&self) -> &[Place] {
        &self.0
    }

    fn is_single(&self) -> bool {
        match self.0.as_slice() {
            [first, green, blue] => green.is_none() && blue.is_none() && !first.is_none(),
            _ => true,
        }
    }
}

impl LedKind for Mono {
    type Color = u8;
    type Levels = Level;
}

impl LedKind for Rgb {
    type Color = [u8; 3];
    type Levels = [Level; 3];
}

impl<T: Default> ChannelValues<T> for T {
    fn values(&mut self) -> &mut [T] {
        core::slice::from_mut(self)
    }

    fn to_rgb(self) -> [T; 3] {
        [self, T::default(), T::default()]
    }
}

impl<T> ChannelValues<T> for [T; 3] {
    fn values(&mut self) -> &mut [T] {
        self
    }

    fn to_rgb(self) -> [T; 3] {
        self
    }
}
