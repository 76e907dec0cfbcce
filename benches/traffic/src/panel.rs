//! The wire bytes of a panel.

use is31fl::{
    board::{Layout, Panel, Rgb},
    is31fl3733::{Address, Config, Is31fl3733},
    sim::{Bus, Matrix, Model},
};

use crate::board;

static TABLE: [Rgb; 96] = board::table();

pub fn print_cases(subject: &str, limited: bool) {
    let (bus, layout) = (Bus::new(), Layout::new(&TABLE, None).unwrap());
    let addresses = [0x50, 0x51].map(|address| Address::from_7bit(address).unwrap());
    let chips = addresses.map(|address| Matrix::attach(&bus, Model::Is31fl3733, address).unwrap());
    let mut keys = Panel::new(addresses.map(|at| Is31fl3733::new(bus.clone(), at)), layout);
    if limited {
        keys.set_power_limit(board::RESISTOR, 2 * board::MILLIAMPS_PER_CHIP);
    }
    keys.init(Config::new().with_global_current(255), &mut bus.clock()).unwrap();

    let [old, new] = [0, 1].map(board::rainbow::<96>);
    let mut one_key = old;
    one_key[40] = [255; 3];
    for (case, picture, budget) in [
        ("every key changes", new, None),
        ("the same picture again", old, None),
        ("one key", one_key, None),
        ("every key, in slices of 40", new, Some(40)),
    ] {
        keys.set_colors(old);
        keys.flush().unwrap();
        bus.take_traffic();
        keys.set_colors(picture);
        match budget {
            Some(budget) => while !keys.flush_slice(budget).unwrap().is_done() {},
            None => keys.flush().unwrap(),
        }
        for (index, color) in picture.into_iter().enumerate() {
            let channels = layout.channels(index).unwrap();
            let shown =
                channels.map(|(chip, led)| chips[usize::from(chip)].brightness(led.sw(), led.cs()));
            assert!(shown.eq(color.map(Ok)), "{subject} shows a wrong picture");
        }
        println!("{subject}\t{case}\t{}", bus.take_traffic().bytes);
    }
}
