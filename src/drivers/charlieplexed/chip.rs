//! The chip's shape.

use super::map::{CELLS, slot};
use crate::{
    registers::Capacity,
    values::{
        chip::{Pinout, Shape, Wiring},
        frame,
    },
};

pub(super) type Frame = frame::Frame<Chip, Charlieplexed>;

/// This chip, as the parameter of the types in [`matrix`](crate::matrix).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chip;

/// The kind of the IS31FL3731.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Charlieplexed;

impl Pinout for Chip {
    const PART: &'static str = "IS31FL3731";
    const SW_COUNT: u8 = 9;
    const CS_COUNT: u8 = 16;
    type Kind = Charlieplexed;
}

impl Wiring for Chip {}

impl Shape for Charlieplexed {
    type Cells = [u8; CELLS];
    type Flags = [u8; 0];

    const POSITIONS: u16 = CELLS as u16;
    /// The datasheet's 64.7 V is for the average current.
    const MICROVOLTS: u64 = 64_700_000 * Self::DUTY.1 / Self::DUTY.0;
    /// 1/10.5.
    const DUTY: (u64, u64) = (2, 21);
    const HAS_GLOBAL_CURRENT: bool = false;

    fn fill<C: Pinout>(cells: &mut Self::Cells, value: u8) {
        cells.fill(value);
    }
}

impl Capacity for Charlieplexed {
    const SPARE: usize = 0;
    type Bytes = [u8; slot::RUN + 1];
    type Index = u8;
    type Words = [u32; slot::STREAMED.start / 32];
}
