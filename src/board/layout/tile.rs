//! The wiring that a [`Grid`](super::Grid) repeats.

use super::{place::Place, wiring::LedWiring};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Tile<const CHANNELS: usize> {
    /// One chip with so many CS and SW `pins`, and how many of each one `pixel` takes.
    Regular { pins: (u8, u8), pixel: (u8, u8) },
    /// The table of a layout.
    Table { leds: &'static [LedWiring<CHANNELS>], width: u16, chips: u8 },
}

impl<const CHANNELS: usize> Tile<CHANNELS> {
    /// The number of columns and of rows.
    pub(super) const fn size(&self) -> (usize, usize) {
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
    pub(super) const fn led(&self, number: usize, x: usize, y: usize) -> LedWiring<CHANNELS> {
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
pub(super) const fn divide(value: usize, by: usize) -> (usize, usize) {
    match value.checked_div(by) {
        Some(quotient) => (quotient, value - quotient * by),
        None => (0, 0),
    }
}
