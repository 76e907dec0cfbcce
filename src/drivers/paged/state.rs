//! Everything that a driver knows about its chip's registers.

use core::ops::Range;

use super::{
    kind::{Due, RegisterMap, SendOrder},
    repair::Resend,
};
use crate::{
    registers::{Cursor, Image},
    storage::Array,
};

/// The bit of the configuration that ends software shutdown.
pub(in crate::drivers) const RUN: u8 = 1 << 0;

bitflags::bitflags! {
    /// Facts about the driver, each independent of the others.
    #[derive(Clone, Copy, Debug)]
    pub(in crate::drivers) struct Status: u8 {
        const INITIALIZED = 1 << 0;
        /// A reset may have begun, and its wait has not ended.
        const RESETTING = 1 << 1;
        const SDB_LOW = 1 << 2;
        /// The picture or the global current was changed in a way that no power limit has counted.
        const UNCOUNTED = 1 << 3;
    }

    /// What the marks alone do not tell. Each lasts until no mark is left, and the last two until
    /// a repair has ended as well.
    #[derive(Clone, Copy, Debug)]
    pub(in crate::drivers) struct Caveats: u8 {
        /// The global current and the other settings must go ahead of whatever starts the chip.
        const SETTINGS_FIRST = 1 << 0;
        /// The chip may still hold the picture of the open/short test.
        const TEST_PATTERN_LIT = 1 << 1;
        /// A breath was stopped or a scaling lowered, so the chip may draw more than the image says.
        const LOWERED = 1 << 2;
        /// An LED was switched on or a scaling raised, so sending those may draw more.
        const RAISED = 1 << 3;
        /// The PWM values that are marked are so only for a repair, and no new picture waits for them.
        const SAME_PICTURE = 1 << 4;
        /// A future was dropped. If a timeout did that, long writes might never get through.
        const SHORT_WRITES = 1 << 5;
        /// A transfer has failed, and more may. So writes are few, and every page has its turn.
        const RECOVERING = 1 << 6;
    }
}

#[repr(C)] // Cortex-M0 reaches only the first 32 bytes of a struct in one instruction.
#[expect(missing_debug_implementations, reason = "users cannot reach one")]
pub struct State<S: RegisterMap> {
    pub(in crate::drivers) status: Status,
    pub(in crate::drivers) caveats: Caveats,
    pub(super) resend: Resend,
    pub(in crate::drivers) image: Image<S>,
    pub(in crate::drivers) extra: S::Extra,
}

impl<S: RegisterMap> State<S> {
    pub(in crate::drivers) const NEW: Self = Self {
        status: Status::empty(),
        caveats: Caveats::empty(),
        resend: Resend::NONE,
        image: Image::ZERO,
        extra: S::NO_EXTRA,
    };
    pub(in crate::drivers) const PWM: Range<usize> =
        S::MAP.pwm_slot..S::MAP.pwm_slot + S::Cells::LEN;

    pub(in crate::drivers) fn is_marked(&self, slot: usize) -> bool {
        self.image.marks.contains(slot)
    }

    pub(in crate::drivers) fn is_repairing(&self) -> bool {
        self.resend.is_repair()
    }

    fn note_all_sent(&mut self) {
        self.caveats &= match self.is_repairing() {
            true => Caveats::SHORT_WRITES | Caveats::RECOVERING,
            false => Caveats::empty(),
        };
        // Without a global current, the image now tells a power limit all that it needs.
        if !S::HAS_GLOBAL_CURRENT {
            self.status.remove(Status::UNCOUNTED);
        }
    }

    /// It comes before a repair marks any PWM value.
    pub(in crate::drivers) fn note_same_picture(&mut self) {
        if !self.image.marks.has_any(Self::PWM) {
            self.caveats.insert(Caveats::SAME_PICTURE);
        }
    }

    pub(in crate::drivers) fn config(&self) -> u8 {
        self.image.get(S::MAP.config_slot)
    }

    /// Whether the chip is to be out of software shutdown.
    pub(in crate::drivers) fn is_running(&self) -> bool {
        self.config() & RUN != 0
    }

    pub(in crate::drivers) fn pwm(&self, cell: usize) -> u8 {
        self.image.get(S::MAP.pwm_slot + cell)
    }

    pub(in crate::drivers) fn set_pwm(&mut self, cell: usize, value: u8) {
        self.status.insert(Status::UNCOUNTED);
        self.caveats.remove(Caveats::SAME_PICTURE);
        self.image.set(S::MAP.pwm_slot + cell, value);
    }

    /// Returns whether that was a change.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(in crate::drivers) fn set_picture(&mut self, picture: &S::Cells) -> bool {
        self.status.insert(Status::UNCOUNTED);
        self.caveats.remove(Caveats::SAME_PICTURE);
        if const { S::Cells::LEN.is_multiple_of(32) } {
            self.image.set_words::<32>(S::MAP.pwm_slot, picture, |_, _, new| new)
        } else {
            self.image.set_words::<16>(S::MAP.pwm_slot, picture, |_, _, new| new)
        }
    }

    pub(in crate::drivers) fn move_cursor(&mut self, page: u8, slot: usize) {
        self.image.cursor = Cursor { page, slot: slot as u16 };
    }

    /// Goes back to the start of the selected page, so that a whole flush does not visit it twice.
    /// While transfers fail, that could keep a flush from ever reaching the other pages.
    pub(crate) fn rewind(&mut self) {
        if !self.caveats.contains(Caveats::RECOVERING) {
            let page = self.image.cursor.page;
            self.move_cursor(page, S::first_slot(page));
        }
    }

    /// Makes the next flush, whole or in slices, reach the configuration last.
    pub(in crate::drivers) fn send_picture_first(&mut self) {
        let (page, slot) = S::MAP.picture_first;
        self.move_cursor(page, slot);
    }

    /// It falls once in each lap. A repair goes by the cursor itself: parts that were marked ahead
    /// of that, round after round, would keep it from ever reaching the first slots.
    pub(super) fn place_in_lap(&self) -> Option<usize> {
        if self.is_repairing() { Some(self.image.cursor.slot.into()) } else { self.next_in_turn() }
    }

    /// The first marked slot from the cursor on, or else from the beginning.
    pub(in crate::drivers) fn next_in_turn(&self) -> Option<usize> {
        self.image.marks.next_from(self.image.cursor.slot.into())
    }
}

impl<S: SendOrder> State<S> {
    /// An [`Order`](super::kind::Order) for all that is marked.
    pub(crate) fn everything(&mut self) -> Option<Due> {
        let due = S::next(self);
        if due.is_none() {
            self.note_all_sent();
        }
        due
    }

    /// An [`Order`](super::kind::Order) for the global current alone.
    pub(crate) fn only_global_current(&mut self) -> Option<Due> {
        let slot = S::MAP.global_current_slot;
        self.is_marked(slot).then_some(Due::out_of_turn(slot..slot + 1))
    }

    /// What the register of any slot should hold.
    pub(in crate::drivers) fn value(&self, slot: usize) -> u8 {
        if slot < S::MAP.image_end { self.image.get(slot) } else { S::outside_value(self, slot) }
    }
}
