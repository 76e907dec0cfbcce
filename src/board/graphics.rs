//! A panel as an embedded-graphics display.

use core::convert::Infallible;

use embedded_graphics_core::{
    pixelcolor::{Gray8, Rgb888},
    prelude::*,
};

use super::{
    layout::{LedKind, Mono, Rgb},
    panel::Panel,
};
use crate::drivers::paged::AnyMatrix;

/// Needs the feature `embedded-graphics`.
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> OriginDimensions
    for Panel<C, I2C, K, CHIPS, M, C::Kind>
{
    fn size(&self) -> Size {
        let (width, height) = self.rotation.size_of(self.layout.size());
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
