//! Everything that a driver knows about its chip. No I/O, and no dependence on which chip it is.

use super::{
    chip::GRID_CELLS,
    map::{self, SEGMENTS, config, slot},
};
use crate::registers::{Burst, Image, Packet, Planner, Transport};

const MARK_WORDS: usize = slot::MODES.end.div_ceil(32);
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
pub(crate) struct State {
    pub(super) image: Image<{ slot::MODES.start }, MARK_WORDS>,
    /// Two bits for each cell: a byte each would nearly double the driver.
    modes: [u8; GRID_CELLS / MODES_PER_BYTE],
    /// The first slot of the page that was written last. A flush starts there, since that page is
    /// still selected, and goes round the others in slot order.
    page_start: u8,
    /// How far into that page the last burst reached. A slice goes on from there, so that every
    /// LED has its turn.
    page_progress: u8,
    pub(super) stage: Stage,
}

impl State {
    pub(super) const NEW: Self = Self {
        image: Image::ZERO,
        modes: [0; GRID_CELLS / MODES_PER_BYTE],
        page_start: 0,
        page_progress: 0,
        stage: Stage::Uninitialized,
    };

    /// Goes back to a dark picture with the LEDs in `column_bits` switched on, for a chip that is
    /// about to be reset.
    pub(super) fn start_over(&mut self, column_bits: u16) {
        *self = Self { stage: self.stage, ..Self::NEW };
        for (slot, bits) in slot::ON_OFF.zip(column_bits.to_le_bytes().into_iter().cycle()) {
            self.image.store(slot, bits);
        }
        for (slot, value) in slot::PATTERNS.zip(super::Pattern::DEFAULT_BYTES.into_iter().cycle()) {
            self.image.store(slot, value);
        }
        self.mark_essentials(column_bits);
    }

    /// Marks what a chip needs even straight after a reset. That includes the PWM page, which the
    /// IS31FL3737 leaves undefined.
    fn mark_essentials(&mut self, column_bits: u16) {
        for cell in used_cells(column_bits) {
            self.image.marks.insert(slot::PWM.start + cell);
            self.image.marks.insert(slot::ON_OFF.start + cell / 8);
        }
        self.image.marks.insert_all(slot::SW_PULL_UP..slot::INTERRUPT_MASK);
        self.image.marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
    }

    /// Marks everything, for a chip that may hold anything.
    pub(super) fn mark_all(&mut self, column_bits: u16) {
        self.mark_essentials(column_bits);
        for cell in used_cells(column_bits) {
            self.image.marks.insert(slot::MODES.start + cell);
        }
        self.image.marks.insert(slot::INTERRUPT_MASK);
        self.restart_breathing();
        self.send_picture_first();
    }

    /// Makes the next flush, whole or in slices, reach the function page last.
    pub(super) fn send_picture_first(&mut self) {
        (self.page_start, self.page_progress) = (slot::MODES.start as u8, 0);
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
            if usize::from(self.page_start) == slot::PATTERNS.start {
                self.send_picture_first();
            }
        }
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

    pub(super) fn planner(&self, transport: Transport) -> Planner<'_, MARK_WORDS> {
        Planner::new(&self.image.marks, SEGMENTS, transport)
    }

    /// The next burst of a flush.
    pub(super) fn next_burst(&self, transport: Transport) -> Option<Burst> {
        let from = usize::from(self.page_start) + usize::from(self.page_progress);
        self.planner(transport).next_burst(from)
    }

    /// Goes back to the start of the current page, so that it is not visited twice.
    pub(super) fn rewind(&mut self) {
        self.page_progress = 0;
    }

    pub(super) fn fill_packet(&self, burst: &Burst, packet: &mut Packet) {
        let _ = packet.push(burst.register);
        if burst.page == map::page::MODE {
            for slot in burst.slots() {
                let _ = packet.push(self.mode(slot - slot::MODES.start));
            }
        } else {
            let _ = packet.extend_from_slice(self.image.slice(burst.slots()));
        }
    }

    /// Records that the chip has taken `burst`.
    pub(super) fn mark_sent(&mut self, burst: &Burst) {
        self.image.marks.remove_all(burst.slots());
        self.page_start = map::first_slot(burst.page);
        self.page_progress = (burst.end - usize::from(self.page_start)) as u8;
    }

    /// Records that the chip has taken `slot` ahead of its turn.
    pub(super) fn mark_sent_early(&mut self, slot: usize) {
        // A start of breathing that is still due will clear B_EN, and must then set it again.
        if slot != slot::CONFIG || !self.image.marks.contains(slot::CONFIG_NOT_BREATHING) {
            self.image.marks.remove_all(slot..slot + 1);
        }
    }
}

fn used_cells(column_bits: u16) -> impl Iterator<Item = usize> {
    (0..GRID_CELLS).filter(move |cell| column_bits >> (cell % 16) & 1 != 0)
}
