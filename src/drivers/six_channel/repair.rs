//! Putting the chip right after an error.
//!
//! Any error may be a loss of power, and the chip cannot be asked. So every register is in doubt
//! until it has been sent again. On a bad bus that takes many flushes, or never ends. Three rules
//! keep the light right meanwhile:
//!
//! 1. A register in doubt is marked only when nothing else is, so the program's changes go first.
//! 2. After another error the repair goes on from where it was, so every register has its turn.
//! 3. Nothing can light a chip that lost its power before the settings that limit the light are back.

use super::map::{Slots, field, slot};
use crate::registers::Image;

/// With its power-on value, each of these slots could make an LED brighter than was asked: switched
/// on, steady at its peak, or at 20 mA. With the write that they guard, they take four transfers.
const GUARDS: [(usize, u8); 3] = [(slot::ON_OFF, field::ALL_ON), (slot::MODE, 0), (slot::DRIVE, 0)];

pub(super) struct Repair {
    /// One bit for each slot that has not been marked since the last error. The time latch has
    /// none, since it waits for all the others.
    doubts: u32,
    /// The slot whose turn it was last.
    cursor: u8,
    is_under_way: bool,
}

/// What [`Repair::advance`] did.
pub(super) enum Step {
    /// Nothing, since no repair is under way.
    Idle,
    /// It gave the next slot its turn.
    Advanced,
    /// The chip has had every register since the last error, so its times can be latched.
    Finished,
}

impl Repair {
    pub(super) const NONE: Self = Self { doubts: 0, cursor: 0, is_under_way: false };

    pub(super) fn is_under_way(&self) -> bool {
        self.is_under_way
    }

    pub(super) fn doubt_everything(&mut self) {
        (self.doubts, self.is_under_way) = (slot::STEADY, true);
    }

    /// Comes before each write. It marks the guards that are in doubt, if a write is due that could
    /// light the chip. What is marked is in doubt no longer: it will be sent, or fail.
    pub(super) fn guard(&mut self, image: &mut Image<Slots>) {
        const { assert!(slot::ON_OFF < slot::MODE && slot::MODE < slot::DRIVE) };
        const { assert!(slot::DRIVE < slot::DATA_LATCH && slot::DRIVE < slot::RUN) };
        if image.marks.contains(slot::DATA_LATCH) || image.marks.contains(slot::RUN) {
            for &(slot, power_on_value) in &GUARDS {
                if image.get(slot) != power_on_value {
                    self.mark_if_in_doubt(slot, image);
                }
            }
        }
        self.doubts &= !image.marks.word(0);
    }

    /// Takes one step round the slots. Call it only when all else has been sent.
    pub(super) fn advance(&mut self, image: &mut Image<Slots>) -> Step {
        if self.doubts == 0 {
            let was_under_way = self.is_under_way;
            *self = Self::NONE;
            return if was_under_way { Step::Finished } else { Step::Idle };
        }
        self.cursor = (self.cursor + 1) % u32::BITS as u8;
        let slot = usize::from(self.cursor);
        if self.mark_if_in_doubt(slot, image) && slot::LATCHED.contains(&slot) {
            // The latch may have had its turn already.
            self.doubts |= 1 << slot::DATA_LATCH;
        }
        Step::Advanced
    }

    fn mark_if_in_doubt(&self, slot: usize, image: &mut Image<Slots>) -> bool {
        let bit = self.doubts & 1 << slot;
        image.marks.insert_in_word(0, bit);
        bit != 0
    }
}
