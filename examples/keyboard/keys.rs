//! A made-up tenkeyless board, wired as its traces happened to fall.

use is31fl::{
    board::{Cs, Layout, Mono, Rgb, Sw},
    is31fl3737::Chip,
    layout,
};

/// The column and the row of the Caps Lock light.
pub const CAPS_LOCK_LIGHT: (usize, usize) = (15, 3);

#[rustfmt::skip]
pub const LAYOUT: Layout<Chip, Rgb, 2> = layout![width: 18;
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(9)),      // Esc
    Rgb::GAP,
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(10)),     // F1
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(2)),      // F2
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(6)),   // F3
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(4)),      // F4
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(5)),      // F5
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(11)),     // F6
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(12)),     // F7
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(7)),      // F8
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(12)),     // F9
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(5)),      // F10
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(1)),   // F11
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(4)),      // F12
    Rgb::GAP,
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(4)),   // Print
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(2)),      // Scroll
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(8)),      // Pause

    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(7)),      // Grave
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(12)),     // 1
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(2)),   // 2
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(8)),   // 3
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(9)),      // 4
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(2)),      // 5
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(3)),      // 6
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(6)),      // 7
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(11)),     // 8
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(4)),      // 9
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(9)),      // 0
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(6)),      // Minus
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(10)),  // Equals
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(12)),  // Backspace
    Rgb::GAP,
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(8)),      // Insert
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(4)),      // Home
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(2)),      // PageUp

    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(4)),      // Tab
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(3)),      // Q
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(9)),   // W
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(8)),      // E
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(7)),      // R
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(6)),      // T
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(12)),     // Y
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(2)),      // U
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(6)),      // I
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(11)),     // O
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(1)),      // P
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(8)),      // LeftBracket
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(3)),      // RightBracket
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(7)),      // Backslash
    Rgb::GAP,
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(10)),     // Delete
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(5)),      // End
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(6)),   // PageDown

    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(7)),      // Caps
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(3)),   // A
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(6)),      // S
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(12)),  // D
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(10)),     // F
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(1)),      // G
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(10)),  // H
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(1)),      // J
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(11)),     // K
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(3)),      // L
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(10)),     // Semicolon
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(7)),      // Quote
    Rgb::GAP,
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(7)),   // Enter
    Rgb::GAP,
    Mono::at(0, Sw(1), Cs(11)),               // the Caps Lock light
    Rgb::GAP, Rgb::GAP,

    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(8)),      // LeftShift
    Rgb::GAP,
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(11)),     // Z
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)),      // X
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(9)),      // C
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(5)),      // V
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(7)),   // B
    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(5)),   // N
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(5)),   // M
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(6)),      // Comma
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(1)),      // Period
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(3)),   // Slash
    Rgb::GAP,
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(9)),      // RightShift
    Rgb::GAP, Rgb::GAP,
    Rgb::on_sw(1, Sw([8, 7, 9]), Cs(3)),      // Up
    Rgb::GAP,

    Rgb::on_sw(0, Sw([10, 11, 12]), Cs(1)),   // LeftCtrl
    Rgb::on_sw(0, Sw([8, 7, 9]), Cs(8)),      // LeftGui
    Rgb::on_sw(0, Sw([6, 5, 4]), Cs(5)),      // LeftAlt
    Rgb::GAP, Rgb::GAP, Rgb::GAP,
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(12)),     // Space
    Rgb::GAP, Rgb::GAP, Rgb::GAP,
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(11)),  // RightAlt
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(1)),      // RightGui
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(2)),      // Menu
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(2)),   // RightCtrl
    Rgb::GAP,
    Rgb::on_sw(1, Sw([10, 11, 12]), Cs(9)),   // Left
    Rgb::on_sw(1, Sw([6, 5, 4]), Cs(10)),     // Down
    Rgb::on_sw(1, Sw([1, 2, 3]), Cs(12)),     // Right
];
