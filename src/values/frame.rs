//! A picture for one chip.

use core::{fmt, marker::PhantomData};

use super::{
    chip::{AutoBreath, Pinout, Rows, RowsOf, Shape},
    led::Led,
};
use crate::storage::Array;

/// A brightness for every LED of the chip `C`.
///
/// A frame is a plain value: draw on it, keep it, send it between tasks, and show it with
/// [`set_frame`](crate::matrix::Driver::set_frame). With the feature `embedded-graphics` it is a
/// `DrawTarget` of `Gray8`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(align(4))] // To be compared with the driver's image a word at a time.
pub struct Frame<C, S: Shape = AutoBreath> {
    /// The PWM values. Cells without an LED stay 0.
    pub(crate) grid: S::Cells,
    chip: PhantomData<C>,
}

impl<C: Pinout> Frame<C, C::Kind> {
    /// A dark frame.
    pub const fn new() -> Self {
        Self { grid: Array::ZEROS, chip: PhantomData }
    }

    /// A frame in which each LED has the brightness that `brightness` gives it.
    pub fn from_fn(mut brightness: impl FnMut(Led<C>) -> u8) -> Self {
        let mut frame = Self::new();
        // Plain loops: at `opt-level = "s"`, `Led::all` takes several times as long.
        for y in 0..C::SW_COUNT {
            for x in 0..C::CS_COUNT {
                if let Ok(led) = Led::from_xy(x, y) {
                    frame.set(led, brightness(led));
                }
            }
        }
        frame
    }

    /// Sets the brightness of one LED.
    pub fn set(&mut self, led: Led<C>, brightness: u8) {
        led.cells().for_each(|cell| self.set_cell(cell, brightness));
    }

    /// The brightness of one LED.
    pub fn get(&self, led: Led<C>) -> u8 {
        led.mean_of(|cell| self.cell(cell))
    }

    /// Sets the brightness of every LED.
    pub fn fill(&mut self, brightness: u8) {
        C::Kind::fill::<C>(&mut self.grid, brightness);
    }

    pub(crate) fn cell(&self, cell: usize) -> u8 {
        self.grid.items().get(cell).copied().unwrap_or(0)
    }

    pub(crate) fn set_cell(&mut self, cell: usize, value: u8) {
        if let Some(byte) = self.grid.items_mut().get_mut(cell) {
            *byte = value;
        }
    }
}

impl<C, S, const WIDTH: usize, const HEIGHT: usize, const CELLS: usize> Frame<C, S>
where
    C: Pinout<Kind = S> + Rows<Rows = [[u8; WIDTH]; HEIGHT]>,
    S: Shape<Cells = [u8; CELLS]>,
    [[u8; WIDTH]; HEIGHT]: RowsOf<C>,
{
    /// A frame that can be a constant. It has a row for each SW pin, and a column for each CS pin.
    ///
    /// ```
    /// use is31fl::is31fl3740::{Frame, Led};
    ///
    /// static BAR: Frame = Frame::from_rows([[0, 0, 0, 0], [9, 9, 9, 9], [0, 0, 0, 0]]);
    /// assert_eq!(BAR.get(Led::at::<2, 4>()), 9);
    /// ```
    pub const fn from_rows(rows: [[u8; WIDTH]; HEIGHT]) -> Self {
        let (mut frame, mut rest) = (Self::new(), rows.as_flattened());
        while let [earlier @ .., brightness] = rest {
            if let Ok(led) =
                Led::from_xy((earlier.len() % WIDTH) as u8, (earlier.len() / WIDTH) as u8)
            {
                frame.set_in_const(led, *brightness);
            }
            rest = earlier;
        }
        frame
    }

    /// It does what `set` does, without the iterators that a `const fn` cannot use.
    const fn set_in_const(&mut self, led: Led<C>, brightness: u8) {
        let mut offsets = C::CELLS;
        while let [offset, later @ ..] = offsets {
            if let Some((_, [cell, ..])) =
                self.grid.split_at_mut_checked(led.cell() + *offset as usize)
            {
                *cell = brightness;
            }
            offsets = later;
        }
    }
}

impl<C: Pinout> Default for Frame<C, C::Kind> {
    fn default() -> Self {
        Self::new()
    }
}

/// Lists the LEDs that are not dark.
impl<C: Pinout> fmt::Debug for Frame<C, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lit = Led::all().filter(|led| led.sum_of(|cell| self.cell(cell)) != 0);
        f.debug_map().entries(lit.map(|led| (led, self.get(led)))).finish()
    }
}

#[cfg(feature = "defmt")]
impl<C: Pinout> defmt::Format for Frame<C, C::Kind> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Frame({=[u8]:02x})", self.grid.items());
    }
}
