//! Which marked slots must go out of turn.

use core::ops::Range;

use super::{
    State,
    map::{page, slot},
};
use crate::{
    drivers::paged::{Flags, RUN},
    registers::lowest_bit,
};

const SETTINGS: u32 = 0b111 << (slot::SW_PULL_UP % 32) | 1 << (slot::GLOBAL_CURRENT % 32);

impl State {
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

    /// The settings, if they must go ahead of `first`. They neither start the chip nor belong to a
    /// breath.
    #[inline(always)]
    pub(super) fn settings_ahead_of(&self, first: usize) -> Option<Range<usize>> {
        if !self.has(Flags::SETTINGS_FIRST) || !slot::FUNCTION.contains(&first) {
            return None;
        }
        // The open/short test leaves the chip running, so its shutdown must come before the current.
        if self.has(Flags::GLOWING) && self.config() & RUN == 0 {
            return None;
        }
        let marks = self.image.marks.word(slot::SW_PULL_UP / 32) & SETTINGS;
        // Each ends its segment.
        (marks != 0).then(|| slot::SW_PULL_UP / 32 * 32 + lowest_bit(marks)..slot::PATTERN_LATCH)
    }

    /// The picture, and whatever switches LEDs off or ends their breathing.
    pub(super) fn dimming(&self) -> Option<Range<usize>> {
        let marks = &self.image.marks;
        // The configuration also starts a chip, which must wait until that has all the rest.
        let may_start =
            self.has(Flags::SETTINGS_FIRST | Flags::REPAIRING) || self.is_marked(slot::SW_PULL_UP);
        let stops = self.has(Flags::STOPPING) && !self.is_breathing() && !may_start;
        let config_end = if stops { slot::GLOBAL_CURRENT } else { 0 };
        let on_off_end = if self.has(Flags::SWITCHED_ON) { 0 } else { slot::ON_OFF.end };
        marks
            .rest_of(slot::PWM)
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
