//! What a call of a panel has left to spend, and the steps in which it sends.

use crate::{
    Error,
    drivers::paged::{
        State,
        kind::{Kind, Order},
    },
};

/// What to send next, to every chip of the kind `S` that is ready.
pub(super) struct Step<S: Kind> {
    pub(super) order: Order<S>,
    /// Whether that leaves the chip with nothing to send.
    pub(super) is_everything: bool,
    pub(super) ends_pass: bool,
}

impl<S: Kind> Step<S> {
    pub(super) const EVERYTHING: Self =
        Self { order: State::everything, is_everything: true, ends_pass: true };
    pub(super) const PICTURE_FIRST: Self = Self { order: S::picture_first, ..Self::EVERYTHING };
    pub(super) const GLOBAL_CURRENT: Self =
        Self { order: State::only_global_current, is_everything: false, ends_pass: false };
    pub(super) const DARKENING: Self =
        Self { order: S::only_darkening, is_everything: false, ends_pass: false };
}

/// What a panel tells its power limit when it asks for the next step.
#[derive(Clone, Copy)]
pub(super) struct Request {
    /// The global current that the program has set.
    pub(super) global_current: u8,
    /// Whether anything but the picture has changed since the last step, a chip's health included.
    pub(super) settings_changed: bool,
    /// Whether the drivers may be given a new picture. Slices first finish the one that they have.
    pub(super) may_take_picture: bool,
    /// Whether the step before, in this same pass, was sent in full.
    pub(super) follows_on: bool,
}

/// What one call may still send, and what has gone wrong in it.
pub(super) struct Call<E> {
    /// The wire bytes that are left of a slice. Other calls have no budget.
    pub(super) budget: Option<usize>,
    /// The first error. The other chips are served all the same.
    pub(super) outcome: Result<(), Error<E>>,
}

impl<E> Call<E> {
    pub(super) const WHOLE: Self = Self { budget: None, outcome: Ok(()) };

    pub(super) fn within(bytes: usize) -> Self {
        Self { budget: Some(bytes), outcome: Ok(()) }
    }

    pub(super) fn spend(&mut self, bytes: usize) {
        self.budget = self.budget.map(|budget| budget.saturating_sub(bytes));
    }

    pub(super) fn can_afford(&self, bytes: usize) -> bool {
        self.budget.is_none_or(|budget| budget >= bytes)
    }

    /// Notes how I/O with `chip` went.
    pub(super) fn note<T>(&mut self, chip: usize, outcome: Result<T, E>) -> Option<T> {
        outcome.map_err(|error| self.report(Error::Chip { chip: chip as u8, error })).ok()
    }

    pub(super) fn report(&mut self, error: Error<E>) {
        if self.outcome.is_ok() {
            self.outcome = Err(error);
        }
    }
}
