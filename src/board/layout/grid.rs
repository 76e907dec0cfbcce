//! Boards that are regular, or made of other boards, and so write their own table.

use super::{Layout, LedKind, LedWiring, Place};
use crate::values::{ColorOrder, chip::Pinout};

/// A board for [`layout!`](crate::layout) that can be turned, mirrored and repeated during the build.
///
/// It begins as a regular wiring, or as [any layout](Self::from_layout). In a regular wiring, SW1/CS1
/// of chip 0 is at the top left, the CS pins run to the right, and the SW pins run down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Grid<const CHANNELS: usize> {
    tile: Tile<CHANNELS>,
    /// Which of the channels of the tile's LEDs has each colour.
    lines: [u8; CHANNELS],
    tiles: (u8, u8),
    /// From the viewer's coordinates to the wiring's: mirror each, and then swap them.
    mirror: (bool, bool),
    swap: bool,
}

impl Grid<1> {
    /// One LED at every crossing of the chip `C`.
    pub const fn mono<C: Pinout>() -> Self {
        Self::regular::<C>((1, 1))
    }
}

impl Grid<3> {
    /// RGB pixels that each take three SW pins in a row and one CS pin.
    pub const fn rgb_on_sw<C: Pinout>(order: ColorOrder) -> Self {
        Self::regular::<C>((1, 3)).with_color_order(order)
    }

    /// RGB pixels that each take one SW pin and three CS pins in a row. Spare pins stay off.
    pub const fn rgb_on_cs<C: Pinout>(order: ColorOrder) -> Self {
        Self::regular::<C>((3, 1)).with_color_order(order)
    }

    /// The same board, with LEDs that have their colours in another `order`. Give the colours that
    /// you see when you set red, green and blue. Single-colour LEDs stay as they are.
    pub const fn with_color_order(mut self, order: ColorOrder) -> Self {
        const fn pick([first, second, third]: [u8; 3], line: u8) -> u8 {
            match line {
                0 => first,
                1 => second,
                _ => third,
            }
        }
        let [red, green, blue] = order.lines();
        self.lines = [pick(self.lines, red), pick(self.lines, green), pick(self.lines, blue)];
        self
    }
}

impl<const CHANNELS: usize> Grid<CHANNELS> {
    /// Any layout, such as a [product](crate::board::products) or a table with a `width:`.
    ///
    /// ```
    /// use is31fl::board::{Grid, Layout, Mono, Rotation, products::FRAMEWORK_9X34};
    /// use is31fl::{is31fl3741::Chip, layout};
    ///
    /// // Two modules side by side, and the pair upside down.
    /// const PAIR: Layout<Chip, Mono, 2> =
    ///     layout!(grid: Grid::from_layout(FRAMEWORK_9X34).tiled(2, 1).rotated(Rotation::Deg180));
    /// assert_eq!(PAIR.size(), (18, 34));
    /// ```
    pub const fn from_layout<C: Pinout, const CHIPS: usize>(
        layout: Layout<C, LedWiring<CHANNELS>, CHIPS>,
    ) -> Self
    where
        LedWiring<CHANNELS>: LedKind,
    {
        Self::of(Tile::Table {
            leds: layout.table(),
            width: layout.size().0 as u16,
            chips: CHIPS as u8,
        })
    }

    const fn regular<C: Pinout>(pixel: (u8, u8)) -> Self {
        Self::of(Tile::Regular { pins: (C::CS_COUNT, C::SW_COUNT), pixel })
    }

    const fn of(tile: Tile<CHANNELS>) -> Self {
        let mut lines = [0; CHANNELS];
        if let [_, green, blue] = &mut lines as &mut [u8] {
            (*green, *blue) = (1, 2);
        }
        Self { tile, lines, tiles: (1, 1), mirror: (false, false), swap: false }
    }

    /// The same board, `across` by `down` times. The copies, and so their chips, are numbered row by
    /// row.
    ///
    /// This counts before any turning or mirroring, whichever is called first. A second call replaces
    /// the first: to repeat a repeated board, make it a layout, and begin [from that](Self::from_layout).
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
        let (across, down) = self.tile.size();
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
            *led = self.led(earlier.len());
            rest = earlier;
        }
        table
    }

    const fn led(&self, index: usize) -> LedWiring<CHANNELS> {
        let (width, height) = self.size();
        let (y, x) = divide(index, width);
        let x = if self.mirror.0 { width - 1 - x } else { x };
        let y = if self.mirror.1 { height.saturating_sub(1 + y) } else { y };
        let (x, y) = if self.swap { (y, x) } else { (x, y) };

        let (across, down) = self.tile.size();
        let ((tile_x, x), (tile_y, y)) = (divide(x, across), divide(y, down));
        self.tile.led(tile_y * self.tiles.0 as usize + tile_x, x, y).reordered(self.lines)
    }
}

/// The wiring that a [`Grid`] repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Tile<const CHANNELS: usize> {
    /// One chip with so many CS and SW `pins`, and how many of each one `pixel` takes.
    Regular { pins: (u8, u8), pixel: (u8, u8) },
    /// The table of a layout.
    Table { leds: &'static [LedWiring<CHANNELS>], width: u16, chips: u8 },
}

impl<const CHANNELS: usize> Tile<CHANNELS> {
    /// The number of columns and of rows.
    const fn size(&self) -> (usize, usize) {
        match *self {
            Self::Regular { pins, pixel } => (
                divide(pins.0 as usize, pixel.0 as usize).0,
                divide(pins.1 as usize, pixel.1 as usize).0,
            ),
            Self::Table { leds, width, .. } => {
                (width as usize, divide(leds.len(), width as usize).0)
            }
        }
    }

    /// The LED in column `x` and row `y` of the copy `number`, whose chips follow those of the
    /// copies before it.
    const fn led(&self, number: usize, x: usize, y: usize) -> LedWiring<CHANNELS> {
        let mut led = LedWiring::GAP;
        let mut rest: &mut [_] = &mut led.0;
        while let [earlier @ .., place] = rest {
            *place = self.place(number, x, y, earlier.len() as u8);
            rest = earlier;
        }
        led
    }

    const fn place(&self, number: usize, x: usize, y: usize, channel: u8) -> Place {
        match *self {
            Self::Regular { pixel, .. } => Place::new(
                chip_number(number),
                1 + y as u8 * pixel.1 + if pixel.1 > 1 { channel } else { 0 },
                1 + x as u8 * pixel.0 + if pixel.0 > 1 { channel } else { 0 },
            ),
            Self::Table { leds, width, chips } => {
                let Some((_, [led, ..])) = leds.split_at_checked(y * width as usize + x) else {
                    return Place::NONE;
                };
                let place = led.place(channel);
                if place.is_none() {
                    return place;
                }
                let pins = place.pins();
                Place::new(
                    chip_number(number * chips as usize + pins.chip as usize),
                    pins.sw,
                    pins.cs,
                )
            }
        }
    }
}

/// A number that is too high stays too high, so that the layout is refused.
const fn chip_number(number: usize) -> u8 {
    if number < u8::MAX as usize { number as u8 } else { u8::MAX }
}

/// The quotient and the remainder, with no way to panic.
const fn divide(value: usize, by: usize) -> (usize, usize) {
    match value.checked_div(by) {
        Some(quotient) => (quotient, value - quotient * by),
        None => (0, 0),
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

impl Rotation {
    /// The column and row, on an upright board of `width` by `height`, of what the viewer sees at `x`
    /// and `y`. Outside the board it may be `None`.
    pub(in crate::board) fn undo(
        self,
        (x, y): (usize, usize),
        (width, height): (usize, usize),
    ) -> Option<(usize, usize)> {
        let from_end = |index: usize, length: usize| length.checked_sub(index)?.checked_sub(1);
        Some(match self {
            Self::Deg0 => (x, y),
            Self::Deg90 => (y, from_end(x, height)?),
            Self::Deg180 => (from_end(x, width)?, from_end(y, height)?),
            Self::Deg270 => (from_end(y, width)?, x),
        })
    }
}
