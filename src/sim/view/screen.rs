//! The colours of a screen, and how a terminal is told them.

use core::fmt;
use std::{format, string::String};

/// A screen colour. It prints as in CSS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Srgb([u8; 3]);

impl Srgb {
    /// What is behind the LEDs.
    pub(super) const BOARD: Self = Self([0x10; 3]);
    /// What shows where an LED is, even while it is dark.
    pub(super) const OUTLINE: Self = Self([0x48; 3]);

    /// The colour at which a screen gives this much of its full `light`, by IEC 61966-2-1.
    pub(super) fn giving(light: [f64; 3]) -> Self {
        Self(light.map(|linear| {
            let encoded = match linear {
                ..=0.003_130_8 => 12.92 * linear,
                _ => 1.055 * linear.powf(1.0 / 2.4) - 0.055,
            };
            (255.0 * encoded).round() as u8
        }))
    }

    /// An LED of this colour, one column wide.
    pub(super) fn to_ansi_dot(self) -> String {
        let (Self([red, green, blue]), dot) = match self.0 {
            [0, 0, 0] => (Self::OUTLINE, '·'),
            // These would vanish on the board, and a character has no outline.
            [..0x20, ..0x20, ..0x20] => (Self::OUTLINE, '•'),
            _ => (self, '●'),
        };
        format!("\x1b[38;2;{red};{green};{blue}m{dot}")
    }
}

impl fmt::Display for Srgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self([red, green, blue]) = self;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Gives `lines` the board's colour and a margin, so that they look the same in a light terminal.
pub(super) fn on_ansi_board(lines: &[String]) -> String {
    let Srgb([red, green, blue]) = Srgb::BOARD;
    lines.iter().map(|line| format!("\x1b[48;2;{red};{green};{blue}m {line} \x1b[0m\n")).collect()
}
