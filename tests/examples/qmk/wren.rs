use is31fl::board::{Cs, Layout, Rgb, Sw};
use is31fl::{is31fl3731::Chip, layout};

/// The LEDs of the keyboard, in QMK's order.
#[rustfmt::skip]
pub const LAYOUT: Layout<Chip, Rgb, 1> = layout![
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(9)),
    Rgb::on_sw(0, Sw([4, 5, 6]), Cs(2)),
];

/// The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.
#[rustfmt::skip]
pub const POSITIONS: [(u8, u8); 2] = [
    (224, 0), (0, 64),
];

/// The index among those of each key's LED, by its row and column in the key matrix.
#[rustfmt::skip]
pub const KEY_LEDS: [[Option<u8>; 2]; 1] = [
    [None, Some(0)],
];

/// What each LED is for, as a sum: modifier 1, underglow 2, key light 4 and indicator 8.
#[rustfmt::skip]
pub const FLAGS: [u8; 2] = [
    4, 2,
];

use is31fl::Strap;
use is31fl::is31fl3731::{Address, Config};

/// The address of each chip, in the order in which a panel takes their drivers.
pub const ADDRESSES: [Address; 1] = [
    Address::new(Strap::Vcc), // 0x77
];

/// The global current at which full white is as bright as QMK's brightest white.
/// Give it to the panel's `set_global_current` after every `init`.
///
/// QMK has a maximum brightness of 150, which is a PWM of 69.
pub const MAX_GLOBAL_CURRENT: u8 = 69;

/// The settings that QMK gives the chips. They cannot hold [`MAX_GLOBAL_CURRENT`].
#[rustfmt::skip]
pub const CONFIG: Config = Config::new()
    .with_deghosting();
