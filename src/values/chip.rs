//! What tells one matrix chip from another.

use super::{resistor::PullResistor, value::Value};
use crate::address::Scheme;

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

/// Where a chip's LEDs lie in the grid of 12 rows by 16 columns that all of them address. Cell
/// `16 * row + column` is the number of a PWM register, a mode register and an on/off bit.
pub trait Wiring {
    /// The first grid column of each CS pin. A chip of another kind has none.
    const COLUMNS: &'static [u8] = &[];
    /// The cells of one LED, counted from its first.
    const CELLS: &'static [u8] = &[0];
    /// The one of those whose open and short flags are set.
    const FLAG_CELL: u8 = 0;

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

/// The number of cells in the grid.
pub(crate) const GRID_CELLS: usize = 192;
