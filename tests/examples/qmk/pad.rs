use is31fl::board::{Cs, Layout, Mono, Rgb, Sw};
use is31fl::{is31fl3737::Chip, layout};

/// The LEDs of the keyboard, in QMK's order.
#[rustfmt::skip]
pub const LAYOUT: Layout<Chip, Rgb, 2> = layout![
    // Top row,
    // from the left.
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(7)), // Esc
    Rgb::on_cs(0, Sw(4), Cs([1, 3, 2])), // Café
    // {0, SW9_CS9, SW8_CS9, SW7_CS9},
    Rgb::new(Mono::at(1, Sw(1), Cs(1)), Mono::at(1, Sw(12), Cs(12)), Mono::at(1, Sw(3), Cs(7))),
    Rgb::on_sw(1, Sw([4, 5, 6]), Cs(2)), // green:
    Rgb::GAP, // Esc again (the same as LED 0)
    Rgb::on_sw(1, Sw([7, 8, 9]), Cs(3)), // Enter
    // The end.
];

/// The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.
#[rustfmt::skip]
pub const POSITIONS: [(u8, u8); 6] = [
    (0, 0), (112, 0), (224, 0), (0, 64), (0, 0), (224, 64),
];

/// The index among those of each key's LED, by its row and column in the key matrix.
#[rustfmt::skip]
pub const KEY_LEDS: [[Option<u8>; 3]; 2] = [
    [Some(0), Some(1), Some(2)],
    [Some(3), None, Some(5)],
];

/// What each LED is for, as a sum: modifier 1, underglow 2, key light 4 and indicator 8.
#[rustfmt::skip]
pub const FLAGS: [u8; 6] = [
    4, 4, 4, 4, 4, 4,
];
