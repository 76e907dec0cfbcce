//! One position in a chip's matrix.

use core::{fmt, marker::PhantomData};

use super::chip::{Pinout, Shape};
use crate::ValueError;

/// An LED of the chip `C`: the crossing of an SW pin and a CS pin.
///
/// Pins count from 1, as on a schematic. Coordinates count from 0, with x along the CS pins and y
/// along the SW pins. It prints as `SW3/CS7`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Led<C> {
    position: u16,
    chip: PhantomData<C>,
}

impl<C: Pinout> Led<C> {
    /// The number of LEDs in the matrix.
    pub const COUNT: usize = C::SW_COUNT as usize * C::CS_COUNT as usize;

    /// The positions in one row.
    pub(crate) const STRIDE: u16 = C::Kind::POSITIONS / C::SW_COUNT as u16;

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
        if y >= C::SW_COUNT {
            return Err(ValueError::Y(y));
        }
        let row = y as u16 * Self::STRIDE;
        match C::COLUMNS.split_at_checked(x as usize) {
            _ if C::IS_DENSE && x < C::CS_COUNT => Ok(Self::from_position(row + x as u16)),
            Some((_, [column, ..])) => Ok(Self::from_position(row + *column as u16)),
            _ => Err(ValueError::X(x)),
        }
    }

    /// Every LED, row by row from SW1/CS1.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..C::SW_COUNT)
            .flat_map(|y| (0..C::CS_COUNT).filter_map(move |x| Self::from_xy(x, y).ok()))
    }

    /// Its column, from 0.
    pub const fn x(self) -> u8 {
        match C::X_OF_COLUMN.split_at(self.position as usize % 16) {
            (_, [x, ..]) if !C::IS_DENSE => *x,
            _ => (self.position % Self::STRIDE) as u8,
        }
    }

    /// Its row, from 0.
    pub const fn y(self) -> u8 {
        (self.position / Self::STRIDE) as u8
    }

    /// The number of its SW pin, from 1.
    pub const fn sw(self) -> u8 {
        self.y() + 1
    }

    /// The number of its CS pin, from 1.
    pub const fn cs(self) -> u8 {
        self.x() + 1
    }

    pub(crate) const fn from_position(position: u16) -> Self {
        Self { position, chip: PhantomData }
    }

    /// Its first cell.
    pub(crate) const fn cell(self) -> usize {
        if C::Kind::MAIN_COLUMNS.is_none() {
            return self.position as usize;
        }
        Self::cell_at(
            (self.position % Self::STRIDE) as usize,
            (self.position / Self::STRIDE) as usize,
        )
    }

    /// The cell in column `x` and row `y`, on a kind whose cells are not its positions.
    pub(crate) const fn cell_at(x: usize, y: usize) -> usize {
        let (width, height) = (C::CS_COUNT as usize, C::SW_COUNT as usize);
        match C::Kind::MAIN_COLUMNS {
            Some(main) if main < width && x >= main => {
                main * height + (width - main) * y + x - main
            }
            Some(main) => main * y + x,
            None => width * y + x,
        }
    }

    /// The byte and the bit of its open and short flags.
    pub(crate) fn flag(self) -> (usize, usize) {
        C::Kind::flag_of(usize::from(self.position) + usize::from(C::FLAG_CELL))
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

impl<C: Pinout> PartialOrd for Led<C> {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// The order of [`Led::all`].
impl<C: Pinout> Ord for Led<C> {
    fn cmp(&self, other: &Self) -> core::cmp::Ordering {
        self.position.cmp(&other.position)
    }
}

impl<C: Pinout> fmt::Display for Led<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SW{}/CS{}", self.sw(), self.cs())
    }
}

impl<C: Pinout> fmt::Debug for Led<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(feature = "defmt")]
impl<C: Pinout> defmt::Format for Led<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "SW{=u8}/CS{=u8}", self.sw(), self.cs());
    }
}
