//! embedded-graphics and smart-leds.

use embedded_graphics::{
    pixelcolor::{Gray8, Rgb888},
    prelude::*,
    primitives::{Line, PrimitiveStyle},
};
use is31fl::{
    is31fl3196a::{Config, Is31fl3196a},
    sim::Bus,
};
use smart_leds::RGB8;

use super::{SIGN, SMALL, mode::*, started};
use crate::support::Rig;

#[test]
fn a_grey_line_crosses_the_chips_and_is_clipped() {
    let (rig, mut panel) = started(SMALL);
    assert_eq!(panel.size(), Size::new(4, 9));
    let style = PrimitiveStyle::with_stroke(Gray8::new(50), 1);
    Line::new(Point::new(-2, -1), Point::new(9, 10)).into_styled(style).draw(&mut panel).unwrap();
    run(panel.flush()).unwrap();
    let lit: Vec<_> = rig.chip.iter().map(|chip| chip.lit()).collect();
    assert_eq!(lit, [vec![(2, 1), (3, 2)], vec![(1, 3), (2, 4)], vec![]]);
}

#[test]
fn clearing_and_redrawing_the_same_picture_sends_nothing() {
    let (rig, mut panel) = started(SIGN);
    let costs = [(); 2].map(|()| {
        panel.clear(Rgb888::BLACK).unwrap();
        Pixel(Point::new(6, 5), Rgb888::new(1, 2, 3)).draw(&mut panel).unwrap();
        run(panel.flush()).unwrap();
        rig.bytes()
    });
    assert_eq!(costs, [6 + 3 * 3, 0]);
    assert_eq!([4, 5, 6].map(|sw| rig.chip[1].brightness(sw, 7).unwrap()), [1, 2, 3]);
}

#[test]
fn a_strip_takes_fewer_or_more_colours_than_it_has_leds() {
    let (rig, mut panel) = started(SIGN);
    run(Strip::write(&mut panel, std::iter::repeat(RGB8::new(9, 9, 9)))).unwrap();
    assert_eq!(rig.shown(), [9; 288]);
    run(Strip::write(&mut panel, [RGB8::new(1, 2, 3)])).unwrap();
    let shown =
        [(1, 1), (2, 1), (3, 1), (1, 2)].map(|(sw, cs)| rig.chip[0].brightness(sw, cs).unwrap());
    assert_eq!(shown, [1, 2, 3, 9]);
}

#[test]
fn the_six_channel_chip_is_a_strip_of_two() {
    let rig = Rig::six_channel();
    let mut leds = new!(Is31fl3196a<Bus, Mode>, rig.bus.clone(), Default::default());
    run(leds.init(Config::default(), &mut rig.bus.clock())).unwrap();
    run(Strip::write(&mut leds, [(1, 2, 3), (4, 5, 6), (7, 8, 9)])).unwrap();
    assert_eq!(rig.chip.outputs(), [1, 2, 3, 4, 5, 6]);
}
