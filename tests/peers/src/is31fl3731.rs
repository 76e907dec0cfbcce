//! The crate `is31fl3731`.
//!
//! Where the two differ, the makers' own Python libraries agree with our layouts.

use ::is31fl3731::{IS31FL3731, devices::*};
use is31fl::{
    board::{Layout, LedKind, Mono, Rgb, products},
    is31fl3731::{Address, Chip, Config, Is31fl3731, Panel},
    sim::{Bus, Matrix, Model, Rule},
};

use crate::{board, broken_rules, old_hal::Old};

type Peer = IS31FL3731<Old<Bus>>;

/// The columns and rows of the pixels that `draw` shows on other LEDs than `layout` does, and the
/// rules that it breaks.
fn differences<K: LedKind, P>(
    layout: Layout<Chip, K, 1>,
    color: K::Color,
    configure: fn(Old<Bus>) -> P,
    device: fn(&mut P) -> &mut Peer,
    draw: fn(&mut P, u8, u8),
) -> (Vec<(usize, usize)>, Vec<Rule>) {
    let (our_bus, our_chip) = board(Model::Is31fl3731, 0x74);
    let mut panel = Panel::new([Is31fl3731::new(our_bus.clone(), Address::default())], layout);
    panel.init(Config::default(), &mut our_bus.clock()).unwrap();

    let bus = Bus::new();
    let mut peer = configure(Old(bus.clone()));
    let chip = Matrix::attach(&bus, Model::Is31fl3731, device(&mut peer).address).unwrap();

    let differs = |&index: &usize| {
        let (x, y) = layout.position(index).unwrap();
        panel.fill(K::Color::default());
        panel.set(index, color).unwrap();
        panel.flush().unwrap();
        assert_eq!(our_chip.lit().len(), layout.channels(index).unwrap().count());
        // Each time, since its stray writes can switch LEDs off.
        device(&mut peer).setup(&mut Old(bus.clock())).unwrap();
        draw(&mut peer, x as u8, y as u8);
        chip.picture() != our_chip.picture()
    };
    let different = (0..layout.led_count()).filter(differs);
    (different.filter_map(|index| layout.position(index)).collect(), broken_rules(&bus))
}

fn of_mono(
    layout: Layout<Chip, Mono, 1>,
    configure: fn(Old<Bus>) -> Peer,
) -> (Vec<(usize, usize)>, Vec<Rule>) {
    let peer = configure(Old(Bus::new()));
    assert_eq!(layout.size(), (peer.width.into(), peer.height.into()));
    differences(
        layout,
        9,
        configure,
        |peer| peer,
        |peer, x, y| {
            peer.pixel(x, y, 9).unwrap();
        },
    )
}

const COLOR: <Rgb as LedKind>::Color = [10, 20, 30];

#[test]
fn every_pixel_of_three_single_colour_boards_is_the_same_led() {
    let none = (vec![], vec![]);
    assert_eq!(of_mono(products::ADAFRUIT_16X9, ::is31fl3731::devices::Matrix::configure), none);
    assert_eq!(of_mono(products::ADAFRUIT_BONNET, CharlieBonnet::configure), none);
    assert_eq!(of_mono(products::PIMORONI_SCROLL_PHAT_HD, ScrollPhatHD::configure), none);
}

/// It has `x - 15` for `15 - x`, and so writes to other registers.
#[test]
fn its_charliewing_has_the_right_half_wrong() {
    let (pixels, _) = of_mono(products::ADAFRUIT_CHARLIEWING, CharlieWing::configure);
    let right_half: Vec<_> = (0..7).flat_map(|y| (8..15).map(move |x| (x, y))).collect();
    assert_eq!(pixels, right_half);
    let ours = |x, y| {
        let layout = products::ADAFRUIT_CHARLIEWING;
        layout
            .channels(layout.index_at(x, y).unwrap())
            .unwrap()
            .map(|(_, led)| (led.sw(), led.cs()))
            .next()
    };
    assert_eq!([ours(8, 0), ours(14, 6)], [Some((8, 9)), Some((2, 15))]);
}

#[test]
fn every_colour_of_the_keybow_and_the_5x5_is_the_same_led() {
    let keybow = |i2c| Keybow2040 { device: Keybow2040::configure(i2c) };
    let keybow = differences(
        products::PIMORONI_KEYBOW_2040,
        COLOR,
        keybow,
        |peer| &mut peer.device,
        |peer, x, y| {
            let [red, green, blue] = COLOR;
            // Its keypad is a quarter turn from the maker's, which has the USB socket at the top.
            peer.pixel_rgb(3 - y, x, red, green, blue).unwrap();
        },
    );
    let square = differences(
        products::PIMORONI_RGB_5X5,
        COLOR,
        RGBMatrix5x5::configure,
        |peer| &mut peer.device,
        |peer, x, y| {
            let [red, green, blue] = COLOR;
            peer.pixel_rgb(x, y, red, green, blue).unwrap();
        },
    );
    assert_eq!([keybow, square], [(vec![], vec![]), (vec![], vec![])]);
}

/// The blue of LEDs 11 to 13 and the red of LED 21. Its own 5 x 5, which has the same wiring, has
/// them where we do.
#[test]
fn its_led_shim_has_four_channels_wrong() {
    let (pixels, rules) = differences(
        products::PIMORONI_LED_SHIM,
        COLOR,
        LEDShim::configure,
        |peer| &mut peer.device,
        |peer, x, _| {
            let [red, green, blue] = COLOR;
            peer.pixel_rgb(x, red, green, blue).unwrap();
        },
    );
    assert_eq!((pixels, rules), (vec![(11, 0), (12, 0), (13, 0), (21, 0)], vec![]));
}
