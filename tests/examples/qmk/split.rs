use is31fl::board::{Cs, Layout, Mono, Sw};
use is31fl::{is31fl3731::Chip, layout};

/// The LEDs of the left half, in QMK's order.
#[rustfmt::skip]
pub const LEFT_LAYOUT: Layout<Chip, Mono, 2> = layout![
    Mono::at(0, Sw(1), Cs(1)),
    Mono::at(0, Sw(9), Cs(16)),
    Mono::at(1, Sw(3), Cs(7)),
];

/// The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.
#[rustfmt::skip]
pub const LEFT_POSITIONS: [(u8, u8); 3] = [
    (1, 2), (3, 4), (5, 6),
];

/// The index among those of each key's LED, by its row and column in the key matrix.
#[rustfmt::skip]
pub const LEFT_KEY_LEDS: [[Option<u8>; 2]; 2] = [
    [Some(1), Some(0)],
    [None, None],
];

/// What each LED is for, as a sum: modifier 1, underglow 2, key light 4 and indicator 8.
#[rustfmt::skip]
pub const LEFT_FLAGS: [u8; 3] = [
    4, 1, 2,
];

/// The LEDs of the right half, in QMK's order.
#[rustfmt::skip]
pub const RIGHT_LAYOUT: Layout<Chip, Mono, 1> = layout![
    // The right half.
    Mono::at(0, Sw(1), Cs(1)),
    Mono::at(0, Sw(9), Cs(16)),
];

/// The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.
#[rustfmt::skip]
pub const RIGHT_POSITIONS: [(u8, u8); 2] = [
    (7, 8), (9, 10),
];

/// The index among those of each key's LED, by its row and column in the key matrix.
#[rustfmt::skip]
pub const RIGHT_KEY_LEDS: [[Option<u8>; 2]; 2] = [
    [None, None],
    [Some(1), None],
];

/// What each LED is for, as a sum: modifier 1, underglow 2, key light 4 and indicator 8.
#[rustfmt::skip]
pub const RIGHT_FLAGS: [u8; 2] = [
    2, 8,
];
