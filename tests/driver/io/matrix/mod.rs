//! The matrix chips.

mod breath;
mod bytes;
mod cost;
mod drawing;
mod errors;
mod faults;
mod model;
mod noise;
mod power;
mod recovery;
mod registers;
mod slices;
mod supply;

use std::fmt::Debug;

use is31fl::{
    matrix::{AnyMatrix, Driver, Pinout},
    sim::Bus,
};

use super::mode::{self, CUTS, Mode, new, run};
use crate::support::{Cut, Rig, busy_frame, sweep};

pub(super) type Leds<C> = Driver<C, Bus, Mode, <C as Pinout>::Kind>;

pub(super) fn unstarted<C: AnyMatrix>() -> (Rig, Leds<C>) {
    let rig = Rig::new::<C>();
    let leds = new!(Leds<C>, rig.bus.clone(), Default::default());
    (rig, leds)
}

/// An initialized chip, with the traffic count at 0.
pub(super) fn started<C: AnyMatrix>() -> (Rig, Leds<C>) {
    let (rig, mut leds) = unstarted();
    run(leds.init(Default::default(), &mut rig.bus.clock())).unwrap();
    rig.bytes();
    (rig, leds)
}

/// A chip that shows `busy_frame(0)`, with its last PWM page selected and the traffic count at 0.
pub(super) fn showing<C: AnyMatrix>() -> (Rig, Leds<C>) {
    let (rig, mut leds) = started();
    leds.set_frame(&busy_frame(0));
    run(leds.flush()).unwrap();
    rig.bytes();
    (rig, leds)
}

/// Checks that a flush after `verb`, wherever that was cut, leaves what the whole verb leaves, as
/// far as `look` can tell.
pub(super) fn assert_a_flush_finishes<C: AnyMatrix, T: Debug + PartialEq>(
    prepare: fn(&Rig, &mut Leds<C>),
    verb: fn(&Rig, &mut Leds<C>, Cut) -> bool,
    look: fn(&Rig) -> T,
) {
    let outcome = |cut| {
        let (rig, mut leds) = showing::<C>();
        prepare(&rig, &mut leds);
        let was_cut = verb(&rig, &mut leds, cut);
        run(leds.flush()).unwrap();
        (was_cut, look(&rig))
    };
    let (_, whole) = outcome(Cut::error(usize::MAX));
    sweep(CUTS, |cut| {
        let (was_cut, left) = outcome(cut);
        assert_eq!(left, whole, "{cut:?}");
        was_cut
    });
}
