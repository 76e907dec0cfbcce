//! What tells one matrix chip from another: its pins, and where its LEDs lie in a picture.

use super::{Value, resistor::PullResistor};
use crate::{address::Scheme, storage::Array};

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

/// A matrix chip with auto-breath, as a type. Each chip's module has one, named `Chip`. Sealed.
///
/// Use it as a bound to write code for all of them, and [`AnyMatrix`](crate::matrix::AnyMatrix) to include
/// the other kinds:
///
/// ```
/// use is31fl::matrix::{Frame, Led, MatrixChip};
///
/// fn diagonal<C: MatrixChip>() -> Frame<C> {
///     Frame::from_fn(|led: Led<C>| if led.x() == led.y() { 255 } else { 0 })
/// }
/// # assert_eq!(diagonal().get(is31fl::is31fl3740::Led::at::<2, 2>()), 255);
/// ```
pub trait MatrixChip: Wiring + Value {
    /// The part number, such as `"IS31FL3737"`.
    const NAME: &'static str;
    /// The number of SW pins, which is the height of the matrix.
    const SW_PINS: u8;
    /// The number of CS pins, which is the width of the matrix.
    const CS_PINS: u8 = Self::COLUMNS.len() as u8;
    /// How its address pins give an address.
    type AddressScheme: Scheme;
    /// Its table of de-ghosting resistors.
    type Resistor: PullResistor;
}

/// A chip whose PWM frequency can be chosen.
#[diagnostic::on_unimplemented(
    message = "this chip's PWM frequency is fixed",
    note = "if your board has the IS31FL3733B or IS31FL3737B, use that part's module"
)]
pub trait HasPwmFrequency: MatrixChip {}

/// A chip with an IICRST pin.
#[diagnostic::on_unimplemented(
    message = "this chip has no IICRST pin",
    note = "free a hung bus through your HAL, and then flush"
)]
pub trait HasI2cReset: MatrixChip {}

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

/// The number of cells in the grid.
pub(crate) const GRID_CELLS: usize = 192;

/// Where a chip's LEDs lie in the grid of 12 rows by 16 columns that all of them address. Cell
/// `16 * row + column` is the number of a PWM register, a mode register and an on/off bit.
pub trait Wiring {
    /// The first grid column of each CS pin. A chip of another kind has none.
    const COLUMNS: &'static [u8] = &[];
    /// The cells of one LED, counted from its first.
    const CELLS: &'static [u8] = &[0];
    /// The one of those whose open and short flags are set.
    const FLAG_CELL: u8 = 0;
    /// Whether its datasheet promises a PWM page of zeros at power-up.
    const POWERS_UP_DARK: bool = false;

    /// The columns in use, as bits. They are the same in every row.
    const COLUMN_BITS: u16 = column_bits(Self::COLUMNS, Self::CELLS);
    /// Whether each CS pin has the column of its own number, less one.
    const IS_DENSE: bool = matches!(Self::COLUMNS.len(), 0 | 16);
    /// The inverse of `COLUMNS`.
    const X_OF_COLUMN: &'static [u8; 16] = &x_of_column(Self::COLUMNS);
    /// For each CS pin, how many columns before it belong to no pin's first cell.
    const SKEW: &'static [u8; 16] = &skew(Self::COLUMNS);
}

#[expect(clippy::indexing_slicing, reason = "it runs only during the build")]
const fn x_of_column(columns: &[u8]) -> [u8; 16] {
    let (mut table, mut x) = ([0; 16], 0);
    while x < columns.len() {
        table[columns[x] as usize] = x as u8;
        x += 1;
    }
    table
}

#[expect(clippy::indexing_slicing, reason = "it runs only during the build")]
const fn skew(columns: &[u8]) -> [u8; 16] {
    let (mut table, mut x) = ([0; 16], 0);
    while x < columns.len() {
        table[x] = columns[x] - x as u8;
        x += 1;
    }
    table
}

const fn column_bits(mut columns: &[u8], cells: &[u8]) -> u16 {
    let mut bits = 0;
    while let [column, later_columns @ ..] = columns {
        let mut cells = cells;
        while let [cell, later_cells @ ..] = cells {
            bits |= 1 << ((*column + *cell) % 16);
            cells = later_cells;
        }
        columns = later_columns;
    }
    bits
}
