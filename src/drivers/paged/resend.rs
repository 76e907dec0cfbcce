//! Sending everything again: a refresh, the repair after an error, and a restore.
//!
//! An error of any kind may mean that the chip has lost its power. A chip with a canary is asked.
//! Any other is *repaired*, which is to say sent everything again. Two rules make that work while
//! errors go on:
//!
//! 1. Marks that exist go first, and the repair is marked only behind them. So the program's own
//!    changes never wait for a repair to end.
//! 2. An error undoes no progress. The marks stay, the cursor stays, and the repair finishes its
//!    round before it begins another. So a chip that lost its power gets every register within two
//!    rounds, however many transfers fail.
//!
//! The repair ends only after a whole round that began after the last error, and so the chip is
//! right by then. What is unsafe to send to a chip in doubt is for its kind to hold back, in
//! [`SendOrder::admits`](super::kind::SendOrder::admits).

use super::{
    bounds::AnyMatrix,
    driver::Driver,
    kind::{Extent, RegisterMap, Sequences},
    state::Caveats,
};
use crate::registers::{Contact, Contents};

/// A chip that has lost its power is dark until it is repaired, so that takes longer strides than a
/// refresh. They are still short enough not to hold a change up on a noisy bus.
const REPAIR_PARTS_AT_A_TIME: u8 = 4;

/// What is left to mark. Slices mark it part by part, so that changes go between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Resend {
    No,
    /// The program has asked for it.
    Refresh {
        parts_left: u8,
    },
    Repair {
        /// They are those of the round in hand, and of one more if that has met an error.
        parts_left: u8,
        /// Whether the settings have yet to be marked since the trouble began.
        is_first_round: bool,
    },
}

/// # Guarding against noise
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Has the next flush, or run of slices, send the picture and the settings again.
    ///
    /// Call it every few seconds against noise on the bus or a HAL that hides errors, and after a
    /// timeout. Nothing flickers. A breath goes on undisturbed, or starts if the chip has lost it.
    /// Slices take it a row at a time, between new pictures. Unlike [`restore`](Self::restore), it
    /// does not start a movie that the chip has lost.
    pub fn refresh(&mut self) {
        match self.state.resend {
            Resend::No => self.state.resend = Resend::Refresh { parts_left: Self::ROUND },
            // One that is under way goes on, or frequent calls would never let it reach its end.
            Resend::Refresh { .. } => return,
            Resend::Repair { .. } => {}
        }
        self.link.forget_page_if_idle();
    }
}

impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    const ROUND: u8 = C::Kind::RESEND_PARTS;

    /// Forgets all that the chip was known to hold.
    pub(crate) fn stage_restore(&mut self) {
        self.link.contents = Contents::AsSent;
        self.mark_all(Extent::Restore);
    }

    /// Acts on what the link knows of the chip's contents. A doubt that a canary can settle stays.
    pub(super) fn act_on_contents(&mut self) {
        match self.link.contents {
            Contents::AsSent => {}
            Contents::Lost => self.stage_restore(),
            Contents::InDoubt => {
                self.state.caveats.insert(Caveats::RECOVERING);
                if !self.must_read_canary() {
                    self.link.contents = Contents::AsSent;
                    self.add_round_of_repair();
                    C::Kind::note_error::<C>(&mut self.state);
                }
            }
        }
    }

    fn add_round_of_repair(&mut self) {
        let (left, is_first_round) = match self.state.resend {
            Resend::No | Resend::Refresh { .. } => (0, true),
            Resend::Repair { parts_left, is_first_round } => (parts_left, is_first_round),
        };
        self.state.resend = Resend::Repair {
            parts_left: if left < Self::ROUND { left + Self::ROUND } else { left },
            // Two failures in a row are more likely a new outage than noise.
            is_first_round: is_first_round || self.link.contact >= Contact::Unreachable,
        };
    }

    pub(crate) fn must_read_canary(&self) -> bool {
        self.link.contents == Contents::InDoubt && C::Kind::canary(&self.state).is_some()
    }

    /// Whether a refresh or a repair has parts left to mark.
    pub(crate) fn is_resending(&self) -> bool {
        self.state.resend != Resend::No
    }

    pub(crate) fn is_repairing(&self) -> bool {
        self.state.is_repairing()
    }

    /// Whether a repair has yet to bring the chip its settings, and with them its clock role.
    pub(crate) fn may_lack_settings(&self) -> bool {
        matches!(self.state.resend, Resend::Repair { is_first_round: true, .. })
            || self.state.caveats.contains(Caveats::RECOVERING)
                && self.state.is_marked(C::Kind::MAP.config_slot)
    }

    /// Whether the next parts of a repair include the settings.
    pub(crate) fn is_at_settings(&self) -> bool {
        matches!(self.state.resend, Resend::Repair { parts_left, .. }
            if Self::left_of_round(parts_left) <= REPAIR_PARTS_AT_A_TIME)
    }

    fn left_of_round(parts_left: u8) -> u8 {
        if parts_left > Self::ROUND { parts_left - Self::ROUND } else { parts_left }
    }

    /// Marks the whole of a refresh, for a flush that has no budget to keep.
    pub(crate) fn mark_whole_refresh(&mut self) {
        if let Resend::Refresh { .. } = self.state.resend {
            self.mark_all(Extent::Refresh);
        }
    }

    /// Marks a whole round of a repair, once such a flush has sent the marks that there were.
    /// Returns whether one was due.
    pub(crate) fn mark_whole_repair(&mut self) -> bool {
        let is_due = self.is_repairing();
        if is_due {
            self.mark_all(Extent::Repair);
        }
        is_due
    }

    /// Marks the next parts of a refresh or a repair. Returns whether there were any.
    pub(crate) fn mark_resend_further(&mut self) -> bool {
        let (parts, extent) = match &mut self.state.resend {
            Resend::No => return false,
            Resend::Refresh { parts_left } => {
                *parts_left = parts_left.saturating_sub(1);
                (*parts_left..*parts_left + 1, Extent::Refresh)
            }
            Resend::Repair { parts_left, is_first_round } => {
                let end = Self::left_of_round(*parts_left);
                let start = end.saturating_sub(REPAIR_PARTS_AT_A_TIME);
                *parts_left -= end - start;
                *is_first_round &= start > 0;
                (start..end, Extent::Repair)
            }
        };
        if let Resend::Refresh { parts_left: 0 } | Resend::Repair { parts_left: 0, .. } =
            self.state.resend
        {
            self.state.resend = Resend::No;
        }
        parts.rev().for_each(|part| C::Kind::mark_part::<C>(&mut self.state, part, extent));
        true
    }

    pub(super) fn mark_all(&mut self, extent: Extent) {
        self.link.forget_page_if_idle();
        self.state.resend = Resend::No;
        self.state.caveats.remove(Caveats::SAME_PICTURE);
        C::Kind::mark_all::<C>(&mut self.state, extent);
    }
}
