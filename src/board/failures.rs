//! Keeping track of the chips that fail, while the others go on.

use crate::Error;

/// Some of a panel's chips.
#[derive(Clone, Copy, Debug)]
pub(super) struct ChipSet(u32);

impl ChipSet {
    pub(super) const EMPTY: Self = Self(0);

    pub(super) fn contains(self, chip: usize) -> bool {
        self.0 >> (chip % 32) & 1 != 0
    }

    pub(super) fn set(&mut self, chip: usize, member: bool) {
        self.0 = self.0 & !(1 << (chip % 32)) | u32::from(member) << (chip % 32);
    }
}

/// What has gone wrong in one call.
pub(super) struct Failures<E> {
    first: Option<Error<E>>,
    /// These are not tried again in the same call.
    pub(super) chips: ChipSet,
}

impl<E> Failures<E> {
    pub(super) const NONE: Self = Self { first: None, chips: ChipSet::EMPTY };

    /// Notes how I/O with `chip` went, here and in the panel's lasting set of `failed` chips.
    pub(super) fn note<T>(
        &mut self,
        failed: &mut ChipSet,
        chip: usize,
        outcome: Result<T, Error<E>>,
    ) -> Option<T> {
        failed.set(chip, outcome.is_err());
        self.chips.set(chip, outcome.is_err());
        outcome
            .map_err(|error| {
                self.report(match error {
                    Error::Bus(error) => Error::Chip { chip: chip as u8, error },
                    other => other,
                })
            })
            .ok()
    }

    pub(super) fn report(&mut self, error: Error<E>) {
        self.first.get_or_insert(error);
    }

    pub(super) fn into_result(self) -> Result<(), Error<E>> {
        self.first.map_or(Ok(()), Err)
    }
}
