use is31fl::board::{Cs, Layout, Mono, Rgb, Sw};
use is31fl::{is31fl3737::Chip, layout};

/// The LEDs of the keyboard, in QMK's order.
#[rustfmt::skip]
pub const LAYOUT: Layout<Chip, Rgb, 2> = layout![
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(9)), // Esc
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(10)), // F1
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(2)), // F2
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(6)), // F3
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(4)), // F4
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(5)), // F5
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(11)), // F6
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(12)), // F7
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(7)), // F8
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(12)), // F9
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(5)), // F10
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(1)), // F11
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(4)), // F12
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(4)), // Print
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(2)), // Scroll
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(8)), // Pause
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(7)), // Grave
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(12)), // 1
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(2)), // 2
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(8)), // 3
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(9)), // 4
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(2)), // 5
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(3)), // 6
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(6)), // 7
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(11)), // 8
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(4)), // 9
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(9)), // 0
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(6)), // Minus
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(10)), // Equals
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(12)), // Backspace
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(8)), // Insert
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(4)), // Home
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(2)), // PageUp
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(4)), // Tab
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(3)), // Q
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(9)), // W
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(8)), // E
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(7)), // R
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(6)), // T
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(12)), // Y
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(2)), // U
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(6)), // I
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(11)), // O
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(1)), // P
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(8)), // LeftBracket
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(3)), // RightBracket
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(7)), // Backslash
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(10)), // Delete
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(5)), // End
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(6)), // PageDown
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(7)), // Caps
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(3)), // A
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(6)), // S
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(12)), // D
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(10)), // F
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(1)), // G
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(10)), // H
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(1)), // J
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(11)), // K
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(3)), // L
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(10)), // Semicolon
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(7)), // Quote
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(7)), // Enter
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(8)), // LeftShift
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(11)), // Z
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), // X
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(9)), // C
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(5)), // V
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(7)), // B
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(5)), // N
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(5)), // M
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(6)), // Comma
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(1)), // Period
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(3)), // Slash
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(9)), // RightShift
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(3)), // Up
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(1)), // LeftCtrl
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(8)), // LeftGui
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(5)), // LeftAlt
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(12)), // Space
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(11)), // RightAlt
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(1)), // RightGui
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(2)), // Menu
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(2)), // RightCtrl
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(9)), // Left
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(10)), // Down
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(12)), // Right
    Rgb::single(Mono::at(0, Sw(1), Cs(11))), // the Caps Lock light
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(3)), // underglow
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(4)), // underglow
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(10)), // underglow
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(9)), // underglow
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(5)), // underglow
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(8)), // underglow
];

/// The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.
#[rustfmt::skip]
pub const POSITIONS: [(u8, u8); 94] = [
    (0, 0), (26, 0), (39, 0), (52, 0), (65, 0), (84, 0), (97, 0), (110, 0),
    (123, 0), (143, 0), (156, 0), (169, 0), (182, 0), (198, 0), (211, 0), (224, 0),
    (0, 10), (13, 10), (26, 10), (39, 10), (52, 10), (65, 10), (78, 10), (91, 10),
    (104, 10), (117, 10), (130, 10), (143, 10), (156, 10), (175, 10), (198, 10), (211, 10),
    (224, 10), (3, 21), (19, 21), (32, 21), (45, 21), (58, 21), (71, 21), (84, 21),
    (97, 21), (110, 21), (123, 21), (136, 21), (149, 21), (162, 21), (179, 21), (198, 21),
    (211, 21), (224, 21), (5, 31), (23, 31), (36, 31), (49, 31), (62, 31), (75, 31),
    (88, 31), (101, 31), (114, 31), (127, 31), (140, 31), (153, 31), (174, 31), (8, 42),
    (29, 42), (42, 42), (55, 42), (68, 42), (81, 42), (94, 42), (107, 42), (120, 42),
    (133, 42), (146, 42), (170, 42), (211, 42), (2, 52), (18, 52), (34, 52), (83, 52),
    (131, 52), (148, 52), (164, 52), (180, 52), (198, 52), (211, 52), (224, 52), (211, 31),
    (12, 64), (52, 64), (92, 64), (132, 64), (172, 64), (212, 64),
];

/// The index among those of each key's LED, by its row and column in the key matrix.
#[rustfmt::skip]
pub const KEY_LEDS: [[Option<u8>; 17]; 6] = [
    [Some(0), None, Some(1), Some(2), Some(3), Some(4), Some(5), Some(6), Some(7), Some(8), Some(9), Some(10), Some(11), Some(12), Some(13), Some(14), Some(15)],
    [Some(16), Some(17), Some(18), Some(19), Some(20), Some(21), Some(22), Some(23), Some(24), Some(25), Some(26), Some(27), Some(28), Some(29), Some(30), Some(31), Some(32)],
    [Some(33), Some(34), Some(35), Some(36), Some(37), Some(38), Some(39), Some(40), Some(41), Some(42), Some(43), Some(44), Some(45), Some(46), Some(47), Some(48), Some(49)],
    [Some(50), Some(51), Some(52), Some(53), Some(54), Some(55), Some(56), Some(57), Some(58), Some(59), Some(60), Some(61), None, Some(62), None, None, None],
    [Some(63), None, Some(64), Some(65), Some(66), Some(67), Some(68), Some(69), Some(70), Some(71), Some(72), Some(73), None, Some(74), None, Some(75), None],
    [Some(76), Some(77), Some(78), None, None, None, Some(79), None, None, None, Some(80), Some(81), Some(82), Some(83), Some(84), Some(85), Some(86)],
];

/// What each LED is for, as a sum: modifier 1, underglow 2, key light 4 and indicator 8.
#[rustfmt::skip]
pub const FLAGS: [u8; 94] = [
    1, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
    4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 1, 4, 4,
    4, 1, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
    4, 4, 1, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 1, 1,
    4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 1, 4, 1, 1, 1, 4,
    1, 1, 1, 1, 4, 4, 4, 8, 2, 2, 2, 2, 2, 2,
];

use is31fl::Strap;
use is31fl::is31fl3737::{Address, Config, Resistor};

/// The address of each chip, in the order in which a panel takes their drivers.
pub const ADDRESSES: [Address; 2] = [
    Address::new(Strap::Gnd), // 0x50
    Address::new(Strap::Vcc), // 0x5f
];

/// The global current at which full white is as bright as QMK's brightest white.
/// Never set a higher one.
///
/// QMK has a maximum brightness of 240, which is a PWM of 219, at a global current of 255.
pub const MAX_GLOBAL_CURRENT: u8 = 219;

/// The settings that QMK gives the chips, but with [`MAX_GLOBAL_CURRENT`].
#[rustfmt::skip]
pub const CONFIG: Config = Config::new()
    .with_global_current(219)
    .with_sw_pull_up(Resistor::K32)
    .with_cs_pull_down(Resistor::K32);
