//! Which channel of which chip each logical LED is wired to.

mod error;
mod grid;
mod wiring;

use core::marker::PhantomData;

pub use error::LayoutError;
pub use grid::{ColorOrder, Grid, Rotation};
pub(super) use wiring::ChannelValues;
pub use wiring::{Cs, LedKind, LedWiring, Mono, Primary, Rgb, Sw};

use self::{error::Problem, wiring::Pins};
use crate::{
    ValueError,
    matrix::{Led, MatrixChip},
};

/// A checked table, in flash, of the [`Mono`] or [`Rgb`] LEDs (`K`) on `CHIPS` chips of type `C`.
///
/// An LED's index is its place in the table. Make one with [`layout!`](crate::layout).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Layout<C, K: 'static, const CHIPS: usize> {
    table: &'static [K],
    width: usize,
    chip: PhantomData<C>,
}

/// Makes a [`Layout`](crate::board::Layout), or fails the build with the LED and pins at fault.
///
/// ```
/// use is31fl::board::{ColorOrder, Cs, Grid, Layout, Mono, Rgb, Rotation, Sw};
/// use is31fl::{is31fl3723::Chip, layout};
///
/// // Any wiring.
/// const LAMPS: Layout<Chip, Mono, 1> = layout![Mono::at(0, Sw(3), Cs(7)), Mono::at(0, Sw(1), Cs(1))];
///
/// // The same in rows, to draw on.
/// const COLUMN: Layout<Chip, Mono, 1> = layout![width: 1; Mono::at(0, Sw(3), Cs(7)), Mono::at(0, Sw(1), Cs(1))];
///
/// // A regular wiring.
/// const SIGN: Layout<Chip, Rgb, 2> =
///     layout!(grid: Grid::rgb_on_sw::<Chip>(ColorOrder::Bgr).tiled(1, 2).rotated(Rotation::Deg90));
///
/// assert_eq!([LAMPS.size(), COLUMN.size(), SIGN.size()], [(2, 1), (1, 2), (8, 16)]);
/// ```
#[macro_export]
macro_rules! layout {
    (grid: $grid:expr $(,)?) => {
        $crate::layout!(@checked $grid.table::<{ $grid.led_count() }>(), Some($grid.size().0))
    };
    (width: $width:expr; $($led:expr),+ $(,)?) => {
        $crate::layout!(@checked [$($led),+], Some($width))
    };
    (@checked $table:expr, $width:expr) => {
        const {
            match $crate::board::Layout::new(const { &$table }, $width) {
                Ok(layout) => layout,
                Err(error) => ::core::panic!("{}", error.message().as_str()),
            }
        }
    };
    ($($led:expr),+ $(,)?) => {
        $crate::layout!(@checked [$($led),+], None)
    };
}

impl<C: MatrixChip, const CHANNELS: usize, const CHIPS: usize>
    Layout<C, LedWiring<CHANNELS>, CHIPS>
{
    /// Checks a table. With a `width` it is a grid, row by row; without, it is one row.
    ///
    /// [`layout!`](crate::layout) does this during the build.
    ///
    /// # Errors
    /// If a chip or a pin is not there, a channel is used twice, or the rows are not all `width`
    /// long.
    pub const fn new(
        table: &'static [LedWiring<CHANNELS>],
        width: Option<usize>,
    ) -> Result<Self, LayoutError> {
        const { assert!(matches!(CHIPS, 1..=32), "a panel has 1 to 32 chips") };
        let mut used = [[0; 12]; CHIPS];
        let mut rest = table;
        while let [led, later @ ..] = rest {
            let mut channels = led.0.as_slice();
            while let [pins, later @ ..] = channels {
                if let Err(problem) = Self::claim(*pins, &mut used) {
                    return Err(LayoutError::at(table.len() - rest.len(), *pins, problem));
                }
                channels = later;
            }
            rest = later;
        }
        let width = match width {
            Some(width) if width == 0 || !table.len().is_multiple_of(width) => {
                return Err(LayoutError::ragged(table.len(), width));
            }
            Some(width) => width,
            None => table.len(),
        };
        Ok(Self { table, width, chip: PhantomData })
    }

    /// `used` has a bit for each CS pin, in a word for each SW pin of each chip.
    const fn claim(pins: Pins, used: &mut [[u16; 12]]) -> Result<(), Problem> {
        let Some((_, [rows, ..])) = used.split_at_mut_checked(pins.chip as usize) else {
            return Err(Problem::NoChip);
        };
        if Led::<C>::from_pins(pins.sw, pins.cs).is_err() {
            return Err(Problem::NoPin);
        }
        if let Some(([.., row], _)) = rows.split_at_mut_checked(pins.sw as usize) {
            let bit = 1 << (pins.cs - 1);
            if *row & bit != 0 {
                return Err(Problem::UsedTwice);
            }
            *row |= bit;
        }
        Ok(())
    }
}

impl<C: MatrixChip, K: LedKind, const CHIPS: usize> Layout<C, K, CHIPS> {
    /// The number of LEDs.
    pub const fn led_count(&self) -> usize {
        self.table.len()
    }

    /// The number of columns and of rows.
    pub const fn size(&self) -> (usize, usize) {
        match self.table.len().checked_div(self.width) {
            Some(height) => (self.width, height),
            None => (0, 0),
        }
    }

    /// The index of the LED in column `x` and row `y`, if there is one.
    pub fn index_at(&self, x: usize, y: usize) -> Option<usize> {
        let index = y.checked_mul(self.width)?.checked_add(x)?;
        (x < self.width && index < self.table.len()).then_some(index)
    }

    /// The chip and the place of each channel of one LED, in the order of its colour.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn channels(
        &self,
        index: usize,
    ) -> Result<impl Iterator<Item = (u8, Led<C>)> + Clone + use<C, K, CHIPS>, ValueError> {
        self.table.get(index).map(resolve).ok_or(ValueError::led_index(index))
    }

    /// The [`channels`](Self::channels) of every LED.
    pub(super) fn leds(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = (u8, Led<C>)> + Clone + use<C, K, CHIPS>>
    + Clone
    + use<C, K, CHIPS> {
        self.table.iter().map(resolve)
    }
}

fn resolve<C: MatrixChip, K: LedKind>(
    led: &'static K,
) -> impl Iterator<Item = (u8, Led<C>)> + Clone {
    led.pins().iter().filter_map(|pins| Some((pins.chip, Led::from_pins(pins.sw, pins.cs).ok()?)))
}
