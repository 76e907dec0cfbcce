//! What one call of a panel may still send, and what has gone wrong in it.

use crate::Error;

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
