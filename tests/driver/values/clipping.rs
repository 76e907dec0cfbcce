//! Areas that reach beyond an embedded-graphics display.

use std::{cell::Cell, convert::Infallible, fmt::Debug};

use embedded_graphics::{
    pixelcolor::{Gray8, Rgb888},
    prelude::*,
    primitives::Rectangle,
};
use is31fl::{
    board::{ColorOrder, Cs, Grid, Layout, LedKind, Mono, Rgb, Rotation, Sw},
    is31fl3737::{Chip, Frame, Is31fl3737, Panel},
    layout,
    sim::Bus,
};

use crate::support::dice;

const GREYS: Layout<Chip, Mono, 1> = layout![width: 3;
    Mono::at(0, Sw(1), Cs(1)), Mono::GAP,                 Mono::at(0, Sw(1), Cs(3)),
    Mono::at(0, Sw(2), Cs(1)), Mono::at(0, Sw(2), Cs(2)), Mono::at(0, Sw(2), Cs(3)),
];
const SIGN: Layout<Chip, Rgb, 1> = layout!(grid: Grid::rgb_on_sw::<Chip>(ColorOrder::Rgb));

fn driver() -> Is31fl3737<Bus> {
    Is31fl3737::new(Bus::new(), Default::default())
}

fn panel<K: LedKind>(layout: Layout<Chip, K, 1>, rotation: Rotation) -> Panel<Bus, K, 1> {
    let mut panel = Panel::new([driver()], layout);
    panel.set_rotation(rotation);
    panel
}

fn colors_of<K: LedKind>(panel: &Panel<Bus, K, 1>) -> Vec<K::Color> {
    (0..panel.layout().led_count()).map(|index| panel.get(index).unwrap()).collect()
}

#[test]
fn frames_and_drivers_clip_first() {
    clips_first(Frame::new, |frame| *frame, Gray8::new);
    clips_first(driver, Is31fl3737::frame, Gray8::new);
}

#[test]
fn panels_clip_first_however_they_are_turned() {
    for rotation in [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180, Rotation::Deg270] {
        clips_first(|| panel(GREYS, rotation), colors_of, Gray8::new);
        clips_first(|| panel(SIGN, rotation), colors_of, |value| Rgb888::new(value, 1, !value));
    }
}

fn clips_first<T: DrawTarget<Error = Infallible>, Picture: Debug + PartialEq>(
    new: impl Fn() -> T,
    picture: impl Fn(&T) -> Picture,
    color: impl Fn(u8) -> T::Color,
) {
    let drawn = |draw: &dyn Fn(&mut T) -> Result<(), Infallible>| {
        let mut target = new();
        let Ok(()) = draw(&mut target);
        picture(&target)
    };
    let nth_color = |index: usize| color((index % 251) as u8 + 1);

    // An area is drawn as its pixels would be one by one, also when the colours run out.
    let mut roll = dice(7);
    for _ in 0..300 {
        let corner = Point::new(roll(24) as i32 - 10, roll(24) as i32 - 10);
        let area = Rectangle::new(corner, Size::new(roll(26) as u32, roll(26) as u32));
        let colors = (0..roll(700)).map(nth_color);
        let pixels = area.points().zip(colors.clone()).map(|(point, color)| Pixel(point, color));
        assert_eq!(
            drawn(&|target| target.fill_contiguous(&area, colors.clone())),
            drawn(&|target| target.draw_iter(pixels.clone())),
            "{area:?}"
        );
        assert_eq!(
            drawn(&|target| target.fill_solid(&area, color(9))),
            drawn(&|target| target.draw_iter(area.points().map(|point| Pixel(point, color(9))))),
            "{area:?}"
        );
    }

    // Point by point, these would never end.
    let display = new().bounding_box();
    let full = drawn(&|target| target.draw_iter(display.points().map(|at| Pixel(at, color(9)))));
    assert_eq!(drawn(&|target| target.clear(color(9))), full);
    for (corner, expected) in [(i32::MIN, &full), (0, &full), (i32::MAX, &picture(&new()))] {
        let area = Rectangle::new(Point::new_equal(corner), Size::new_equal(u32::MAX));
        assert_eq!(&drawn(&|target| target.fill_solid(&area, color(9))), expected);
        let colors = std::iter::repeat(color(9));
        assert_eq!(&drawn(&|target| target.fill_contiguous(&area, colors.clone())), expected);
    }

    // No colour is worked out after the last that is seen.
    let (taken, Size { width, height }) = (Cell::new(0), display.size);
    let colors = (0..).map(nth_color).inspect(|_| taken.set(taken.get() + 1));
    let Ok(()) = new().fill_contiguous(&Rectangle::new(Point::zero(), Size::new(50, 50)), colors);
    assert_eq!(taken.get(), 50 * (height - 1) + width);
}
