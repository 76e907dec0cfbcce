//! What a view reads from its chips.

use is31fl::{
    board::{ColorOrder, Grid, Layout, Mono, Panel},
    is31fl3196a, is31fl3731,
    is31fl3737::ExternalResistor,
    layout,
    matrix::{AnyMatrix, Driver, LedMode, Pattern, PatternSlot, RampTime},
    sim::{Bus, Defect, Matrix, Model, SixChannel, View},
};

use super::{KEYS_96, PAD, board};
use crate::support::millis;

fn colors(view: &View) -> [Option<[u8; 3]>; 7] {
    std::array::from_fn(|index| view.color(index))
}

#[test]
fn each_index_has_the_colour_of_its_channels_once_the_chips_have_it() {
    let mut pad = board(PAD);
    pad.keys.set_colors([[1, 2, 3], [9; 3], [40; 3], [4, 5, 6], [7, 8, 9], [9; 3]]);
    assert_eq!(pad.view.color(0), Some([0; 3]));
    pad.keys.flush().unwrap();
    assert_eq!(
        colors(&pad.view),
        [Some([1, 2, 3]), None, Some([40; 3]), Some([4, 5, 6]), Some([7, 8, 9]), None, None]
    );
    assert_eq!([1, 6, usize::MAX].map(|index| pad.view.light(index)), [None; 3]);
}

#[test]
fn light_has_the_global_current_and_the_power_limit_and_colour_does_not() {
    let mut board = board(KEYS_96);
    board.keys.set_global_current(51);
    board.show(&[[255, 0, 255]; 96]);
    assert_eq!(board.view.light(95), Some([0.2, 0.0, 0.2]));

    // 192 channels of 42 mA, each lit for 1/12.75 of the time, would draw 632 mA.
    board.keys.set_power_limit(ExternalResistor::ohms::<20_000>(), 64);
    board.keys.flush().unwrap();
    assert!((0.095..0.102).contains(&board.view.light(95).unwrap()[0]));
    assert_eq!(board.view.color(95), Some([255, 0, 255]));
}

#[test]
fn a_broken_led_a_dead_chip_and_a_shutdown_appear() {
    let mut pad = board(PAD);
    pad.show(&[[9; 3]; 6]);
    pad.chips[0].set_defect(1, 7, Some(Defect::Open)).unwrap();
    assert_eq!(pad.view.color(0), Some([9, 0, 9]));
    pad.chips[1].power_cycle();
    assert_eq!(colors(&pad.view)[2..5], [Some([0; 3]), Some([0; 3]), Some([9, 0, 9])]);
    pad.keys.shutdown().unwrap();
    assert_eq!(pad.view.light(0), Some([0.0; 3]));
}

#[test]
fn a_breath_appears_as_time_passes() {
    let mut pad = board(PAD);
    let rise = RampTime::nearest(millis(840), pad.keys.timebase());
    pad.keys.set_pattern(PatternSlot::ALL[0], Pattern { rise, ..Pattern::DEFAULT }).unwrap();
    pad.keys.set_mode(2, LedMode::Breath(PatternSlot::ALL[0])).unwrap();
    pad.keys.start_breathing().unwrap();
    assert_eq!(pad.view.color(2), Some([0; 3]));
    pad.bus.clock().advance(millis(840));
    assert!(pad.view.color(2).unwrap()[0] > 245);
}

#[test]
fn a_movie_appears_as_time_passes() {
    use is31fl3731::{Chip, Frame, Is31fl3731, Movie};
    const ALL: Layout<Chip, Mono, 1> = layout!(grid: Grid::mono::<Chip>());

    let bus = Bus::new();
    let view = View::new(ALL, &[Matrix::attach(&bus, Model::Is31fl3731, 0x74).unwrap()]).unwrap();
    let mut leds = Is31fl3731::new(bus.clone(), Default::default());
    leds.init(Default::default(), &mut bus.clock()).unwrap();
    let frames = Vec::from([10, 20].map(|value| Frame::from_fn(|_| value))).leak();
    leds.set_movie(Some(Movie::timed(frames, millis(110), None).unwrap()));
    leds.flush().unwrap();
    assert_eq!(view.color(143), Some([10; 3]));
    bus.clock().advance(millis(110));
    assert_eq!(view.color(143), Some([20; 3]));
}

on_every_matrix!(the_last_led_of_a_chip_can_be_seen);
fn the_last_led_of_a_chip_can_be_seen<C: AnyMatrix>() {
    use is31fl::board::{Cs, Sw};

    let table = Vec::from([Mono::at(0, Sw(C::SW_COUNT), Cs(C::CS_COUNT))]).leak();
    let layout = Layout::<C, Mono, 1>::new(table, None).unwrap();
    let (bus, address) = (Bus::new(), is31fl::address::Address::default());
    let chip = Matrix::attach(&bus, C::PART.parse().unwrap(), address).unwrap();
    let mut panel = Panel::new([Driver::<C, _, _, _>::new(bus.clone(), address)], layout);
    panel.init(Default::default(), &mut bus.clock()).unwrap();
    panel.fill(200);
    panel.flush().unwrap();
    assert_eq!(View::new(layout, &[chip]).unwrap().to_string(), "c8\n");
}

#[test]
fn the_six_channel_chip_has_two_leds_in_any_colour_order() {
    use ColorOrder::*;
    use is31fl3196a::{Config, Current, Group, Is31fl3196a};

    let bus = Bus::new();
    let chip = SixChannel::attach(&bus, 0x64).unwrap();
    let mut leds = Is31fl3196a::new(bus.clone(), Default::default());
    leds.init(Config::new().with_current(Current::Ma10), &mut bus.clock()).unwrap();
    leds.set_color(Group::Rgb1, [255, 0, 100]);
    leds.set_color(Group::Rgb2, [1, 2, 3]);
    leds.flush().unwrap();
    assert_eq!(chip.to_string(), "# . + - - -\n");

    for (order, second) in [
        (Rgb, "010203"),
        (Rbg, "010302"),
        (Grb, "020103"),
        (Gbr, "030102"),
        (Brg, "020301"),
        (Bgr, "030201"),
    ] {
        let view = View::from_six_channel(&chip, [Rgb, order]);
        assert_eq!(view.to_string(), format!("ff0064 {second}\n"));
        assert_eq!(view.light(0).unwrap()[..2], [0.25, 0.0]);
    }
}

#[test]
fn what_does_not_fit_the_layout_is_named() {
    let pad = board(PAD);
    let [left, right] = pad.chips;
    let other = Matrix::attach(&pad.bus, Model::Is31fl3737b, 0x55).unwrap();
    let error = |chips: &[Matrix]| View::new(PAD, chips).unwrap_err().to_string();
    assert_eq!(error(&[]), "too few chips: the layout needs 2, and got 0");
    assert_eq!(
        error(&[left.clone(), other.clone()]),
        "chip 1 is an IS31FL3737B, but the layout is for the IS31FL3737"
    );
    for count in [4, 7] {
        let view = View::new(PAD, &[left.clone(), right.clone(), other.clone()]).unwrap();
        assert_eq!(
            view.with_positions(&vec![(0, 0); count]).unwrap_err().to_string(),
            format!(
                "wrong number of positions: the layout needs 6, one for each LED or gap, and got \
                 {count}"
            )
        );
    }
}
