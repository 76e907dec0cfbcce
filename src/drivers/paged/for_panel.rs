//! The driver's methods that only a panel calls, grouped by the part of the panel that does.

use super::{
    bounds::AnyMatrix,
    driver::Driver,
    kind::{Load, Painting, RegisterMap, Sequences},
    load::{Fall, Headroom},
    state::{Caveats, Status},
};
use crate::{
    registers::Contact,
    values::{
        chip::{Pinout, Shape},
        led::Led,
    },
};

type Picture<C> = <<C as Pinout>::Kind as Shape>::Cells;

// Painting.
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Returns whether that was a change.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(crate) fn take_picture(&mut self, picture: &Picture<C>) -> bool {
        C::Kind::take_picture(&mut self.state, picture)
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(crate) fn has_picture(&self, picture: &Picture<C>) -> bool {
        C::Kind::has_picture(&self.state, picture)
    }

    pub(crate) fn is_picture_pending(&self) -> bool {
        C::Kind::is_picture_pending(&self.state)
            && !self.state.caveats.contains(Caveats::SAME_PICTURE)
    }

    /// An LED's scaling. On a kind without scalings, it is 255 for on and 0 for off.
    pub(crate) fn led_scaling(&self, led: Led<C>) -> u8 {
        C::Kind::scaling(&self.state, led.cell())
    }

    pub(crate) fn set_led_scaling(&mut self, led: Led<C>, scaling: u8) {
        led.cells().for_each(|cell| C::Kind::set_scaling(&mut self.state, cell, scaling));
    }

    /// The global current in the image. A chip that has none scales the pictures that it takes by it.
    pub(crate) fn held_current(&self) -> u8 {
        self.state.image.get(C::Kind::MAP.global_current_slot)
    }

    /// Takes a global current that no power limit has allowed for.
    pub(crate) fn take_uncounted_current(&mut self, global_current: u8) {
        if self.take_current(global_current) {
            self.state.status.insert(Status::UNCOUNTED);
        }
    }
}

// The power limit.
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Returns whether that leaves something new to send.
    pub(crate) fn take_current(&mut self, global_current: u8) -> bool {
        let slot = C::Kind::MAP.global_current_slot;
        if C::Kind::HAS_GLOBAL_CURRENT {
            return self.state.image.set(slot, global_current);
        }
        self.state.image.store(slot, global_current);
        false
    }

    pub(crate) fn is_current_pending(&self) -> bool {
        self.state.is_marked(C::Kind::MAP.global_current_slot)
    }

    /// Takes what is darker in `picture`, and as much of what is brighter as `headroom` allows.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(crate) fn take_picture_within(
        &mut self,
        picture: &Picture<C>,
        headroom: &mut Headroom,
    ) -> Fall {
        self.state.caveats.remove(Caveats::SAME_PICTURE);
        C::Kind::take_picture_within(&mut self.state, picture, headroom)
    }

    /// The load once the chip has `picture`, and all else that is marked.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(crate) fn load_of(&self, picture: &Picture<C>) -> u32 {
        C::Kind::load_of(&self.state, picture)
    }

    /// The highest load on the way to what the image holds, but for PWM values that have fallen.
    pub(crate) fn highest_load(&self) -> u32 {
        C::Kind::highest_load(&self.state)
    }

    /// Whether the load can change only with the picture.
    pub(crate) fn is_load_steady(&self) -> bool {
        C::Kind::is_load_steady(&self.state)
    }

    /// Whether its picture or its current was changed since a power limit last counted them.
    pub(crate) fn is_uncounted(&self) -> bool {
        self.state.status.contains(Status::UNCOUNTED)
    }

    pub(crate) fn note_counted(&mut self) {
        self.state.status.remove(Status::UNCOUNTED);
    }

    /// The most that the cells whose PWM value is unsent can draw.
    pub(crate) fn unsent_load(&self) -> u32 {
        C::Kind::unsent_load(&self.state)
    }

    pub(crate) fn darken_unsent(&mut self) {
        C::Kind::darken_unsent(&mut self.state);
    }

    /// Whether something is marked that may uncover PWM values which the chip does not show.
    pub(crate) fn may_uncover(&self) -> bool {
        C::Kind::may_uncover(&self.state)
    }

    /// Whether an open/short test may have left every LED lit.
    pub(crate) fn is_test_pattern_lit(&self) -> bool {
        self.state.caveats.contains(Caveats::TEST_PATTERN_LIT)
    }
}

// Starting, stopping and recovering.
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    pub(crate) fn contact(&self) -> Contact {
        self.link.contact()
    }

    /// Has the chip restored before anything else is sent to it.
    pub(crate) fn assume_lost(&mut self) {
        self.link.assume_lost();
    }

    /// Whether a reset may have begun whose wait has not ended.
    pub(crate) fn is_resetting(&self) -> bool {
        self.state.status.contains(Status::RESETTING)
    }

    pub(crate) fn is_clock_master(&self) -> bool {
        C::Kind::is_clock_master(&self.state)
    }

    /// Whether it is about to become the clock master, which must wait for its slaves.
    pub(crate) fn is_starting_clock(&self) -> bool {
        C::Kind::awaits_clock_role(&self.state) && self.is_clock_master()
    }

    /// The most wire bytes that it can take to write one register.
    pub(crate) fn least_budget(&self) -> usize {
        self.link.least_budget()
    }

    /// Goes back to the start of the selected page, so that a whole flush does not visit it twice.
    pub(crate) fn rewind(&mut self) {
        self.state.rewind();
    }
}
