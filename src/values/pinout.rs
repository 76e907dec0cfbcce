//! What the values of this module need to know about a matrix chip of any kind.

use super::{
    chip::{GRID_CELLS, MatrixChip, Wiring},
    value::Value,
};
use crate::storage::Array;

/// The pins of a matrix chip of any kind. Sealed.
///
/// It is the bound of [`Led`](crate::matrix::Led), [`Frame`](crate::matrix::Frame) and layouts. Code that also
/// uses a driver needs [`AnyMatrix`](crate::matrix::AnyMatrix).
pub trait Pinout: Wiring + Value {
    /// The part number, such as `"IS31FL3741"`.
    const PART: &'static str;
    /// The number of SW pins, which is the height of the matrix.
    const SW_COUNT: u8;
    /// The number of CS pins, which is the width of the matrix.
    const CS_COUNT: u8;
    /// Its kind, which is the last parameter of the types whose size depends on that. They default
    /// to the auto-breath kind, and each chip's module has aliases that fill it in.
    type Kind: Shape;
}

/// How a kind of chip lays out its LEDs, and what they draw.
///
/// An LED's *position* is `STRIDE * y` plus its column. A *cell* is a place in a picture.
pub trait Shape: Value {
    /// A picture. Its length is a multiple of 16.
    type Cells: Array<u8>;
    /// The open flags or the short flags, as the chip gives them.
    type Flags: Array<u8>;

    /// The number of positions, in all rows together.
    const POSITIONS: u16;
    /// The voltage that gives a source's full current across the external resistor.
    const MICROVOLTS: u64;
    /// The fraction of the time for which a row is lit.
    const DUTY: (u64, u64);
    const HAS_GLOBAL_CURRENT: bool = true;

    /// If cells are not positions: how many columns of each row come first, row by row. The cells of
    /// the other columns follow those, also row by row.
    const MAIN_COLUMNS: Option<usize> = None;

    /// The byte and the bit of a position's flags.
    fn flag_of(position: usize) -> (usize, usize) {
        (position / 8, position % 8)
    }
    /// Sets the cells of every LED.
    fn fill<C: Pinout>(cells: &mut Self::Cells, value: u8);
}

/// The brightness of each of a chip's LEDs, as an array with a row for each SW pin.
pub trait Rows {
    type Rows;
}

/// The reverse of [`Rows`]. It lets the compiler infer the chip from an array that fits only one.
pub trait RowsOf<C> {}

/// The [kind](Pinout::Kind) of every [`MatrixChip`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AutoBreath;

impl<C: MatrixChip> Pinout for C {
    const PART: &'static str = C::NAME;
    const SW_COUNT: u8 = C::SW_PINS;
    const CS_COUNT: u8 = C::CS_PINS;
    type Kind = AutoBreath;
}

impl Shape for AutoBreath {
    type Cells = [u8; GRID_CELLS];
    type Flags = [u8; GRID_CELLS / 8];

    const POSITIONS: u16 = GRID_CELLS as u16;
    const MICROVOLTS: u64 = 840_000_000;
    /// 1/12.75.
    const DUTY: (u64, u64) = (4, 51);

    fn fill<C: Pinout>(cells: &mut Self::Cells, value: u8) {
        let mut row = [0; 16];
        for (column, cell) in row.iter_mut().enumerate() {
            *cell = value * (C::COLUMN_BITS >> column & 1) as u8;
        }
        cells.as_chunks_mut().0.fill(row);
    }
}
