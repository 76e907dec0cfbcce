//! What a panel knows about one of its chips.

use super::limit::Share;
use crate::{
    drivers::paged::{AnyMatrix, Driver},
    registers::Contact,
    storage::Number,
};

/// `Sum` is a number that can hold the chip's load.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record<Sum> {
    pub(super) presence: Presence,
    /// Whether its part of the canvas may differ from its driver's picture.
    pub(super) is_drawn: bool,
    /// Whether its driver may have something to send. If not, the driver is not asked.
    pub(super) is_pending: bool,
    pub(super) share: Share<Sum>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    Present,
    /// The program has said that it is not there.
    Absent,
    /// It has missed `init`, or was given up for dark. It may show anything, so it is shut down as
    /// soon as it answers, and gets nothing else before that.
    MustShutDown,
}

impl<Sum: Number> Record<Sum> {
    pub(super) const NEW: Self =
        Self { presence: Presence::Present, is_drawn: false, is_pending: false, share: Share::NEW };

    pub(super) fn is_absent(&self) -> bool {
        self.presence == Presence::Absent
    }

    /// Whether its chip may be sent a picture. One that is neither this nor absent needs a retry.
    pub(super) fn is_ready<C: AnyMatrix, I2C, M>(
        &self,
        driver: &Driver<C, I2C, M, C::Kind>,
    ) -> bool {
        self.presence == Presence::Present
            && driver.contact() == Contact::Answers
            && !driver.must_read_canary()
    }

    /// Whether its chip has failed just once, which may have been a glitch.
    pub(super) fn is_expected_back<C: AnyMatrix, I2C, M>(
        &self,
        driver: &Driver<C, I2C, M, C::Kind>,
    ) -> bool {
        !self.is_absent() && driver.contact() == Contact::FailedOnce
    }

    pub(super) fn is_sending_picture<C: AnyMatrix, I2C, M>(
        &self,
        driver: &Driver<C, I2C, M, C::Kind>,
    ) -> bool {
        self.is_pending && driver.is_picture_pending()
    }

    pub(super) fn note_reset(&mut self) {
        self.presence = Presence::Present;
        self.share.note_reset();
    }

    /// Notes that its chip is dark, and that its driver will restore it.
    pub(super) fn note_shut_down(&mut self) {
        if self.presence == Presence::MustShutDown {
            self.presence = Presence::Present;
            self.share.note_dark();
        }
    }
}
