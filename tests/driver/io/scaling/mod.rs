//! What only the scaling chips do. `matrix` has what they share with the others.

mod behaviour;
mod bytes;
mod cost;
mod faults;
mod panel;
mod panel_settings;
mod recovery;

use is31fl::scaling::ScalingChip;

use super::{
    matrix::{Leds, assert_a_flush_finishes, showing, started, unstarted},
    mode,
};
use crate::support::{Rig, configuration};

/// Every register that a driver writes.
fn registers<C: ScalingChip>(rig: &Rig) -> Vec<u8> {
    let mut ranges = match C::PART {
        "IS31FL3741" => {
            let grids =
                [0, 2].into_iter().flat_map(|page| [(page, 0..=0xB3), (page + 1, 0..=0xAA)]);
            grids.chain([(4, 0x36..=0x36), (4, 0xF0..=0xF0)]).collect()
        }
        "IS31FL3743A" => vec![(0, 1..=0xC6), (1, 1..=0xC6), (2, 0x24..=0x25)],
        _ => vec![(0, 1..=0x48), (1, 1..=0x48), (1, 0x5F..=0x60), (1, 0xE2..=0xE2)],
    };
    let (page, first) = configuration::<C>();
    ranges.push((page, first..=first + 2));
    let registers = ranges.into_iter().flat_map(|(page, range)| range.map(move |at| (page, at)));
    registers.map(|(page, at)| rig.chip.register(page, at).unwrap()).collect()
}
