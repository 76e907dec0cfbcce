//! Sending everything again: a refresh, the repair after an error, and a restore.
//!
//! An error of any kind may mean that the chip has lost its power. A chip with a canary is asked.
//! Any other is *repaired*, which is to say sent everything again. Two rules make that work while
//! errors go on:
//!
//! 1. Marks that exist go first, and the repair is marked only behind them. So the program's own
//!    changes never wait for a repair to end. Nor does a repair wait for an animation to end: a
//!    whole flush marks a round once it has sent its marks, and slices mark a part with each picture.
//! 2. An error undoes no progress. The marks stay, the cursor stays, and the repair finishes its
//!    round before it begins another. So a chip that lost its power gets every register within two
//!    rounds, as long as a page select and a write get through between two errors.
//!
//! A whole round is marked after the last error, and so the chip is right once no mark is left.
//! What is unsafe to send to a chip in doubt is for its kind to hold back, in
//! [`SendOrder::admits`](super::kind::SendOrder::admits).

use core::ops::Range;

use super::{
    bounds::AnyMatrix,
    driver::Driver,
    kind::{Extent, RegisterMap, Sequences},
    state::Caveats,
};
use crate::registers::{Contact, Contents};

/// A chip that has lost its power is dark until it is repaired, so that takes longer strides than a
/// refresh. They are still short enough not to hold a change up on a noisy bus.
const REPAIR_STRIDE: u8 = 4;

/// What is left to mark of a refresh or a repair.
///
/// Slices mark it part by part, so that changes go between. A `round` is all the parts of a chip.
/// They count down, and the last is the settings.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resend {
    cause: Cause,
    /// The rest of the round in hand, and one more round if this one has met an error.
    parts_left: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
enum Cause {
    None,
    /// The program has asked for it.
    Refresh,
    /// A transfer has failed, and the settings have not been marked since the trouble began.
    FirstRepair,
    /// They have, but transfers go on failing.
    LaterRepair,
}

impl Resend {
    pub(super) const NONE: Self = Self { cause: Cause::None, parts_left: 0 };

    pub(super) fn is_repair(self) -> bool {
        self.cause > Cause::Refresh
    }

    /// Begins a refresh, or has a repair stand in for one. Returns `false` if one is under way, which
    /// goes on as it is, or frequent calls would never let it reach its end.
    pub(super) fn request_refresh(&mut self, round: u8) -> bool {
        match self.cause {
            Cause::Refresh => return false,
            Cause::None => *self = Self { cause: Cause::Refresh, parts_left: round },
            Cause::FirstRepair | Cause::LaterRepair => self.note_error(round, false),
        }
        true
    }

    /// Makes sure that a whole round is still to come.
    fn note_error(&mut self, round: u8, is_outage: bool) {
        if !self.is_repair() {
            *self = Self { cause: Cause::FirstRepair, parts_left: 0 };
        } else if is_outage {
            self.cause = Cause::FirstRepair;
        }
        if self.parts_left < round {
            self.parts_left += round;
        }
    }

    /// The parts that are to be marked next. They never reach into the next round.
    fn next_parts(self, round: u8) -> Range<u8> {
        let end = if self.parts_left > round { self.parts_left - round } else { self.parts_left };
        end.saturating_sub(if self.is_repair() { REPAIR_STRIDE } else { 1 })..end
    }

    fn note_marked(&mut self, parts: &Range<u8>) {
        self.parts_left = self.parts_left.saturating_sub(parts.len() as u8);
        if parts.start == 0 {
            self.cause = if self.parts_left == 0 { Cause::None } else { Cause::LaterRepair };
        }
    }
}

// Finding out what is called for.
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Acts on what the link knows of the chip's contents. A doubt that a canary can settle stays.
    pub(super) fn act_on_contents(&mut self) {
        if self.link.contents() == Contents::Lost {
            self.stage_restore();
        }
        self.act_on_doubt();
    }

    pub(super) fn act_on_doubt(&mut self) {
        if self.link.contents() == Contents::InDoubt && !self.must_read_canary() {
            self.link.take_contents();
            self.state.caveats.insert(Caveats::RECOVERING);
            const { assert!(C::Kind::RESEND_PARTS <= u8::MAX / 2) };
            // Two failures in a row are more likely a new outage than noise.
            let is_outage = self.link.contact() >= Contact::Unreachable;
            self.state.resend.note_error(C::Kind::RESEND_PARTS, is_outage);
            C::Kind::note_error::<C>(&mut self.state);
        }
    }

    pub(crate) fn must_read_canary(&self) -> bool {
        self.link.contents() == Contents::InDoubt && C::Kind::canary(&self.state).is_some()
    }

    /// Whether a refresh or a repair has parts left to mark.
    pub(crate) fn is_resending(&self) -> bool {
        self.state.resend.cause != Cause::None
    }

    /// Whether a repair has parts left to mark. Those that it has marked may still be unsent.
    pub(crate) fn is_repairing(&self) -> bool {
        self.state.resend.is_repair()
    }

    /// Whether a repair has yet to bring the chip its settings, and with them its clock role.
    pub(crate) fn may_lack_settings(&self) -> bool {
        self.state.resend.cause == Cause::FirstRepair
            || self.state.caveats.contains(Caveats::RECOVERING)
                && self.state.is_marked(C::Kind::MAP.config_slot)
    }

    /// Whether the next parts of a refresh or a repair that is under way include the settings.
    pub(crate) fn is_at_settings(&self) -> bool {
        self.state.resend.next_parts(C::Kind::RESEND_PARTS).start == 0
    }
}

// Marking it.
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Forgets all that the chip was known to hold.
    pub(crate) fn stage_restore(&mut self) {
        self.link.take_contents();
        self.mark_all(Extent::Restore);
    }

    /// Marks the whole of what is to be sent again, for a flush that has no budget to keep.
    ///
    /// A repair waits until that flush `has_sent_marks`: all that there were, if any. If its round
    /// then meets an error, the marks stay, and another round is due after them.
    pub(crate) fn mark_resend_at_once(&mut self, has_sent_marks: bool) {
        let extent = if self.link.contents() == Contents::Lost {
            self.link.take_contents();
            Extent::Restore
        } else if self.is_resending() && (has_sent_marks || !self.is_repairing()) {
            // A whole round of a repair marks just what a refresh does.
            Extent::Refresh
        } else {
            return;
        };
        self.mark_all(extent);
    }

    /// Marks the next parts of a refresh or a repair, for slices. Returns whether there were any.
    pub(crate) fn mark_resend_further(&mut self) -> bool {
        if !self.is_resending() {
            return false;
        }
        let mut extent = Extent::Refresh;
        if self.is_repairing() {
            extent = Extent::Repair;
            // The next picture need not wait for these marks.
            self.state.note_same_picture();
        }
        let parts = self.state.resend.next_parts(C::Kind::RESEND_PARTS);
        self.state.resend.note_marked(&parts);
        parts.rev().for_each(|part| C::Kind::mark_part::<C>(&mut self.state, part, extent));
        true
    }

    pub(super) fn mark_all(&mut self, extent: Extent) {
        self.link.forget_page_if_idle();
        self.state.resend = Resend::NONE;
        self.state.caveats.remove(Caveats::SAME_PICTURE);
        C::Kind::mark_all::<C>(&mut self.state, extent);
    }
}
