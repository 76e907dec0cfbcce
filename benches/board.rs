//! The board whose panel is measured, for cycles and for wire bytes alike: 48 RGB keys on each
//! IS31FL3733, in a scattered order.

use is31fl::{
    board::{Cs, Rgb, Sw},
    is31fl3733::ExternalResistor,
};

pub const KEYS_PER_CHIP: usize = 48;
pub const RESISTOR: ExternalResistor = ExternalResistor::ohms::<20_000>();
/// Every picture here needs about half as much again.
pub const MILLIAMPS_PER_CHIP: u32 = 200;

/// Key `k` is at place `37k mod KEYS`.
pub const fn table<const KEYS: usize>() -> [Rgb; KEYS] {
    let mut table = [Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)); KEYS];
    let mut key = 0;
    while key < KEYS {
        let place = 37 * key % KEYS;
        let (chip, place) = ((place / KEYS_PER_CHIP) as u8, (place % KEYS_PER_CHIP) as u8);
        let sw = place / 16 * 3;
        table[key] = Rgb::on_sw(chip, Sw([sw + 1, sw + 2, sw + 3]), Cs(place % 16 + 1));
        key += 1;
    }
    table
}

/// A pale rainbow. From one `step` to the next, half the channels get brighter and half darker.
pub fn rainbow<const KEYS: usize>(step: usize) -> [[u8; 3]; KEYS] {
    let wave = |phase: usize| 96 + (phase % 256).abs_diff(128) as u8;
    core::array::from_fn(|key| [0, 86, 170].map(|shift| wave(8 * key + shift + 5 * step)))
}
