//! Cycles and RAM of a panel, from its colours to the last write. It runs on the emulator.

#![no_std]
#![no_main]

#[path = "../../../board.rs"]
mod board;

use core::hint::black_box;

use bench_programs::{Opaque, finish, measure, report};
use is31fl::{
    board::{Layout, Panel, Rgb},
    gamma,
    is31fl3733::{Address, Chip, Config, Is31fl3733},
};

type Keys<const CHIPS: usize> = Panel<Chip, Opaque, Rgb, CHIPS>;

#[cortex_m_rt::entry]
fn main() -> ! {
    static TWO: [Rgb; 96] = board::table();
    static THIRTY_TWO: [Rgb; 1536] = board::table();
    every_case::<2, 96>(["2 chips", "2 chips, limited"], &TWO);
    every_case::<32, 1536>(["32 chips", "32 chips, limited"], &THIRTY_TWO);
    report("is31fl", "panel RAM", size_of::<Keys<2>>());
    finish()
}

#[inline(never)]
fn every_case<const CHIPS: usize, const KEYS: usize>(subjects: [&str; 2], table: &'static [Rgb]) {
    let [old, new] = [0, 1].map(board::rainbow::<KEYS>);
    for (subject, limited) in subjects.into_iter().zip([false, true]) {
        let drivers = [(); CHIPS].map(|()| Is31fl3733::new(Opaque, Address::default()));
        let mut keys = Panel::new(drivers, Layout::new(table, None).unwrap());
        if limited {
            keys.set_power_limit(board::RESISTOR, board::MILLIAMPS_PER_CHIP * CHIPS as u32);
        }
        assert!(keys.init(Config::new().with_global_current(255), &mut Opaque).is_ok());

        let case = |keys: &mut Keys<CHIPS>, name, work: &dyn Fn(&mut Keys<CHIPS>) -> bool| {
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

fn show<const CHIPS: usize>(keys: &mut Keys<CHIPS>, colors: &[[u8; 3]]) -> bool {
    keys.set_colors(colors.iter().copied());
    keys.flush().is_ok()
}
