//! One position in a chip's matrix.

use core::{fmt, marker::PhantomData};

use super::{MatrixChip, chip::GRID_CELLS};
use crate::ValueError;

/// An LED of the chip `C`: the crossing of an SW pin and a CS pin.
///
/// Pins count from 1, as on a schematic. Coordinates count from 0, with x along the CS pins and y
/// along the SW pins. It prints as `SW3/CS7`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Led<C> {
    cell: u8,
    chip: PhantomData<C>,
}

impl<C: MatrixChip> Led<C> {
    /// The number of LEDs in the matrix.
    pub const COUNT: usize = C::SW_PINS as usize * C::CS_PINS as usize;

    pub(crate) const CELLS_PER_SW: u8 = GRID_CELLS as u8 / C::SW_PINS;

    /// The LED between the pins `SW` and `CS`. Pins that the chip lacks fail the build.
    ///
    /// ```
    /// use is31fl::is31fl3737::Led;
    ///
    /// const CAPS_LOCK: Led = Led::at::<3, 7>();
    /// assert_eq!(CAPS_LOCK.to_string(), "SW3/CS7");
    /// ```
    pub const fn at<const SW: u8, const CS: u8>() -> Self {
        const {
            match Self::from_pins(SW, CS) {
                Ok(led) => led,
                Err(ValueError::SwPin(_)) => panic!("this chip has no such SW pin"),
                Err(_) => panic!("this chip has no such CS pin"),
            }
        }
    }

    /// The LED between the pins SW`sw` and CS`cs`.
    ///
    /// # Errors
    /// [`ValueError::SwPin`] or [`ValueError::CsPin`] for a pin that the chip lacks.
    pub const fn from_pins(sw: u8, cs: u8) -> Result<Self, ValueError> {
        match Self::from_xy(cs.wrapping_sub(1), sw.wrapping_sub(1)) {
            Ok(led) => Ok(led),
            Err(ValueError::Y(_)) => Err(ValueError::SwPin(sw)),
            Err(_) => Err(ValueError::CsPin(cs)),
        }
    }

    /// The LED in column `x` and row `y`.
    ///
    /// # Errors
    /// [`ValueError::X`] or [`ValueError::Y`] outside the matrix.
    pub const fn from_xy(x: u8, y: u8) -> Result<Self, ValueError> {
        if y >= C::SW_PINS {
            return Err(ValueError::Y(y));
        }
        match C::COLUMNS.split_at_checked(x as usize) {
            Some((_, [_, ..])) if C::IS_DENSE => Ok(Self::from_cell(y * Self::CELLS_PER_SW + x)),
            Some((_, [column, ..])) => Ok(Self::from_cell(y * Self::CELLS_PER_SW + *column)),
            _ => Err(ValueError::X(x)),
        }
    }

    /// Every LED, row by row from SW1/CS1.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..C::SW_PINS).flat_map(|y| {
            let row = y * Self::CELLS_PER_SW;
            C::COLUMNS.iter().map(move |column| Self::from_cell(row + column))
        })
    }

    /// Its column, from 0.
    pub const fn x(self) -> u8 {
        match C::X_OF_COLUMN.split_at(self.cell as usize % 16) {
            (_, [x, ..]) if !C::IS_DENSE => *x,
            _ => self.cell % 16,
        }
    }

    /// Its row, from 0.
    pub const fn y(self) -> u8 {
        self.cell / Self::CELLS_PER_SW
    }

    /// The number of its SW pin, from 1.
    pub const fn sw(self) -> u8 {
        self.y() + 1
    }

    /// The number of its CS pin, from 1.
    pub const fn cs(self) -> u8 {
        self.x() + 1
    }

    pub(crate) const fn from_cell(cell: u8) -> Self {
        Self { cell, chip: PhantomData }
    }

    /// Its first grid cell.
    pub(crate) const fn cell(self) -> usize {
        self.cell as usize
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = usize> {
        C::CELLS.iter().map(move |&offset| self.cell() + usize::from(offset))
    }

    /// The mean of its cells' values.
    pub(crate) fn mean_of(self, value_of_cell: impl Fn(usize) -> u8) -> u8 {
        (self.sum_of(value_of_cell) / C::CELLS.len() as u32) as u8
    }

    /// The sum of its cells' values.
    pub(crate) fn sum_of(self, value_of_cell: impl Fn(usize) -> u8) -> u32 {
        self.cells().map(value_of_cell).map(u32::from).sum()
    }
}

impl<C: MatrixChip> PartialOrd for Led<C> {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// The order of [`Led::all`].
impl<C: MatrixChip> Ord for Led<C> {
    fn cmp(&self, other: &Self) -> core::cmp::Ordering {
        self.cell.cmp(&other.cell)
    }
}

impl<C: MatrixChip> fmt::Display for Led<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SW{}/CS{}", self.sw(), self.cs())
    }
}

impl<C: MatrixChip> fmt::Debug for Led<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(feature = "defmt")]
impl<C: MatrixChip> defmt::Format for Led<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "SW{=u8}/CS{=u8}", self.sw(), self.cs());
    }
}
