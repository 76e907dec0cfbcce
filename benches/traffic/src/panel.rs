//! The wire bytes of a panel.

use is31fl::{
    address::Address,
    board::{Layout, Panel},
    matrix::Driver,
    sim::{Bus, Matrix},
};

use crate::cases::keyboards::{self, Keyboard};

pub fn print_cases<C: Keyboard, const CHIPS: usize>(subject: &str, balance: Option<[u8; 3]>) {
    print_cases_of::<C, CHIPS>(subject, balance, false);
    print_cases_of::<C, CHIPS>(&format!("{subject}, limited"), balance, true);
}

fn print_cases_of<C: Keyboard, const CHIPS: usize>(
    subject: &str,
    balance: Option<[u8; 3]>,
    limited: bool,
) {
    let (bus, table) = (Bus::new(), const { &keyboards::table::<C, 96>() });
    let layout = Layout::<C, _, CHIPS>::new(table, None).unwrap();
    let addresses = std::array::from_fn(|chip| Address::all().nth(chip).unwrap());
    let chips = addresses.map(|at| Matrix::attach(&bus, C::PART.parse().unwrap(), at).unwrap());
    let mut keys = Panel::new(addresses.map(|at| Driver::new(bus.clone(), at)), layout);
    if limited {
        keys.set_power_limit(C::RESISTOR, CHIPS as u32 * C::MILLIAMPS_PER_CHIP);
    }
    balance.into_iter().for_each(|scales| keys.set_white_balance(scales));
    keys.init(C::config(), &mut bus.clock()).unwrap();

    let [old, new] = [0, 1].map(keyboards::rainbow::<96>);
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
            // With no global current, the panel scales the PWM values.
            let scale = if C::PART == "IS31FL3731" { keys.effective_global_current() } else { 255 };
            let color = color.map(|value| (u16::from(value) * u16::from(scale)).div_ceil(256));
            let balanced = |(value, scale): (u16, u8)| Ok((value * u16::from(scale) / 255) as u8);
            let color = color.into_iter().zip(balance.unwrap_or([255; 3])).map(balanced);
            assert!(shown.eq(color), "{subject} shows a wrong picture");
        }
        assert_eq!(
            keys.effective_global_current() < 255,
            limited,
            "{subject}: the limit must bind"
        );
        println!("{subject}\t{case}\t{}", bus.take_traffic().bytes);
    }
}
