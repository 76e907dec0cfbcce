//! The IS31FL3196A.

mod bad_bus;
mod behaviour;
mod bytes;
mod colors;
mod recovery;

use is31fl::{
    is31fl3196a::{Address, Config, Is31fl3196a},
    sim::{Bus, SixChannel},
};

use super::mode::{self, Mode, new, run};
use crate::support::Rig;

type Leds = Is31fl3196a<Bus, Mode>;

fn unstarted() -> (Rig<SixChannel>, Leds) {
    let rig = Rig::six_channel();
    let leds = new!(Leds, rig.bus.clone(), Address::default());
    (rig, leds)
}

/// An initialized chip, with the traffic count at 0.
fn started() -> (Rig<SixChannel>, Leds) {
    let (rig, mut leds) = unstarted();
    run(leds.init(Config::default(), &mut rig.bus.clock())).unwrap();
    rig.bytes();
    (rig, leds)
}
