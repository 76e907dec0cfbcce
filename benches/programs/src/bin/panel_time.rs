//! Cycles and RAM of a panel, from its colours to the last write. It runs on the emulator.

#![no_std]
#![no_main]

#[path = "../../../board.rs"]
mod board;

use core::hint::black_box;

use bench_programs::{Opaque, finish, measure, report};
use board::Keyboard;
use is31fl::{
    Blocking,
    board::{Layout, Panel, Rgb},
    gamma, is31fl3731, is31fl3733, is31fl3741,
    matrix::{Driver, Pinout},
};

type Keys<C, const CHIPS: usize> = Panel<C, Opaque, Rgb, CHIPS, Blocking, <C as Pinout>::Kind>;

#[cortex_m_rt::entry]
fn main() -> ! {
    every_case::<is31fl3733::Chip, 2, 96>(["3733", "3733, limited"]);
    every_case::<is31fl3741::Chip, 1, 96>(["3741", "3741, limited"]);
    every_case::<is31fl3731::Chip, 2, 96>(["3731", "3731, limited"]);
    every_case::<is31fl3733::Chip, 32, 1536>(["32 chips", "32 chips, limited"]);
    finish()
}

#[inline(never)]
fn every_case<C: Keyboard, const CHIPS: usize, const KEYS: usize>(subjects: [&str; 2]) {
    let table = const { &board::table::<C, KEYS>() };
    let [old, new] = [0, 1].map(board::rainbow::<KEYS>);
    for (subject, limited) in subjects.into_iter().zip([false, true]) {
        let drivers = [(); CHIPS].map(|()| Driver::new(Opaque, Default::default()));
        let mut keys: Keys<C, CHIPS> = Panel::new(drivers, Layout::new(table, None).unwrap());
        if limited {
            keys.set_power_limit(C::RESISTOR, C::MILLIAMPS_PER_CHIP * CHIPS as u32);
        }
        assert!(keys.init(C::config(), &mut Opaque).is_ok());
        report(subject, "RAM", size_of_val(&keys));

        let case = |keys: &mut Keys<C, CHIPS>, name, work: &dyn Fn(&mut Keys<C, CHIPS>) -> bool| {
            assert!(show(keys, &old));
            // Hidden behind a pointer, no part of the work can move out from between the markers.
            let work = black_box(work);
            assert!(measure(subject, name, || work(keys)));
            assert!(!keys.needs_flush());
        };
        case(&mut keys, "every key changes", &|keys| show(keys, &new));
        case(&mut keys, "the same picture again", &|keys| show(keys, &old));
        for (name, color) in [("one key gets brighter", 255), ("one key gets darker", 0)] {
            case(&mut keys, name, &|keys| {
                keys.set(black_box(40), [color; 3]).is_ok() && keys.flush().is_ok()
            });
        }
        case(&mut keys, "`flush`, nothing set", &|keys| keys.flush().is_ok());
        case(&mut keys, "`flush_slice`, nothing set", &|keys| keys.flush_slice(40).is_ok());
        case(&mut keys, "every key, in slices of 40", &|keys| {
            keys.set_colors(new.iter().copied());
            while !keys.flush_slice(40).unwrap().is_done() {}
            true
        });
        keys.set_gamma(Some(gamma::correct));
        case(&mut keys, "every key, with `gamma::correct`", &|keys| show(keys, &new));
    }
}

fn show<C: Keyboard, const CHIPS: usize>(keys: &mut Keys<C, CHIPS>, colors: &[[u8; 3]]) -> bool {
    keys.set_colors(colors.iter().copied());
    keys.flush().is_ok()
}
