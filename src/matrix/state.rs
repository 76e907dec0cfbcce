//! Everything that a driver knows about its chip. No I/O, and no dependence on which chip it is.

use super::{
    Pattern,
    chip::GRID_CELLS,
    map::{self, config, page, slot},
};
use crate::registers::{Burst, Image, Marks};

pub(super) const MARK_WORDS: usize = slot::MODES.end.div_ceil(32);
const MODES_PER_BYTE: usize = 4;

/// How far the chip is from being usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Uninitialized,
    /// A reset may have begun, and its wait has not ended.
    Resetting,
    Ready,
}

#[derive(Clone, Debug)]
#[repr(C)] // Small offsets make short instructions.
pub(crate) struct State {
    pub(super) stage: Stage,
    /// The page that was written last. A flush starts there, since it is still selected.
    page: u8,
    /// Where the last burst ended. A slice goes on from there, so that every LED has its turn.
    pub(super) cursor: u16,
    pub(super) image: Image<{ slot::MODES.start }, MARK_WORDS>,
    /// Two bits for each cell: a byte each would nearly double the driver.
    modes: [u8; GRID_CELLS / MODES_PER_BYTE],
}

impl State {
    pub(super) const NEW: Self = Self {
        stage: Stage::Uninitialized,
        page: 0,
        cursor: 0,
        image: Image::ZERO,
        modes: [0; GRID_CELLS / MODES_PER_BYTE],
    };

    /// Goes back to a dark picture with the LEDs in `column_bits` switched on, for a chip that is
    /// about to be reset.
    pub(super) fn start_over(&mut self, column_bits: u16) {
        self.image = Image::ZERO;
        self.modes.fill(0);
        for (index, slot) in slot::ON_OFF.enumerate() {
            self.image.store(slot, (column_bits >> (index % 2 * 8)) as u8);
        }
        let pattern = u32::from_le_bytes(Pattern::DEFAULT_BYTES);
        for (index, slot) in slot::PATTERNS.enumerate() {
            self.image.store(slot, (pattern >> (index % 4 * 8)) as u8);
        }
        self.mark_essentials(column_bits);
    }

    /// Marks what a chip needs even straight after a reset. That includes the PWM page, which the
    /// IS31FL3737 leaves undefined.
    fn mark_essentials(&mut self, column_bits: u16) {
        let marks = &mut self.image.marks;
        mark_columns(marks, slot::PWM.start, column_bits);
        // Each row has two on/off bytes, of which a narrow matrix uses only the first.
        let on_off_bytes = if column_bits > 0xFF { 0xFF_FFFF } else { 0x55_5555 };
        marks.insert_bits(slot::ON_OFF.start, on_off_bytes);
        marks.insert_all(slot::SW_PULL_UP..slot::INTERRUPT_MASK);
        marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
        self.send_picture_first();
    }

    /// Marks everything, for a chip that may hold anything.
    pub(super) fn mark_all(&mut self, column_bits: u16) {
        self.mark_essentials(column_bits);
        mark_columns(&mut self.image.marks, slot::MODES.start, column_bits);
        self.image.marks.insert(slot::INTERRUPT_MASK);
        self.restart_breathing();
    }

    /// Makes the next flush, whole or in slices, reach the function page last.
    pub(super) fn send_picture_first(&mut self) {
        self.page = page::PWM;
        self.rewind();
    }

    pub(super) fn config(&self) -> u8 {
        self.image.get(slot::CONFIG)
    }

    pub(super) fn set_config(&mut self, field: u8, bits: u8) {
        self.image.set_bits(slot::CONFIG, field, bits);
        self.image.store(slot::CONFIG_NOT_BREATHING, self.config() & !config::BREATHE);
    }

    /// Marks the start sequence, if the chip should be breathing.
    pub(super) fn restart_breathing(&mut self) {
        if self.config() & config::BREATHE != 0 {
            self.image.marks.insert_all(slot::PATTERNS);
            self.image.marks.insert_all(slot::CONFIG_NOT_BREATHING..slot::GLOBAL_CURRENT);
            self.image.marks.insert(slot::PATTERN_LATCH);
            // A slice must not enter the sequence in the middle.
            if self.page == page::FUNCTION {
                self.send_picture_first();
            }
        }
    }

    pub(super) fn set_pwm(&mut self, cell: usize, value: u8) {
        self.image.set(slot::PWM.start + cell, value);
    }

    pub(super) fn is_enabled(&self, cell: usize) -> bool {
        self.image.get(slot::ON_OFF.start + cell / 8) >> (cell % 8) & 1 != 0
    }

    pub(super) fn set_enabled(&mut self, cell: usize, enabled: bool) {
        let bits = if enabled { u8::MAX } else { 0 };
        self.image.set_bits(slot::ON_OFF.start + cell / 8, 1 << (cell % 8), bits);
    }

    pub(super) fn mode(&self, cell: usize) -> u8 {
        let packed = self.modes.get(cell / MODES_PER_BYTE).unwrap_or(&0);
        packed >> (cell % MODES_PER_BYTE * 2) & 0b11
    }

    pub(super) fn set_mode(&mut self, cell: usize, mode: u8) {
        let difference = self.mode(cell) ^ mode;
        if let Some(packed) = self.modes.get_mut(cell / MODES_PER_BYTE)
            && difference != 0
        {
            *packed ^= difference << (cell % MODES_PER_BYTE * 2);
            self.image.marks.insert(slot::MODES.start + cell);
        }
    }

    /// Goes back to the start of the current page, so that it is not visited twice.
    pub(super) fn rewind(&mut self) {
        self.cursor = map::first_slot(self.page);
    }

    /// Records that the chip has taken `burst`.
    pub(super) fn mark_sent(&mut self, burst: &Burst) {
        self.image.marks.remove_all(burst.slots());
        (self.page, self.cursor) = (burst.page, burst.end as u16);
    }

    /// Records that the chip has taken `slot` ahead of its turn.
    pub(super) fn mark_sent_early(&mut self, slot: usize) {
        // A start of breathing that is still due will clear B_EN, and must then set it again.
        if slot != slot::CONFIG || !self.image.marks.contains(slot::CONFIG_NOT_BREATHING) {
            self.image.marks.remove_all(slot..slot + 1);
        }
    }
}

/// Marks the cells in `column_bits` of the grid that starts at slot `first`.
fn mark_columns(marks: &mut Marks<MARK_WORDS>, first: usize, column_bits: u16) {
    for two_rows in 0..GRID_CELLS / 32 {
        marks.insert_bits(first + 32 * two_rows, u32::from(column_bits) * 0x1_0001);
    }
}
