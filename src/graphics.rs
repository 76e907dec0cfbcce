//! Frames, matrix drivers and panels as embedded-graphics displays.
//!
//! An area is clipped before it is drawn, so the time depends on the display's size, not the area's.

use core::{convert::Infallible, ops::Range};

use embedded_graphics_core::{
    pixelcolor::{Gray8, Rgb888},
    prelude::*,
    primitives::Rectangle,
};

use crate::{
    board::{LedKind, Mono, Panel, Rgb},
    matrix::{AnyMatrix, Driver, Frame, Led, Pinout},
};

/// Needs the feature `embedded-graphics`.
impl<C: Pinout> OriginDimensions for Frame<C, C::Kind> {
    fn size(&self) -> Size {
        Size::new(C::CS_COUNT.into(), C::SW_COUNT.into())
    }
}

/// Needs the feature `embedded-graphics`.
impl<C: AnyMatrix, I2C, M> OriginDimensions for Driver<C, I2C, M, C::Kind> {
    fn size(&self) -> Size {
        Size::new(C::CS_COUNT.into(), C::SW_COUNT.into())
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

/// The items of a `DrawTarget`, given how it draws one pixel. That pixel may be outside it.
macro_rules! draw_target {
    (|$target:ident, $point:ident, $color:ident: $type:ty| $draw:block) => {
        type Color = $type;
        type Error = Infallible;

        fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
        where
            I: IntoIterator<Item = Pixel<$type>>,
        {
            let $target = self;
            pixels.into_iter().for_each(|Pixel($point, $color)| $draw);
            Ok(())
        }

        fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
        where
            I: IntoIterator<Item = $type>,
        {
            self.draw_iter(visible_pixels(area, self.size(), colors.into_iter()))
        }

        fn fill_solid(&mut self, area: &Rectangle, color: $type) -> Result<(), Infallible> {
            self.draw_iter(visible_points(area, self.size()).map(|point| Pixel(point, color)))
        }
    };
}

/// Needs the feature `embedded-graphics`. Pixels outside the matrix are clipped.
impl<C: Pinout> DrawTarget for Frame<C, C::Kind> {
    draw_target!(|frame, point, color: Gray8| {
        if let Some(led) = led_at(point) {
            frame.set(led, color.luma());
        }
    });
}

/// Needs the feature `embedded-graphics`. Pixels outside the matrix are clipped. Drawing does no I/O:
/// flush afterwards.
impl<C: AnyMatrix, I2C, M> DrawTarget for Driver<C, I2C, M, C::Kind> {
    draw_target!(|driver, point, color: Gray8| {
        if let Some(led) = led_at(point) {
            driver.set(led, color.luma());
        }
    });
}

/// Needs the feature `embedded-graphics`. Pixels outside the grid are clipped. Drawing does no I/O:
/// flush afterwards.
impl<C: AnyMatrix, I2C, const CHIPS: usize, M> DrawTarget
    for Panel<C, I2C, Mono, CHIPS, M, C::Kind>
{
    draw_target!(|panel, point, color: Gray8| { set_at(panel, point, color.luma()) });
}

/// Needs the feature `embedded-graphics`. Pixels outside the grid are clipped. Drawing does no I/O:
/// flush afterwards.
impl<C: AnyMatrix, I2C, const CHIPS: usize, M> DrawTarget
    for Panel<C, I2C, Rgb, CHIPS, M, C::Kind>
{
    draw_target!(|panel, point, color: Rgb888| {
        set_at(panel, point, [color.r(), color.g(), color.b()])
    });
}

fn led_at<C: Pinout>(point: Point) -> Option<Led<C>> {
    Led::from_xy(point.x.try_into().ok()?, point.y.try_into().ok()?).ok()
}

fn set_at<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M>(
    panel: &mut Panel<C, I2C, K, CHIPS, M, C::Kind>,
    point: Point,
    color: K::Color,
) {
    if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into())
        && let Some(index) = panel.index_at(x, y)
    {
        let _ = panel.set(index, color);
    }
}

/// The points of `area` that are on a display of `size`, row by row.
fn visible_points(area: &Rectangle, size: Size) -> impl Iterator<Item = Point> + use<> {
    // `Rectangle::intersection` would overflow on an area that reaches beyond `i32::MAX`.
    fn clip(start: i32, length: u32, limit: u32) -> Range<i32> {
        start.max(0)..start.saturating_add_unsigned(length).min(limit as i32)
    }
    let columns = clip(area.top_left.x, area.size.width, size.width);
    let rows = clip(area.top_left.y, area.size.height, size.height);
    rows.flat_map(move |y| columns.clone().map(move |x| Point::new(x, y)))
}

/// Those points with their `colors`, which has one for each point of `area`. The others are skipped
/// with `nth`, which takes no time in a slice, and none is taken after the last that is seen.
fn visible_pixels<Color: PixelColor>(
    area: &Rectangle,
    size: Size,
    mut colors: impl Iterator<Item = Color>,
) -> impl Iterator<Item = Pixel<Color>> {
    let mut taken = 0;
    visible_points(area, size).map_while(move |point| {
        let (x, y) = (point.x.abs_diff(area.top_left.x), point.y.abs_diff(area.top_left.y));
        let index = u64::from(y) * u64::from(area.size.width) + u64::from(x);
        // Only an endless iterator has more colours than a `usize` can count.
        let skipped = usize::try_from(index - taken).unwrap_or(usize::MAX);
        taken = index + 1;
        Some(Pixel(point, colors.nth(skipped)?))
    })
}
