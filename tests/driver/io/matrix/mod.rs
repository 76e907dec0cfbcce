//! The matrix chips.

mod breath;
mod bytes;
mod cost;
mod drawing;
mod faults;
mod model;
mod power;
mod recovery;
mod slices;
mod supply;

use is31fl::{
    matrix::{AnyMatrix, Driver, Pinout},
    sim::Bus,
};

use super::mode::{self, Mode, new, run};
use crate::support::Rig;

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
