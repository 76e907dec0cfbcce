//! A matrix driver as an embedded-graphics display.

use core::convert::Infallible;

use embedded_graphics_core::{pixelcolor::Gray8, prelude::*};

use super::{bounds::AnyMatrix, driver::Driver};
use crate::values::graphics::{size_of_matrix, visible};

/// Needs the feature `embedded-graphics`.
impl<C: AnyMatrix, I2C, M> OriginDimensions for Driver<C, I2C, M, C::Kind> {
    fn size(&self) -> Size {
        size_of_matrix::<C>()
    }
}

/// Needs the feature `embedded-graphics`. Pixels outside the matrix are clipped. Drawing does no I/O:
/// flush afterwards.
impl<C: AnyMatrix, I2C, M> DrawTarget for Driver<C, I2C, M, C::Kind> {
    type Color = Gray8;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Gray8>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        pixels
            .into_iter()
            .filter_map(visible)
            .for_each(|(led, brightness)| self.set(led, brightness));
        Ok(())
    }
}
