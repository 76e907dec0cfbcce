//! What a panel needs from its drivers, beyond their public methods.

use super::{
    Driver, Frame, MatrixChip,
    map::{page, register, slot},
    state::Stage,
};

impl<C: MatrixChip> Frame<C> {
    /// The sum of all PWM values with every LED at full brightness.
    pub(crate) const FULL_LOAD: u16 = 255 * 12 * C::COLUMN_BITS.count_ones() as u16;
}

impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
    /// Whether the chip holds the PWM values that were set.
    pub(crate) fn has_sent_picture(&self) -> bool {
        self.state.image.marks.first_from(slot::PWM.start).is_none_or(|slot| slot >= slot::PWM.end)
    }

    /// Whether the chip holds the configuration and the global current that were set.
    pub(crate) fn has_sent_settings(&self) -> bool {
        let marks = &self.state.image.marks;
        !marks.contains(slot::CONFIG) && !marks.contains(slot::GLOBAL_CURRENT)
    }

    /// The sum of the PWM values that were set. If `breathing`, each cell that may be in a breath
    /// mode counts at its peak.
    pub(crate) fn load(&self, breathing: bool) -> u16 {
        let may_breathe = |cell| {
            self.state.mode(cell) != 0 || self.state.image.marks.contains(slot::MODES.start + cell)
        };
        let peak = |(cell, &pwm)| if breathing && may_breathe(cell) { u8::MAX } else { pwm };
        self.pwm().iter().enumerate().map(peak).map(u16::from).sum()
    }

    /// The wire bytes of `send_global_current`.
    pub(crate) fn global_current_cost(&self) -> usize {
        self.link.overhead(page::FUNCTION, register::GLOBAL_CURRENT) + 1
    }

    /// Makes the next flush begin at the start of a page, so that it visits none twice.
    pub(crate) fn rewind(&mut self) {
        self.state.rewind();
    }

    /// Takes an `init` that failed as done: the next flush then writes every register instead.
    pub(crate) fn go_on_without_reset(&mut self) {
        self.distrust_chip();
        self.state.stage = Stage::Ready;
    }
}
