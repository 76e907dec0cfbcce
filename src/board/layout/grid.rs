//! Regular wirings, which write their own table.

use super::{place::Place, wiring::LedWiring};
use crate::values::pinout::Pinout;

/// The colours on an RGB pixel's three lines, lowest pin first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the orders")]
pub enum ColorOrder {
    #[default]
    Rgb,
    Rbg,
    Grb,
    Gbr,
    Brg,
    Bgr,
}

impl ColorOrder {
    /// Which of the three lines red, green and blue are on.
    const fn lines(self) -> [u8; 3] {
        match self {
            Self::Rgb => [0, 1, 2],
            Self::Rbg => [0, 2, 1],
            Self::Grb => [1, 0, 2],
            Self::Gbr => [2, 0, 1],
            Self::Brg => [1, 2, 0],
            Self::Bgr => [2, 1, 0],
        }
    }
}

/// How far a board is turned, clockwise as its viewer sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// Not at all.
    #[default]
    Deg0,
    /// The top left corner goes to the top right.
    Deg90,
    /// Upside down.
    Deg180,
    /// The top left corner goes to the bottom left.
    Deg270,
}

/// A regular wiring, for [`layout!`](crate::layout).
///
/// Before it is turned or mirrored, SW1/CS1 of chip 0 is at the top left, the CS pins run to the
/// right, and the SW pins run down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Grid<const CHANNELS: usize> {
    /// The CS and SW pins of a chip, and how many of each one pixel takes.
    pins: (u8, u8),
    pixel: (u8, u8),
    lines: [u8; CHANNELS],
    tiles: (u8, u8),
    /// From the viewer's coordinates to the wiring's: mirror each, and then swap them.
    mirror: (bool, bool),
    swap: bool,
}

impl Grid<1> {
    /// One LED at every crossing of the chip `C`.
    pub const fn mono<C: Pinout>() -> Self {
        Self::of::<C>((1, 1), [0])
    }
}

impl Grid<3> {
    /// RGB pixels that each take three SW pins in a row and one CS pin.
    pub const fn rgb_on_sw<C: Pinout>(order: ColorOrder) -> Self {
        Self::of::<C>((1, 3), order.lines())
    }

    /// RGB pixels that each take one SW pin and three CS pins in a row. Spare pins stay off.
    pub const fn rgb_on_cs<C: Pinout>(order: ColorOrder) -> Self {
        Self::of::<C>((3, 1), order.lines())
    }
}

impl<const CHANNELS: usize> Grid<CHANNELS> {
    const fn of<C: Pinout>(pixel: (u8, u8), lines: [u8; CHANNELS]) -> Self {
        let pins = (C::CS_COUNT, C::SW_COUNT);
        Self { pins, pixel, lines, tiles: (1, 1), mirror: (false, false), swap: false }
    }

    /// The same wiring on `across` by `down` chips, which are numbered row by row.
    ///
    /// This counts before any turning or mirroring, whichever is called first.
    pub const fn tiled(mut self, across: u8, down: u8) -> Self {
        self.tiles = (across, down);
        self
    }

    /// The whole board, turned.
    pub const fn rotated(mut self, rotation: Rotation) -> Self {
        let mut quarters = rotation as u8;
        while quarters > 0 {
            self.mirror = (!self.mirror.1, self.mirror.0);
            self.swap = !self.swap;
            quarters -= 1;
        }
        self
    }

    /// The whole board, with left and right exchanged.
    pub const fn mirrored_horizontally(mut self) -> Self {
        self.mirror.0 = !self.mirror.0;
        self
    }

    /// The whole board, with top and bottom exchanged.
    pub const fn mirrored_vertically(mut self) -> Self {
        self.mirror.1 = !self.mirror.1;
        self
    }

    /// The number of columns and of rows that the viewer sees.
    pub const fn size(&self) -> (usize, usize) {
        let (across, down) = self.tile_size();
        let (width, height) = (across * self.tiles.0 as usize, down * self.tiles.1 as usize);
        if self.swap { (height, width) } else { (width, height) }
    }

    /// The number of LEDs.
    pub const fn led_count(&self) -> usize {
        self.size().0 * self.size().1
    }

    /// For `layout!`, which gives it the right `LEDS`.
    #[doc(hidden)]
    pub const fn table<const LEDS: usize>(&self) -> [LedWiring<CHANNELS>; LEDS] {
        let mut table = [LedWiring::GAP; LEDS];
        let mut rest: &mut [_] = &mut table;
        while let [earlier @ .., led] = rest {
            self.wire(earlier.len(), led);
            rest = earlier;
        }
        table
    }

    const fn tile_size(&self) -> (usize, usize) {
        let (across, _) = divide(self.pins.0 as usize, self.pixel.0 as usize);
        let (down, _) = divide(self.pins.1 as usize, self.pixel.1 as usize);
        (across, down)
    }

    const fn wire(&self, index: usize, led: &mut LedWiring<CHANNELS>) {
        let (width, height) = self.size();
        let (y, x) = divide(index, width);
        let x = if self.mirror.0 { width - 1 - x } else { x };
        let y = if self.mirror.1 { height.saturating_sub(1 + y) } else { y };
        let (x, y) = if self.swap { (y, x) } else { (x, y) };

        let (across, down) = self.tile_size();
        let ((tile_x, x), (tile_y, y)) = (divide(x, across), divide(y, down));
        let (mut channels, mut lines): (&mut [_], &[_]) = (&mut led.0, &self.lines);
        while let ([place, later_channels @ ..], [line, later_lines @ ..]) = (channels, lines) {
            *place = Place::new(
                (tile_y * self.tiles.0 as usize + tile_x) as u8,
                1 + y as u8 * self.pixel.1 + if self.pixel.1 > 1 { *line } else { 0 },
                1 + x as u8 * self.pixel.0 + if self.pixel.0 > 1 { *line } else { 0 },
            );
            (channels, lines) = (later_channels, later_lines);
        }
    }
}

/// The quotient and the remainder, with no way to panic.
const fn divide(value: usize, by: usize) -> (usize, usize) {
    match value.checked_div(by) {
        Some(quotient) => (quotient, value - quotient * by),
        None => (0, 0),
    }
}
