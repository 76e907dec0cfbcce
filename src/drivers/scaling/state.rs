//! The scalings and the scanned rows in a driver's state.

use core::ops::Range;

use super::{
    datasheet::Datasheet,
    map::{Scaling, field, scalings},
};
use crate::drivers::paged::{self, Caveats, kind::Painting};

pub(super) type State<C> = paged::State<Scaling<C>>;

impl<C: Datasheet> State<C> {
    pub(super) fn scaling(&self, cell: usize) -> u8 {
        self.image.get(scalings::<C>().start + cell)
    }

    pub(super) fn unscanned_rows(&self) -> usize {
        (self.config() >> field::UNSCANNED_SHIFT).into()
    }

    /// The cells of the main columns come first, and each of the two blocks goes row by row.
    pub(super) fn scanned_cells(&self) -> [Range<usize>; 2] {
        let (rows, main) = (C::ROWS.saturating_sub(self.unscanned_rows()), C::FACTS.main_columns);
        let later = C::ROWS * main;
        [0..rows * main, later..later + rows * (C::WIDTH - main)]
    }

    pub(super) fn is_scanned(&self, cell: usize) -> bool {
        let [main, later] = self.scanned_cells();
        main.contains(&cell) || later.contains(&cell)
    }
}

impl<C: Datasheet> Painting for Scaling<C> {
    const HAS_SCALING: bool = true;
    type SavedBits = C::Flags;
    type SavedScalings = C::Cells;

    fn scaling(state: &State<C>, cell: usize) -> u8 {
        state.scaling(cell)
    }

    fn set_scaling(state: &mut State<C>, cell: usize, scaling: u8) {
        let slot = scalings::<C>().start + cell;
        let (old, was_unsent) = (state.image.get(slot), state.is_marked(slot));
        if !state.image.set(slot, scaling) {
            return;
        }
        if scaling > old {
            state.caveats.insert(Caveats::RAISED);
        }
        // A power limit needs no caveat to know that an unsent 0 may be replacing something higher.
        if !matches!(scaling, 0 | u8::MAX) && (scaling < old || was_unsent) {
            state.caveats.insert(Caveats::LOWERED);
        }
    }

    fn can_light(state: &State<C>, cell: usize) -> bool {
        state.scaling(cell) != 0 && state.is_scanned(cell)
    }
}
