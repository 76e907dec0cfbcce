//! A view as text, in a terminal and as SVG.

use is31fl::{
    board::{Cs, Layout, Mono, Rgb, Rotation, Sw},
    is31fl3737::Chip,
    sim::{Recording, View},
};

use super::{Board, KEYS_96, PAD, attribute, board, circles};
use crate::support::dice;

const COLORS: [[u8; 3]; 5] = [[255, 128, 1], [0; 3], [64; 3], [0; 3], [0, 0, 255]];

/// So many single-colour LEDs with no width, each as bright as its index plus one.
fn lamps(count: u8) -> Board<Mono> {
    let table = (0..count).map(|at| Mono::at(1, Sw(1 + at / 12), Cs(1 + at % 12)));
    let mut lamps =
        board(Layout::<Chip, Mono, 2>::new(Vec::from_iter(table).leak(), None).unwrap());
    lamps.keys.set_colors(1..=count);
    lamps.keys.flush().unwrap();
    lamps
}

/// The centre and the radius of each LED.
fn discs(view: &View) -> Vec<[u32; 3]> {
    let disc =
        |circle| ["cx", "cy", "r"].map(|name| attribute(circle, name).unwrap().parse().unwrap());
    circles(&view.to_svg()).into_iter().map(disc).collect()
}

#[test]
fn text_has_the_layouts_grid_upright_and_its_gaps_empty() {
    let mut pad = board(PAD);
    pad.show(&COLORS);
    pad.keys.set_rotation(Rotation::Deg90);
    assert_eq!(pad.view.to_string(), "ff8001        404040\n...... 0000ff\n");
    assert_eq!(discs(&pad.view), [[32, 32, 16], [112, 32, 16], [32, 72, 16], [72, 72, 16]]);
}

#[test]
fn only_a_layout_of_one_long_row_is_wrapped() {
    let first_row = "01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f 10\n";
    assert_eq!(lamps(16).view.to_string(), first_row);
    assert_eq!(lamps(18).view.to_string(), format!("{first_row}11 12\n"));
    assert_eq!(discs(&lamps(18).view)[17], [72, 72, 16]);
    assert_eq!(board(KEYS_96).view.to_string().lines().count(), 4);
}

#[test]
fn positions_keep_a_keyboards_stagger_whatever_the_order_of_its_leds() {
    let positions = [(48, 16), (32, 16), (16, 17), (21, 32), (37, 32), (80, 64)];
    let view = lamps(6).view.with_positions(&positions).unwrap();
    assert_eq!(view.to_string(), "03 02 01\n 04 05\n            06\n");
    assert_eq!(discs(&view)[5], [192, 152, 16]);
}

#[test]
fn the_position_of_a_gap_is_not_used() {
    let with_gaps_at = |gap| {
        let positions = [(10, 10), gap, (20, 10), (10, 20), (20, 20), gap];
        board(PAD).view.with_positions(&positions).unwrap().to_svg()
    };
    assert_eq!(with_gaps_at((0, 0)), with_gaps_at((255, 11)));
}

#[test]
fn no_led_is_hidden_at_any_positions() {
    let (thirty, mut roll) = (lamps(30), dice(1));
    for spread in [1, 2, 8, 64, 256].repeat(8) {
        let positions = Vec::from_iter((0..30).map(|_| (roll(spread) as u8, roll(spread) as u8)));
        let view = thirty.view.clone().with_positions(&positions).unwrap();
        let text = view.to_string();
        let mut printed = Vec::from_iter(text.split_whitespace());
        printed.sort_unstable();
        assert_eq!(printed, Vec::from_iter((1..=30).map(|value| format!("{value:02x}"))));
        // The three dimmest would vanish in their own colour.
        assert_eq!(['•', '●'].map(|dot| view.to_ansi().matches(dot).count()), [3, 27]);
        assert_eq!(discs(&view).len(), 30);
    }
    let stacked = lamps(2).view.with_positions(&[(7, 7); 2]).unwrap();
    assert_eq!(discs(&stacked), [[32, 32, 16], [32, 32, 8]]);
}

#[test]
fn a_layout_with_no_leds_is_an_empty_picture() {
    for table in [&[][..], &[Rgb::GAP]] {
        let view = board(Layout::<Chip, Rgb, 2>::new(table, None).unwrap()).view;
        for view in [view.clone(), view.with_positions(&vec![(1, 1); table.len()]).unwrap()] {
            assert_eq!(view.to_string().trim(), "");
            assert_eq!(Recording::new(view).to_svg().matches("<circle").count(), 0);
        }
    }
}

/// In sRGB, half of the light is BCh, a quarter is 89h, and 1/255 is 0Dh.
#[test]
fn a_screen_gives_the_same_light_as_the_leds() {
    let mut pad = board(PAD);
    pad.show(&COLORS);
    let fills = |view: &View| {
        let svg = view.to_svg();
        Vec::from_iter(circles(&svg).iter().map(|led| attribute(led, "fill").unwrap().to_owned()))
    };
    assert_eq!(fills(&pad.view), ["#ffbc0d", "#898989", "#000000", "#0000ff"]);
    assert_eq!(
        pad.view.to_ansi().replace('\x1b', "^"),
        "^[48;2;16;16;16m ^[38;2;255;188;13m●   ^[38;2;137;137;137m● ^[0m\n\
         ^[48;2;16;16;16m ^[38;2;72;72;72m· ^[38;2;0;0;255m●   ^[0m\n"
    );

    pad.keys.set_global_current(128);
    pad.keys.flush().unwrap();
    assert_eq!(fills(&pad.view)[3], "#0000bc");
}
