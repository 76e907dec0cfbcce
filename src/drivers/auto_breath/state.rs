//! Everything that a driver knows about its chip. No I/O, and no dependence on which chip it is.

use super::{
    Pattern,
    map::{config, slot},
};
use crate::{
    matrix::chip::GRID_CELLS,
    registers::{Image, Marks},
};

pub(super) const MARK_WORDS: usize = slot::MODES.end.div_ceil(32);
const MODES_PER_BYTE: usize = 4;
const ROWS: u8 = (GRID_CELLS / 16) as u8;
/// The rows of the PWM page and of the mode page, the on/off bits, and the settings.
pub(super) const REFRESH_PARTS: u8 = 2 * ROWS + 2;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    pub(super) struct Flags: u8 {
        const INITIALIZED = 1 << 0;
        /// A reset may have begun, and its wait has not ended.
        const RESETTING = 1 << 1;
        const SDB_LOW = 1 << 2;

        /// The picture or the current was changed in a way that no power limit has counted.
        const UNCOUNTED = 1 << 3;

        // These say what the marks hide, and so last until no mark is left.

        /// The global current and the other settings go ahead of whatever starts the chip.
        const SETTINGS_FIRST = 1 << 7;
        /// The chip may hold the picture of the open/short test.
        const GLOWING = 1 << 4;
        /// The chip may still be breathing, though it should not.
        const STOPPING = 1 << 5;
        const SWITCHED_ON = 1 << 6;
    }
}

#[derive(Clone, Debug)]
#[repr(C)] // Small offsets make short instructions.
pub(super) struct State {
    pub(super) image:
        Image<Flags, { slot::SPARE }, { slot::MODES.start - slot::SPARE }, MARK_WORDS>,
    /// Two bits for each cell: a byte each would nearly double the driver.
    modes: [u8; GRID_CELLS / MODES_PER_BYTE],
}

impl State {
    pub(super) const NEW: Self =
        Self { image: Image::zero(Flags::empty()), modes: [0; GRID_CELLS / MODES_PER_BYTE] };

    pub(super) fn has(&self, flag: Flags) -> bool {
        self.image.flags.intersects(flag)
    }

    pub(super) fn raise(&mut self, flags: Flags) {
        self.image.flags.insert(flags);
    }

    pub(super) fn lower(&mut self, flags: Flags) {
        self.image.flags.remove(flags);
    }

    pub(super) fn is_marked(&self, slot: usize) -> bool {
        self.image.marks.contains(slot)
    }

    /// Notes that no mark is left.
    pub(super) fn settle(&mut self) {
        self.image.flags &=
            Flags::INITIALIZED | Flags::RESETTING | Flags::SDB_LOW | Flags::UNCOUNTED;
    }

    /// Goes back to a dark picture with the LEDs in `enabled_columns` switched on, for a chip that
    /// is about to be reset.
    pub(super) fn start_over(&mut self, column_bits: u16, enabled_columns: u16) {
        let flags = self.image.flags & Flags::RESETTING;
        *self = Self::NEW;
        self.image.flags = flags;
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

    pub(super) fn config(&self) -> u8 {
        self.image.get(slot::CONFIG)
    }

    pub(super) fn set_config(&mut self, field: u8, bits: u8) {
        self.image.set_bits(slot::CONFIG, field, bits);
        self.image.store(slot::CONFIG_NOT_BREATHING, self.config() & !config::BREATHE);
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

    pub(super) fn pwm(&self, cell: usize) -> u8 {
        self.image.get(slot::PWM.start + cell)
    }

    pub(super) fn set_pwm(&mut self, cell: usize, value: u8) {
        self.raise(Flags::UNCOUNTED);
        self.image.set(slot::PWM.start + cell, value);
    }

    #[inline(always)] // Only the caller knows that `grid` is word-aligned.
    pub(super) fn set_picture(&mut self, grid: &[u8; GRID_CELLS]) -> bool {
        self.raise(Flags::UNCOUNTED);
        self.image.set_many(slot::PWM.start, grid, |_, _, new| new)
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
        let packed = self.modes.get(cell / MODES_PER_BYTE).copied().unwrap_or(0);
        packed >> (cell % MODES_PER_BYTE * 2) & 0b11
    }

    /// What the register of any slot should hold.
    pub(super) fn value(&self, slot: usize) -> u8 {
        slot.checked_sub(slot::MODES.start).map_or(self.image.get(slot), |cell| self.mode(cell))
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
}

#[inline(always)]
fn mark_on_off(marks: &mut Marks<MARK_WORDS>, column_bits: u16) {
    // Each row has two on/off bytes, of which a narrow matrix uses only the first.
    marks.insert_bits(slot::ON_OFF.start, if column_bits > 0xFF { 0xFF_FFFF } else { 0x55_5555 });
}
