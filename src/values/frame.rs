//! A picture for one chip.

use core::{fmt, marker::PhantomData};

use super::{
    led::Led,
    pinout::{AutoBreath, Pinout, Shape},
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

#[cfg(feature = "embedded-graphics")]
mod graphics {
    use embedded_graphics_core::{pixelcolor::Gray8, prelude::*};

    use super::{Frame, Led, Pinout};

    impl<C: Pinout> OriginDimensions for Frame<C, C::Kind> {
        fn size(&self) -> Size {
            Size::new(C::CS_COUNT.into(), C::SW_COUNT.into())
        }
    }

    /// Pixels outside the matrix are clipped.
    impl<C: Pinout> DrawTarget for Frame<C, C::Kind> {
        type Color = Gray8;
        type Error = core::convert::Infallible;

        fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Self::Error>
        where
            I: IntoIterator<Item = Pixel<Gray8>>,
        {
            for Pixel(point, color) in pixels {
                if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into())
                    && let Ok(led) = Led::from_xy(x, y)
                {
                    self.set(led, color.luma());
                }
            }
            Ok(())
        }
    }
}
