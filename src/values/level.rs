//! The finer brightness of a chip that has eight PWM registers for each LED.

use super::{chip::MatrixChip, frame::Frame, led::Led};
use crate::{ValueError, gamma};

/// A chip with eight PWM registers for each LED, whose light is their sum.
#[diagnostic::on_unimplemented(
    message = "this chip has one PWM register for each LED",
    note = "use `set`; only the IS31FL3740 has finer levels"
)]
pub trait HasFineLevels: MatrixChip {}

/// One of 1024 evenly spaced brightness levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Level(u16);

impl Level {
    /// Dark.
    pub const MIN: Self = Self(0);
    /// Full brightness.
    pub const MAX: Self = Self(1023);

    /// The sum of eight full registers.
    const FULL_SUM: u32 = 8 * 255;

    /// A level from 0 to 1023.
    ///
    /// # Errors
    /// [`ValueError::Level`] above 1023.
    pub const fn new(level: u16) -> Result<Self, ValueError> {
        if level <= Self::MAX.0 { Ok(Self(level)) } else { Err(ValueError::Level(level)) }
    }

    /// The level that looks `perceived / 255` as bright as [`MAX`](Self::MAX), on the curve of
    /// [`gamma::correct`]. For a slow fade, use [`from_perceived_u16`](Self::from_perceived_u16).
    pub const fn from_perceived(perceived: u8) -> Self {
        Self(gamma::curve(perceived, Self::MAX.0))
    }

    /// The level that looks `perceived / 65535` as bright as [`MAX`](Self::MAX), on the same curve.
    /// Counting up fades evenly through every one of the levels, and only 0 is dark.
    ///
    /// ```
    /// use is31fl::matrix::Level;
    ///
    /// let levels = [0, 1, 6_000, 32_768, 65_535].map(Level::from_perceived_u16);
    /// assert_eq!(levels.map(Level::get), [0, 1, 8, 231, 1023]);
    /// ```
    pub const fn from_perceived_u16(perceived: u16) -> Self {
        // At its steepest the curve takes 2,250 steps for all the levels, so 4096ths skip none.
        let x = perceived.div_ceil(16) as u64;
        // It is 0.8 x² + 0.2 x³, with the factors in 256ths.
        let fraction = x * x * (205 * 4096 + 51 * x);
        Self((fraction * Self::MAX.0 as u64).div_ceil(256 * 4096 * 4096 * 4096) as u16)
    }

    /// The level, from 0 to 1023.
    pub const fn get(self) -> u16 {
        self.0
    }

    pub(crate) fn from_sum(sum: u32) -> Self {
        Self(rescale(sum, Self::FULL_SUM, Self::MAX.0.into()) as u16)
    }

    pub(crate) fn to_bytes(self) -> [u8; 8] {
        deal(self.to_sum())
    }

    /// The bytes for `scale / 255` of its light. It is the sum that is scaled, which has twice as many
    /// steps as there are levels. It rounds up, so that nothing that should be lit goes dark.
    pub(crate) fn to_scaled_bytes(self, scale: u8) -> [u8; 8] {
        deal((self.to_sum() * u32::from(scale)).div_ceil(255))
    }

    fn to_sum(self) -> u32 {
        rescale(self.0.into(), Self::MAX.0.into(), Self::FULL_SUM)
    }
}

/// Bytes that add up to `sum` and differ by at most 1, with the larger ones dealt to the four rows in
/// turn: each row is lit at its own time, so that keeps the light even.
fn deal(sum: u32) -> [u8; 8] {
    [0, 4, 2, 6, 1, 5, 3, 7].map(|turn| ((sum + 7 - turn) / 8) as u8)
}

const fn rescale(value: u32, from: u32, to: u32) -> u32 {
    (value * to + from / 2) / from
}

impl TryFrom<u16> for Level {
    type Error = ValueError;

    fn try_from(level: u16) -> Result<Self, ValueError> {
        Self::new(level)
    }
}

impl<C: MatrixChip> Led<C> {
    pub(crate) fn bytes_of(self, value_of_cell: impl Fn(usize) -> u8) -> [u8; 8] {
        let mut bytes = [0; 8];
        for (byte, cell) in bytes.iter_mut().zip(self.cells()) {
            *byte = value_of_cell(cell);
        }
        bytes
    }
}

impl<C: HasFineLevels> Frame<C> {
    /// Sets one LED to one of 1024 levels.
    pub fn set_level(&mut self, led: Led<C>, level: Level) {
        self.set_pwm_bytes(led, level.to_bytes());
    }

    /// The level nearest to one LED's brightness.
    pub fn level(&self, led: Led<C>) -> Level {
        Level::from_sum(led.sum_of(|cell| self.cell(cell)))
    }

    /// Sets the eight PWM registers of one LED, lowest register first.
    pub fn set_pwm_bytes(&mut self, led: Led<C>, bytes: [u8; 8]) {
        led.cells().zip(bytes).for_each(|(cell, byte)| self.set_cell(cell, byte));
    }

    /// The eight PWM registers of one LED, lowest register first.
    pub fn pwm_bytes(&self, led: Led<C>) -> [u8; 8] {
        led.bytes_of(|cell| self.cell(cell))
    }
}
