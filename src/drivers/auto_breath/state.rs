//! The part of a driver's state that only the auto-breath chips have.

use super::{
    Pattern, PwmFrequency, State,
    map::{config, slot},
};
use crate::{drivers::paged::Flags, matrix::chip::GRID_CELLS, registers::Marks};

pub(super) type Words = [u32; slot::MODES.end.div_ceil(32)];
/// Two bits for each cell: a byte each would nearly double the driver.
pub(super) type Modes = [u8; GRID_CELLS / MODES_PER_BYTE];
const MODES_PER_BYTE: usize = 4;
const ROWS: u8 = (GRID_CELLS / 16) as u8;
/// The rows of the PWM page and of the mode page, the on/off bits, and the settings.
pub(super) const REFRESH_PARTS: u8 = 2 * ROWS + 2;

impl State {
    /// Fills a new state, and switches on the LEDs in `enabled_columns`.
    pub(super) fn start(&mut self, column_bits: u16, enabled_columns: u16) {
        let mut bytes = u32::from(enabled_columns) * 0x1_0001;
        let values = self.image.values_mut(slot::ON_OFF.start..slot::PATTERNS.end);
        for (index, value) in values.iter_mut().enumerate() {
            if index == slot::ON_OFF.len() {
                bytes = u32::from_le_bytes(Pattern::DEFAULT_BYTES);
            }
            (*value, bytes) = (bytes as u8, bytes.rotate_right(8));
        }
        // The IS31FL3737 leaves its PWM page undefined.
        self.mark_up_to(slot::PWM.end, column_bits);
    }

    /// Marks the on/off bits, the resistors, the configuration, the current, and the grids that end
    /// by slot `end`.
    #[inline(always)]
    fn mark_up_to(&mut self, end: usize, column_bits: u16) {
        let marks = &mut self.image.marks;
        for word in slot::PWM.start / 32..end / 32 {
            marks.insert_in_word(word, u32::from(column_bits) * 0x1_0001);
        }
        mark_on_off(marks, column_bits);
        marks.insert_all(slot::SW_PULL_UP..slot::INTERRUPT_MASK);
        marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
        self.send_picture_first();
    }

    /// Marks everything, or without `restarts` all that can be sent without disturbing a breath.
    pub(super) fn mark_all(&mut self, column_bits: u16, restarts: bool) {
        self.mark_up_to(slot::MODES.end, column_bits);
        self.image.marks.insert(slot::INTERRUPT_MASK);
        if restarts && self.is_breathing() {
            self.mark_start_of_breath();
        }
    }

    /// Marks one of the [`REFRESH_PARTS`]. They count down, in the order of a restore.
    pub(super) fn mark_part(&mut self, part: u8, column_bits: u16) {
        let marks = &mut self.image.marks;
        match part {
            0 => {
                marks.insert_all(slot::SW_PULL_UP..slot::CONFIG_NOT_BREATHING);
                marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
                self.send_picture_first();
            }
            1 => mark_on_off(marks, column_bits),
            // The mode slots follow those of the PWM page.
            _ => {
                let row = usize::from(REFRESH_PARTS.wrapping_sub(1 + part));
                marks.insert_in_word(
                    slot::PWM.start / 32 + row / 2,
                    u32::from(column_bits) << (row % 2 * 16),
                );
            }
        }
    }

    pub(super) fn frequency(&self) -> PwmFrequency {
        let code = (self.config() & config::FREQUENCY) >> config::FREQUENCY_SHIFT;
        let frequency = PwmFrequency::ALL.iter().find(|&&frequency| frequency as u8 == code);
        frequency.copied().unwrap_or_default()
    }

    pub(super) fn is_breathing(&self) -> bool {
        self.config() & config::BREATHE != 0
    }

    /// Marks the start sequence, if the chip should be breathing.
    pub(super) fn restart_breathing(&mut self) {
        if self.is_breathing() {
            self.leave_function_page();
            self.mark_start_of_breath();
        }
    }

    fn mark_start_of_breath(&mut self) {
        self.image.marks.insert_all(slot::PATTERNS);
        self.image.marks.insert_all(slot::CONFIG_NOT_BREATHING..slot::GLOBAL_CURRENT);
        self.image.marks.insert(slot::PATTERN_LATCH);
    }

    pub(super) fn is_enabled(&self, cell: usize) -> bool {
        self.image.get(slot::ON_OFF.start + cell / 8) >> (cell % 8) & 1 != 0
    }

    pub(super) fn set_enabled(&mut self, cell: usize, enabled: bool) {
        let bits = if enabled { u8::MAX } else { 0 };
        if self.image.set_bits(slot::ON_OFF.start + cell / 8, 1 << (cell % 8), bits) && enabled {
            self.raise(Flags::SWITCHED_ON);
        }
    }

    pub(super) fn mode(&self, cell: usize) -> u8 {
        let packed = self.extra.get(cell / MODES_PER_BYTE).copied().unwrap_or(0);
        packed >> (cell % MODES_PER_BYTE * 2) & 0b11
    }

    pub(super) fn set_mode(&mut self, cell: usize, mode: u8) {
        let difference = self.mode(cell) ^ mode;
        if let Some(packed) = self.extra.get_mut(cell / MODES_PER_BYTE)
            && difference != 0
        {
            *packed ^= difference << (cell % MODES_PER_BYTE * 2);
            self.image.marks.insert(slot::MODES.start + cell);
        }
    }
}

#[inline(always)]
fn mark_on_off(marks: &mut Marks<Words>, column_bits: u16) {
    // Each row has two on/off bytes, of which a narrow matrix uses only the first.
    marks.insert_bits(slot::ON_OFF.start, if column_bits > 0xFF { 0xFF_FFFF } else { 0x55_5555 });
}
