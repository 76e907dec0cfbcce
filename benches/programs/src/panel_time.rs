//! Cycles and RAM of a panel, from its colours to the last write.
//!
//! Several programs share the panels out, since each one more in a program changes what is inlined.

use core::hint::black_box;

use embassy_futures::block_on;
use is31fl::{
    Async, Blocking,
    board::{Layout, Panel, Rgb},
    gamma,
    matrix::{Driver, Pinout, Progress},
};

use crate::{
    Opaque,
    cases::keyboards::{self, Keyboard},
    measure, report,
};

type Keys<C, const CHIPS: usize, M> = Panel<C, Opaque, Rgb, CHIPS, M, <C as Pinout>::Kind>;

/// The calls that differ between blocking and async.
pub trait Mode: Sized {
    fn driver<C: Keyboard>() -> Driver<C, Opaque, Self, C::Kind>;
    fn init<C: Keyboard, const CHIPS: usize>(keys: &mut Keys<C, CHIPS, Self>) -> bool;
    fn flush<C: Keyboard, const CHIPS: usize>(keys: &mut Keys<C, CHIPS, Self>) -> bool;
    fn slice<C: Keyboard, const CHIPS: usize>(keys: &mut Keys<C, CHIPS, Self>) -> Option<Progress>;
}

macro_rules! mode {
    ($mode:ty, $new:ident, $($run:ident)?) => {
        impl Mode for $mode {
            fn driver<C: Keyboard>() -> Driver<C, Opaque, Self, C::Kind> {
                Driver::$new(Opaque, Default::default())
            }

            fn init<C: Keyboard, const CHIPS: usize>(keys: &mut Keys<C, CHIPS, Self>) -> bool {
                $($run)?(keys.init(C::config(), &mut Opaque)).is_ok()
            }

            #[inline(always)] // A program would make the call itself.
            fn flush<C: Keyboard, const CHIPS: usize>(keys: &mut Keys<C, CHIPS, Self>) -> bool {
                $($run)?(keys.flush()).is_ok()
            }

            #[inline(always)]
            fn slice<C: Keyboard, const CHIPS: usize>(keys: &mut Keys<C, CHIPS, Self>) -> Option<Progress> {
                $($run)?(keys.flush_slice(40)).ok()
            }
        }
    };
}

mode!(Blocking, new,);
mode!(Async, new_async, block_on);

/// The `subjects` name the panel without a power limit, and with one.
#[inline(never)]
pub fn every_case<C: Keyboard, const CHIPS: usize, const KEYS: usize, M: Mode>(
    subjects: [&str; 2],
    prepare: impl Fn(&mut Keys<C, CHIPS, M>),
) {
    let table = const { &keyboards::table::<C, KEYS>() };
    let [old, new] = [0, 1].map(keyboards::rainbow::<KEYS>);
    for (subject, limited) in subjects.into_iter().zip([false, true]) {
        let drivers = [(); CHIPS].map(|()| M::driver());
        let mut keys: Keys<C, CHIPS, M> = Panel::new(drivers, Layout::new(table, None).unwrap());
        if limited {
            keys.set_power_limit(C::RESISTOR, C::MILLIAMPS_PER_CHIP * CHIPS as u32);
        }
        prepare(&mut keys);
        assert!(M::init(&mut keys));
        report(subject, "RAM", size_of_val(&keys));

        let case =
            |keys: &mut Keys<C, CHIPS, M>, name, work: &dyn Fn(&mut Keys<C, CHIPS, M>) -> bool| {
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
                keys.set(black_box(40), [color; 3]).is_ok() && M::flush(keys)
            });
        }
        case(&mut keys, "`flush`, nothing set", &|keys| M::flush(keys));
        case(&mut keys, "`flush_slice`, nothing set", &|keys| M::slice(keys).is_some());
        case(&mut keys, "every key, in slices of 40", &|keys| {
            keys.set_colors(new.iter().copied());
            while !M::slice(keys).unwrap().is_done() {}
            true
        });

        // The emulator keeps the highest figure of a case.
        assert!(show(&mut keys, &old));
        keys.set_colors(new.iter().copied());
        let slice = black_box::<fn(&mut Keys<C, CHIPS, M>) -> Option<Progress>>(M::slice);
        while !measure(subject, "the slowest of those slices", || slice(&mut keys))
            .unwrap()
            .is_done()
        {}

        keys.set_gamma(Some(gamma::correct));
        case(&mut keys, "every key, with `gamma::correct`", &|keys| show(keys, &new));
    }
}

fn show<C: Keyboard, const CHIPS: usize, M: Mode>(
    keys: &mut Keys<C, CHIPS, M>,
    colors: &[[u8; 3]],
) -> bool {
    keys.set_colors(colors.iter().copied());
    M::flush(keys)
}
