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
    matrix::{Config, Driver, MatrixChip},
    sim::Bus,
};

use super::mode::{self, Mode, new, run};
use crate::support::Rig;

type Leds<C> = Driver<C, Bus, Mode>;

fn unstarted<C: MatrixChip>() -> (Rig, Leds<C>) {
    let rig = Rig::new::<C>();
    let leds = new!(Leds<C>, rig.bus.clone(), Default::default());
    (rig, leds)
}

/// An initialized chip, with the traffic count at 0.
fn started<C: MatrixChip>() -> (Rig, Leds<C>) {
    let (rig, mut leds) = unstarted();
    run(leds.init(Config::default(), &mut rig.bus.clock())).unwrap();
    rig.bytes();
    (rig, leds)
}
