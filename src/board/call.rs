//! What one call of a panel may still send, and what has gone wrong in it.

use crate::Error;

pub(super) struct Call<E> {
    pub(super) budget: usize,
    /// The first error. The other chips are served all the same.
    pub(super) outcome: Result<(), Error<E>>,
}

impl<E> Call<E> {
    pub(super) const WHOLE: Self = Self { budget: usize::MAX, outcome: Ok(()) };

    pub(super) fn within(bytes: usize) -> Self {
        Self { budget: bytes, outcome: Ok(()) }
    }

    pub(super) fn spend(&mut self, bytes: usize) {
        self.budget = self.budget.saturating_sub(bytes);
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
