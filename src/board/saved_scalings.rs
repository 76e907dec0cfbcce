//! The scalings that a panel's LEDs come back with when they are switched on again.

use crate::{drivers::paged::kind::Painting, storage::Array};

/// What a panel remembers of one chip's channels that it has switched off. A scaling chip does that
/// with a scaling of 0, so the one to come back to is kept here. On other chips this has no size.
pub(super) struct SavedScalings<S: Painting> {
    /// It has a bit for each cell, which is set if that is switched off.
    cells: S::SavedBits,
    scalings: S::SavedScalings,
}

impl<S: Painting> SavedScalings<S> {
    pub(super) const NONE: Self = Self { cells: Array::ZEROS, scalings: Array::ZEROS };

    /// It is `None` unless the panel has switched `cell` off.
    pub(super) fn get(&self, cell: usize) -> Option<u8> {
        let is_off = self.cells.items().get(cell / 8)? >> (cell % 8) & 1 != 0;
        self.scalings.items().get(cell).copied().filter(|_| is_off)
    }

    pub(super) fn set(&mut self, cell: usize, scaling: Option<u8>) {
        let bits = self.cells.items_mut().get_mut(cell / 8);
        if let Some((bits, saved)) = bits.zip(self.scalings.items_mut().get_mut(cell)) {
            *bits = *bits & !(1 << (cell % 8)) | u8::from(scaling.is_some()) << (cell % 8);
            *saved = scaling.unwrap_or(0);
        }
    }
}
