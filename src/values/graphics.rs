//! A frame as an embedded-graphics display.

use core::convert::Infallible;

use embedded_graphics_core::{pixelcolor::Gray8, prelude::*};

use super::{frame::Frame, led::Led, pinout::Pinout};

pub(crate) fn size_of_matrix<C: Pinout>() -> Size {
    Size::new(C::CS_COUNT.into(), C::SW_COUNT.into())
}

/// The LED and the brightness of a pixel, unless it is outside the matrix.
pub(crate) fn visible<C: Pinout>(Pixel(point, color): Pixel<Gray8>) -> Option<(Led<C>, u8)> {
    let led = Led::from_xy(point.x.try_into().ok()?, point.y.try_into().ok()?).ok()?;
    Some((led, color.luma()))
}

/// Needs the feature `embedded-graphics`.
impl<C: Pinout> OriginDimensions for Frame<C, C::Kind> {
    fn size(&self) -> Size {
        size_of_matrix::<C>()
    }
}

/// Needs the feature `embedded-graphics`. Pixels outside the matrix are clipped.
impl<C: Pinout> DrawTarget for Frame<C, C::Kind> {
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
