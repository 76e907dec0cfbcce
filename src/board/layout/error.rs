//! What can be wrong with a layout, in words that the compiler can print.

use core::fmt;

use super::place::Pins;

/// Why a table is not a [`Layout`](super::Layout). It prints the LED and the pins at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LayoutError(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Kind {
    Channel { index: usize, pins: Pins, problem: Problem },
    Ragged { leds: usize, width: usize },
    TooWide(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Problem {
    NoChip,
    NoPin,
    UsedTwice,
}

impl LayoutError {
    pub(super) const fn at(index: usize, pins: Pins, problem: Problem) -> Self {
        Self(Kind::Channel { index, pins, problem })
    }

    pub(super) const fn ragged(leds: usize, width: usize) -> Self {
        Self(Kind::Ragged { leds, width })
    }

    pub(super) const fn too_wide(width: usize) -> Self {
        Self(Kind::TooWide(width))
    }

    /// For `layout!`: constant evaluation cannot format numbers.
    #[doc(hidden)]
    pub const fn message(&self) -> Message {
        let mut message = Message { bytes: [0; Message::CAPACITY], len: 0 };
        match self.0 {
            Kind::Channel { index, pins, problem } => message
                .text("LED ")
                .number(index)
                .text(" of the layout uses SW")
                .pin(pins.sw)
                .text("/CS")
                .pin(pins.cs)
                .text(" of chip ")
                .pin(pins.chip)
                .text(match problem {
                    Problem::NoChip => ", but there is no such chip (chips count from 0)",
                    Problem::NoPin => ", but the chip has no such pin (pins count from 1)",
                    Problem::UsedTwice => ", which is already in use",
                }),
            Kind::Ragged { leds, width } => {
                message.number(leds).text(" LEDs do not make whole rows of ").number(width)
            }
            Kind::TooWide(width) => {
                message.text("a row has at most 65535 places, not ").number(width)
            }
        };
        message
    }
}

impl fmt::Display for LayoutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message().as_str())
    }
}

impl core::error::Error for LayoutError {}

#[derive(Debug)]
pub struct Message {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Message {
    const CAPACITY: usize = 128;

    pub const fn as_str(&self) -> &str {
        match self.bytes.split_at_checked(self.len) {
            Some((bytes, _)) => match str::from_utf8(bytes) {
                Ok(text) => text,
                Err(_) => "",
            },
            None => "",
        }
    }

    const fn byte(&mut self, byte: u8) -> &mut Self {
        if let Some((_, [free, ..])) = self.bytes.split_at_mut_checked(self.len) {
            *free = byte;
            self.len += 1;
        }
        self
    }

    const fn text(&mut self, text: &str) -> &mut Self {
        let mut rest = text.as_bytes();
        while let [byte, later @ ..] = rest {
            self.byte(*byte);
            rest = later;
        }
        self
    }

    const fn pin(&mut self, number: u8) -> &mut Self {
        match number {
            Pins::TOO_HIGH => self.number(Pins::HIGHEST as usize).text("+"),
            _ => self.number(number as usize),
        }
    }

    const fn number(&mut self, number: usize) -> &mut Self {
        if number >= 10 {
            self.number(number / 10);
        }
        self.byte(b'0' + (number % 10) as u8)
    }
}
