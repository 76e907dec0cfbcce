//! What one call of a panel may still send, and what has gone wrong in it.

use crate::{Error, registers::Budget};

pub(super) struct Call<E> {
    pub(super) budget: Budget,
    /// The first error. The other chips are served all the same.
    pub(super) outcome: Result<(), Error<E>>,
}

impl<E> Call<E> {
    pub(super) const WHOLE: Self = Self { budget: Budget::UNLIMITED, outcome: Ok(()) };

    pub(super) fn within(bytes: usize) -> Self {
        Self { budget: Budget::of(bytes), outcome: Ok(()) }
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
