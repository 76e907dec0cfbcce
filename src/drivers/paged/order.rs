//! Which marked slots go next. Each order gives slots that start with a marked one.

use core::ops::Range;

use super::{Flags, Kind, State};
use crate::registers::Burst;

/// The end of slots that are taken in turn. Others leave the cursor where it is.
pub(in crate::drivers) const IN_TURN: usize = usize::MAX;

impl<S: Kind> State<S> {
    /// The cursor holds the slot at which the last burst ended, above the page that it wrote. A slice
    /// goes on from the slot, so that every LED has its turn. A flush starts with the page, since that
    /// is still selected.
    const PAGES: usize = (S::MAP.function_page as usize + 1).next_power_of_two();

    pub(in crate::drivers) fn move_cursor(&mut self, page: u8, slot: usize) {
        self.image.cursor = (slot * Self::PAGES + usize::from(page)) as u16;
    }

    pub(in crate::drivers) fn cursor(&self) -> (u8, usize) {
        let cursor = usize::from(self.image.cursor);
        ((cursor % Self::PAGES) as u8, cursor / Self::PAGES)
    }

    /// Goes back to the start of the current page, so that it is not visited twice.
    pub(in crate::drivers) fn rewind(&mut self) {
        let (page, _) = self.cursor();
        self.move_cursor(page, S::first_slot(page));
    }

    /// Makes the next flush, whole or in slices, reach the function page last.
    pub(in crate::drivers) fn send_picture_first(&mut self) {
        self.move_cursor(S::MAP.start.0, S::MAP.start.1);
    }

    /// Records that the chip has taken `burst`.
    #[inline(always)]
    pub(in crate::drivers) fn mark_sent(&mut self, burst: &Burst, in_turn: bool) {
        self.image.marks.remove_all(burst.slots());
        if in_turn {
            self.move_cursor(burst.page, burst.end);
        }
    }

    /// The first marked slot from the cursor on, or else from the beginning; or `usize::MAX`.
    pub(in crate::drivers) fn next_in_turn(&self) -> usize {
        let mut slot = self.image.marks.next_from(self.cursor().1);
        if self.has(Flags::REPAIRING) && slot != usize::MAX {
            let held = S::held(self);
            for _ in held {
                if !held.contains(&slot) {
                    break;
                }
                slot = self.image.marks.next_from(slot + 1);
            }
            if held.contains(&slot) {
                return usize::MAX;
            }
        }
        slot
    }

    pub(in crate::drivers) fn current(&self) -> Range<usize> {
        let slot = S::MAP.global_current;
        slot..slot + usize::from(self.is_marked(slot))
    }
}
