//! Marking everything again: for a refresh, for a repair after an error, and for a restore.

use super::{
    bounds::AnyMatrix,
    driver::Driver,
    kind::{Extent, Sequences},
    state::Resend,
};
use crate::registers::Contents;

/// A chip that has lost its power is dark until its repair ends, so that takes longer strides than a
/// refresh. They are still short enough not to hold a change up on a noisy bus.
const REPAIR_PARTS_AT_A_TIME: u8 = 4;

/// # Guarding against noise
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Has the next flush, or run of slices, send the picture and the settings again.
    ///
    /// Call it every few seconds against noise on the bus, or a HAL that hides errors. Nothing
    /// flickers, and a breath goes on undisturbed. Slices take it a row at a time, between new
    /// pictures. Unlike [`restore`](Self::restore), it does not start a breath that the chip lost.
    pub fn refresh(&mut self) {
        // One that is under way goes on, or frequent calls would never let it reach its end.
        if self.state.resend == Resend::No {
            self.state.resend = Resend::Refresh { parts_left: C::Kind::RESEND_PARTS };
            self.link.forget_page_if_idle();
        }
    }

    /// Forgets all that the chip was known to hold.
    pub(crate) fn stage_restore(&mut self) {
        self.mark_all(Extent::Restore);
    }

    /// Acts on what the link knows of the chip's contents. A doubt that a canary can settle stays.
    pub(super) fn act_on_contents(&mut self) {
        match self.link.contents {
            Contents::Lost => self.stage_restore(),
            Contents::InDoubt if !self.must_read_canary() => {
                self.link.contents = Contents::AsSent;
                self.state.resend = Resend::Repair { parts_left: C::Kind::RESEND_PARTS };
            }
            Contents::InDoubt | Contents::AsSent => {}
        }
    }

    pub(crate) fn must_read_canary(&self) -> bool {
        self.link.contents == Contents::InDoubt && C::Kind::canary(&self.state).is_some()
    }

    /// Marks all that must be sent again, for a flush that has no budget to keep.
    pub(crate) fn mark_resend_at_once(&mut self) {
        let extent = match (self.link.contents, self.state.resend) {
            (Contents::Lost, _) => Extent::Restore,
            (Contents::InDoubt, _) if !self.must_read_canary() => Extent::Repair,
            (_, Resend::Repair { .. }) => Extent::Repair,
            (_, Resend::Refresh { .. }) => Extent::Refresh,
            (_, Resend::No) => return,
        };
        self.mark_all(extent);
    }

    /// Marks the next part of a refresh or a repair. Returns whether there was one.
    pub(crate) fn mark_resend_further(&mut self) -> bool {
        let (parts_left, count, extent) = match self.state.resend {
            Resend::No => return false,
            Resend::Refresh { parts_left } => (parts_left, 1, Extent::Refresh),
            Resend::Repair { parts_left } => (parts_left, REPAIR_PARTS_AT_A_TIME, Extent::Repair),
        };
        let parts = parts_left.saturating_sub(count)..parts_left;
        self.state.resend = match (parts.start, extent) {
            (0, _) => Resend::No,
            (parts_left, Extent::Refresh) => Resend::Refresh { parts_left },
            (parts_left, _) => Resend::Repair { parts_left },
        };
        parts.rev().for_each(|part| C::Kind::mark_part::<C>(&mut self.state, part, extent));
        true
    }

    fn mark_all(&mut self, extent: Extent) {
        // A refresh does not put right a chip that has lost its power.
        if extent > Extent::Refresh {
            self.link.contents = Contents::AsSent;
        }
        self.link.forget_page();
        self.state.resend = Resend::No;
        C::Kind::mark_all::<C>(&mut self.state, extent);
    }
}
