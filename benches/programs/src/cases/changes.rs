//! The changes of picture that are measured, for cycles and for wire bytes alike.

/// A name, and whether the LED at an index of the 12 by 16 grid changes.
pub type Change = (&'static str, fn(usize) -> bool);

pub const CHANGES: [Change; 7] = [
    ("nothing changed", |_| false),
    ("one LED", |index| index == 100),
    ("one column", |index| index % 16 == 5),
    ("a random half", |index| RANDOM_HALF[index / 32] >> (index % 32) & 1 == 1),
    ("every second LED", |index| index % 2 == 0),
    ("every LED but one", |index| index != 100),
    ("everything", |_| true),
];

/// 96 of the 192 LEDs, from Python's `random.Random(0).sample(range(192), 96)`.
const RANDOM_HALF: [u32; 6] =
    [0xCF95_8D19, 0x7193_013A, 0x0C7B_FF65, 0x7556_9BC5, 0xD4B2_B526, 0x19A4_9D40];

/// The pictures before and after a change.
pub fn pictures(changes: impl Fn(usize) -> bool) -> [[u8; 192]; 2] {
    let before = |index: usize| 1 + index as u8;
    let after = |index| before(index) + u8::from(changes(index));
    [core::array::from_fn(before), core::array::from_fn(after)]
}
