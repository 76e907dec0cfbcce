//! The modes of the LEDs, and starting their breath.
//!
//! Until a mode or B_EN is set, every mode is 0 and no [`Event`] needs anything done. So the rest of
//! the driver comes here through pointers, which only those two setters install.

use super::map::{State, config, mark, page, slot};
use crate::{drivers::paged::Caveats, values::chip::GRID_CELLS};

/// A mode takes two bits. With a byte for each, the driver would be nearly twice as large.
const MODES_PER_BYTE: usize = 4;

/// The patterns, B_EN and the latch. We assume that only an edge of B_EN starts the patterns, so
/// these leave a chip alone that is breathing already.
const BREATH: u32 = mark::PATTERNS | mark::CONFIG | mark::PATTERN_LATCH;

#[derive(Debug)]
pub(super) struct Breath {
    /// They save a program that never breathes 228 bytes at `opt-level = "s"`.
    functions: Option<&'static Functions>,
    modes: [u8; GRID_CELLS / MODES_PER_BYTE],
}

impl Breath {
    pub(super) const NONE: Self = Self { functions: None, modes: [0; GRID_CELLS / MODES_PER_BYTE] };
}

#[derive(Debug)]
struct Functions {
    act_on: fn(&mut State, Event),
    admits: fn(&mut State, usize) -> bool,
    start_again: fn(&mut State) -> Option<usize>,
    mode: fn(&State, usize) -> u8,
}

/// What a breath must be told of.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The patterns are new, or the chip may have stopped them.
    Restart,
    /// The settings are being sent again, by a refresh or a repair.
    Resend,
    /// A transfer has failed, or the configuration was set while transfers fail.
    Doubt,
    /// A transfer was dropped.
    Dropped,
    /// The chip has taken the latch.
    Latched,
}

// The ways in, for every program.
impl State {
    pub(super) fn tell_breath(&mut self, event: Event) {
        if let Some(functions) = self.extra.breath.functions {
            (functions.act_on)(self, event);
        }
    }

    /// Whether the slot `first` may go to a chip in doubt. If not, the cursor has moved on.
    pub(super) fn ask_breath_to_admit(&mut self, first: usize) -> bool {
        self.extra.breath.functions.is_none_or(|functions| (functions.admits)(self, first))
    }

    /// Once no mark is left, a broken start is marked again. This gives its first slot.
    pub(super) fn ask_breath_for_more(&mut self) -> Option<usize> {
        (self.extra.breath.functions?.start_again)(self)
    }

    pub(super) fn mode_to_send(&self, cell: usize) -> u8 {
        self.extra.breath.functions.map_or(0, |functions| (functions.mode)(self, cell))
    }
}

// What only a program that breathes needs.
impl State {
    /// The code of a cell's mode, which is 0 for PWM.
    pub(super) fn mode(&self, cell: usize) -> u8 {
        let packed = self.extra.breath.modes.get(cell / MODES_PER_BYTE).copied().unwrap_or(0);
        packed >> (cell % MODES_PER_BYTE * 2) & 0b11
    }

    pub(super) fn set_mode(&mut self, cell: usize, mode: u8) {
        let difference = self.mode(cell) ^ mode;
        if let Some(packed) = self.extra.breath.modes.get_mut(cell / MODES_PER_BYTE)
            && difference != 0
        {
            *packed ^= difference << (cell % MODES_PER_BYTE * 2);
            self.image.marks.insert(slot::MODES.start + cell);
            self.link_breath();
        }
    }

    /// Makes the next flush start or stop the patterns, after it has sent the picture.
    pub(super) fn set_breathing(&mut self, breathing: bool) {
        self.link_breath();
        if self.is_breathing() && !breathing {
            self.caveats.insert(Caveats::LOWERED);
        }
        self.set_config(config::BREATHE, if breathing { config::BREATHE } else { 0 });
        self.restart_breathing();
        self.send_picture_first();
    }

    fn link_breath(&mut self) {
        self.extra.breath.functions = Some(&Functions {
            act_on: Self::act_on,
            admits: Self::admits_breath,
            start_again: Self::start_broken_breath_again,
            mode: Self::mode,
        });
    }

    fn act_on(&mut self, event: Event) {
        match event {
            Event::Restart => self.restart_breathing(),
            Event::Resend if self.is_breathing() => self.mark(BREATH),
            Event::Resend => {}
            Event::Doubt => {
                self.break_start();
                self.mark_patterns_for_config();
            }
            Event::Dropped => self.break_start(),
            Event::Latched => self.note_latched(),
        }
    }

    /// Has the next flush start the patterns afresh, if the chip should be breathing.
    fn restart_breathing(&mut self) {
        if !self.is_breathing() {
            return;
        }
        // A slice must not enter the sequence in the middle.
        if self.image.cursor.page == page::FUNCTION {
            // The settings lie beyond the patterns, and restarts could cut each other short for ever.
            if self.is_marked(slot::PATTERN_LATCH) {
                self.caveats.insert(Caveats::SETTINGS_FIRST);
            }
            self.send_picture_first();
        }
        // The slots are in the order of the datasheet's flow.
        const { assert!(slot::PATTERNS.end <= slot::CONFIG_NOT_BREATHING) };
        const {
            assert!(slot::CONFIG_NOT_BREATHING < slot::CONFIG && slot::CONFIG < slot::PATTERN_LATCH)
        };
        self.mark(BREATH | mark::CONFIG_NOT_BREATHING);
        self.note_start_marked();
    }
}
