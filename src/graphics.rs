//! Frames, matrix drivers and panels as embedded-graphics displays.

use core::convert::Infallible;

use embedded_graphics_core::{
    pixelcolor::{Gray8, Rgb888},
    prelude::*,
};

use crate::{
    board::{LedKind, Mono, Panel, Rgb},
    matrix::{AnyMatrix, Driver, Frame, Led, Pinout},
};

fn size_of_matrix<C: Pinout>() -> Size {
    Size::new(C::CS_COUNT.into(), C::SW_COUNT.into())
}

/// The LED and the brightness of a pixel, unless it is outside the matrix.
fn visible<C: Pinout>(Pixel(point, color): Pixel<Gray8>) -> Option<(Led<C>, u8)> {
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

/// Needs the feature `embedded-graphics`.
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> OriginDimensions
    for Panel<C, I2C, K, CHIPS, M, C::Kind>
{
    fn size(&self) -> Size {
        let (width, height) = self.size_as_seen();
        Size::new(width as u32, height as u32)
    }
}

macro_rules! draw_target {
    ($kind:ty, $color:ty, $channels:expr) => {
        /// Needs the feature `embedded-graphics`. Pixels outside the grid are clipped. Drawing does no
        /// I/O: flush afterwards.
        impl<C: AnyMatrix, I2C, const CHIPS: usize, M> DrawTarget
            for Panel<C, I2C, $kind, CHIPS, M, C::Kind>
        {
            type Color = $color;
            type Error = Infallible;

            fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
            where
                I: IntoIterator<Item = Pixel<$color>>,
            {
                for Pixel(point, color) in pixels {
                    if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into())
                        && let Some(index) = self.index_at(x, y)
                    {
                        let _ = self.set(index, $channels(color));
                    }
                }
                Ok(())
            }
        }
    };
}

draw_target!(Mono, Gray8, |color: Gray8| color.luma());
draw_target!(Rgb, Rgb888, |color: Rgb888| [color.r(), color.g(), color.b()]);
