use is31fl::board::{Cs, Layout, Mono, Rgb, Sw};
use is31fl::{is31fl3741::Chip, layout};

/// The LEDs of the keyboard, in QMK's order.
#[rustfmt::skip]
pub const LAYOUT: Layout<Chip, Rgb, 2> = layout![
    Rgb::on_cs(0, Sw(1), Cs([3, 2, 1])), // Esc
    Rgb::on_cs(1, Sw(9), Cs([39, 38, 37])), // Knob
    Rgb::single(Mono::at(1, Sw(2), Cs(7))), // Caps Lock, in white
];

/// The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.
#[rustfmt::skip]
pub const POSITIONS: [(u8, u8); 3] = [
    (0, 0), (224, 10), (12, 32),
];

/// The index among those of each key's LED, by its row and column in the key matrix.
#[rustfmt::skip]
pub const KEY_LEDS: [[Option<u8>; 1]; 1] = [
    [Some(0)],
];

/// What each LED is for, as a sum: modifier 1, underglow 2, key light 4 and indicator 8.
#[rustfmt::skip]
pub const FLAGS: [u8; 3] = [
    4, 4, 8,
];

use is31fl::Strap;
use is31fl::is31fl3741::{Address, Config, Resistor};

/// The address of each chip, in the order in which a panel takes their drivers.
pub const ADDRESSES: [Address; 2] = [
    Address::new(Strap::Vcc), // 0x33
    Address::new(Strap::Scl), // 0x31
];

/// The global current at which full white is as bright as QMK's brightest white.
/// Never set a higher one.
///
/// QMK has a maximum brightness of 255, which is a PWM of 255, at a global current of 70.
pub const MAX_GLOBAL_CURRENT: u8 = 70;

/// The settings that QMK gives the chips, but with [`MAX_GLOBAL_CURRENT`].
#[rustfmt::skip]
pub const CONFIG: Config = Config::new()
    .with_global_current(70)
    .with_sw_pull_down(Resistor::K4)
    .with_cs_pull_up(Resistor::K32)
    .with_pwm_frequency(is31fl::is31fl3741::PwmFrequency::Hz1800)
    .with_logic_levels(is31fl::scaling::LogicLevels::High);
