//! The keyboards whose panels are measured, for cycles and for wire bytes alike. Each has 96 RGB
//! keys in a scattered order.

use is31fl::{
    board::{Cs, Rgb, Sw},
    is31fl3731, is31fl3733, is31fl3741, is31fl3743a, is31fl3746a,
    matrix::{AnyMatrix, ExternalResistor},
};

/// That of the panels which have one.
pub const WHITE_BALANCE: [u8; 3] = [255, 200, 180];

/// How keys are fitted to one kind of chip.
pub trait Keyboard: AnyMatrix {
    const RESISTOR: ExternalResistor<Self> = ExternalResistor::ohms::<20_000>();
    const KEYS_PER_CHIP: usize = 48;
    /// Every picture here needs about half as much again.
    const MILLIAMPS_PER_CHIP: u32;

    /// With the highest global current.
    fn config() -> Self::Config;
}

impl Keyboard for is31fl3733::Chip {
    const MILLIAMPS_PER_CHIP: u32 = 200;

    #[inline]
    fn config() -> Self::Config {
        is31fl3733::Config::new().with_global_current(255)
    }
}

impl Keyboard for is31fl3741::Chip {
    const KEYS_PER_CHIP: usize = 96;
    const MILLIAMPS_PER_CHIP: u32 = 225;

    #[inline]
    fn config() -> Self::Config {
        is31fl3741::Config::new().with_global_current(255)
    }
}

impl Keyboard for is31fl3743a::Chip {
    const MILLIAMPS_PER_CHIP: u32 = 90;

    #[inline]
    fn config() -> Self::Config {
        is31fl3743a::Config::new().with_global_current(255)
    }
}

impl Keyboard for is31fl3746a::Chip {
    const KEYS_PER_CHIP: usize = 24;
    const MILLIAMPS_PER_CHIP: u32 = 125;

    #[inline]
    fn config() -> Self::Config {
        is31fl3746a::Config::new().with_global_current(255)
    }
}

impl Keyboard for is31fl3731::Chip {
    const MILLIAMPS_PER_CHIP: u32 = 200;

    #[inline]
    fn config() -> Self::Config {
        is31fl3731::Config::new()
    }
}

/// Key `k` is at place `37k mod KEYS`. On a chip of 16 CS pins it takes three SW pins, and on a wider
/// one three CS pins.
pub const fn table<C: Keyboard, const KEYS: usize>() -> [Rgb; KEYS] {
    let mut table = [Rgb::GAP; KEYS];
    let mut key = 0;
    while key < KEYS {
        let place = 37 * key % KEYS;
        let (chip, place) = ((place / C::KEYS_PER_CHIP) as u8, (place % C::KEYS_PER_CHIP) as u8);
        table[key] = if C::CS_COUNT > 16 {
            let (sw, cs) = (place / (C::CS_COUNT / 3), place % (C::CS_COUNT / 3) * 3);
            Rgb::on_cs(chip, Sw(sw + 1), Cs([cs + 1, cs + 2, cs + 3]))
        } else {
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
