//! The keyboards whose panels are measured, for cycles and for wire bytes alike. Each has 96 RGB
//! keys in a scattered order.

use is31fl::{
    board::{Cs, Rgb, Sw},
    is31fl3731, is31fl3733, is31fl3741,
    matrix::{AnyMatrix, ExternalResistor},
};

/// How keys are fitted to one kind of chip.
pub trait Keyboard: AnyMatrix {
    const RESISTOR: ExternalResistor<Self> = ExternalResistor::ohms::<20_000>();
    /// Every picture here needs about half as much again.
    const MILLIAMPS_PER_CHIP: u32;

    /// With the highest global current.
    fn config() -> Self::Config;
}

impl Keyboard for is31fl3733::Chip {
    const MILLIAMPS_PER_CHIP: u32 = 200;

    fn config() -> Self::Config {
        is31fl3733::Config::new().with_global_current(255)
    }
}

impl Keyboard for is31fl3741::Chip {
    const MILLIAMPS_PER_CHIP: u32 = 225;

    fn config() -> Self::Config {
        is31fl3741::Config::new().with_global_current(255)
    }
}

impl Keyboard for is31fl3731::Chip {
    const MILLIAMPS_PER_CHIP: u32 = 200;

    fn config() -> Self::Config {
        is31fl3731::Config::new()
    }
}

/// Key `k` is at place `37k mod KEYS`. A chip of 16 CS pins has 48 keys, each on three SW pins. A
/// wider one has them all, each on three CS pins.
pub const fn table<C: AnyMatrix, const KEYS: usize>() -> [Rgb; KEYS] {
    let mut table = [Rgb::GAP; KEYS];
    let mut key = 0;
    while key < KEYS {
        let place = 37 * key % KEYS;
        table[key] = if C::CS_COUNT > 16 {
            let cs = (place % 13 * 3) as u8;
            Rgb::on_cs(0, Sw((place / 13) as u8 + 1), Cs([cs + 1, cs + 2, cs + 3]))
        } else {
            let (chip, place) = ((place / 48) as u8, (place % 48) as u8);
            let sw = place / 16 * 3;
            Rgb::on_sw(chip, Sw([sw + 1, sw + 2, sw + 3]), Cs(place % 16 + 1))
        };
        key += 1;
    }
    table
}

/// A pale rainbow. From one `step` to the next, half the channels get brighter and half darker.
pub fn rainbow<const KEYS: usize>(step: usize) -> [[u8; 3]; KEYS] {
    let wave = |phase: usize| 96 + (phase % 256).abs_diff(128) as u8;
    core::array::from_fn(|key| [0, 86, 170].map(|shift| wave(8 * key + shift + 5 * step)))
}
