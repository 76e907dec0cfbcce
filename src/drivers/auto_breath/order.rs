//! Which marked slots go next. Each order gives slots that start with a marked one.

use core::ops::Range;

use super::{
    map::{self, page, slot},
    state::{Flags, State},
};
use crate::registers::{Burst, lowest_bit};

/// The end of slots that are taken in turn. Others leave the cursor where it is.
pub(super) const IN_TURN: usize = usize::MAX;

/// The cursor holds the slot at which the last burst ended, above the page that it wrote. A slice
/// goes on from the slot, so that every LED has its turn. A flush starts with the page, since that
/// is still selected.
const PAGES: usize = 4;

const SETTINGS: u32 = 0b111 << (slot::SW_PULL_UP % 32) | 1 << (slot::GLOBAL_CURRENT % 32);

impl State {
    fn move_cursor(&mut self, page: u8, slot: usize) {
        self.image.cursor = (slot * PAGES + usize::from(page)) as u16;
    }

    fn cursor(&self) -> (u8, usize) {
        let cursor = usize::from(self.image.cursor);
        ((cursor % PAGES) as u8, cursor / PAGES)
    }

    /// Goes back to the start of the current page, so that it is not visited twice.
    pub(super) fn rewind(&mut self) {
        let (page, _) = self.cursor();
        self.move_cursor(page, map::first_slot(page));
    }

    /// Makes the next flush, whole or in slices, reach the function page last.
    pub(super) fn send_picture_first(&mut self) {
        self.move_cursor(page::PWM, slot::PWM.start);
    }

    /// Keeps a slice from entering the start of a breath in the middle.
    pub(super) fn leave_function_page(&mut self) {
        if self.cursor().0 == page::FUNCTION {
            // The settings lie beyond the patterns, and starts could cut each other short for ever.
            if self.is_marked(slot::PATTERN_LATCH) {
                self.raise(Flags::SETTINGS_FIRST);
            }
            self.send_picture_first();
        }
    }

    /// Records that the chip has taken `burst`.
    #[inline(always)]
    pub(super) fn mark_sent(&mut self, burst: &Burst, in_turn: bool) {
        self.image.marks.remove_all(burst.slots());
        if in_turn {
            self.move_cursor(burst.page, burst.end);
        }
    }

    /// The first marked slot from the cursor on, or else from the beginning; or `usize::MAX`.
    pub(super) fn next_in_turn(&self) -> usize {
        self.image.marks.next_from(self.cursor().1)
    }

    /// Everything, round and round from the cursor.
    pub(super) fn in_turn(&self) -> Range<usize> {
        let first = self.next_in_turn();
        if self.has(Flags::SETTINGS_FIRST) && slot::FUNCTION.contains(&first) {
            // The settings neither start the chip nor belong to a breath.
            let marks = self.image.marks.word(slot::SW_PULL_UP / 32) & SETTINGS;
            if marks != 0 {
                let setting = slot::SW_PULL_UP / 32 * 32 + lowest_bit(marks);
                // Each ends its segment.
                return setting..slot::PATTERN_LATCH;
            }
        }
        first..IN_TURN
    }

    fn unsent_picture(&self) -> Option<Range<usize>> {
        self.image.marks.rest_of(slot::PWM)
    }

    /// The global current. It must not rise while the picture of the open/short test is there.
    pub(super) fn current(&self) -> Option<Range<usize>> {
        self.is_marked(slot::GLOBAL_CURRENT).then_some(())?;
        let picture = self.has(Flags::GLOWING).then(|| self.unsent_picture()).flatten();
        picture.or(Some(slot::GLOBAL_CURRENT..slot::PATTERN_LATCH))
    }

    /// The picture, and whatever switches LEDs off or ends their breathing.
    pub(super) fn dimming(&self) -> Option<Range<usize>> {
        let marks = &self.image.marks;
        // The configuration also starts a chip, which must wait until that has all the rest.
        let may_start = self.has(Flags::SETTINGS_FIRST) || self.is_marked(slot::SW_PULL_UP);
        let stops = self.has(Flags::STOPPING) && !self.is_breathing() && !may_start;
        let config_end = if stops { slot::GLOBAL_CURRENT } else { 0 };
        let on_off_end = if self.has(Flags::SWITCHED_ON) { 0 } else { slot::ON_OFF.end };
        self.unsent_picture()
            .or_else(|| self.modes_going_still())
            .or_else(|| marks.rest_of(slot::ON_OFF.start..on_off_end))
            .or_else(|| marks.rest_of(slot::CONFIG_NOT_BREATHING..config_end))
    }

    fn modes_going_still(&self) -> Option<Range<usize>> {
        let mut start = None;
        for slot in self.image.marks.rest_of(slot::MODES)? {
            match (self.is_marked(slot), self.mode(slot - slot::MODES.start), start) {
                (true, 0, None) => start = Some(slot),
                (true, 1.., Some(start)) => return Some(start..slot),
                _ => {}
            }
        }
        Some(start?..slot::MODES.end)
    }
}
