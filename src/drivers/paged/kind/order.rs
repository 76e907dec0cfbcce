//! Which marked slots go next, and where the values of those outside the image come from.

use core::ops::Range;

use super::register_map::RegisterMap;
use crate::{drivers::paged::state::State, values::chip::Pinout};

/// The slots from which the next burst is cut. The first of them is marked.
#[derive(Clone, Debug)]
pub struct Due {
    pub(crate) slots: Range<usize>,
    /// Whether it is their turn. Other slots leave the cursor where it is.
    pub(crate) moves_cursor: bool,
}

impl Due {
    pub(crate) fn in_turn(first: usize) -> Self {
        Self { slots: first..usize::MAX, moves_cursor: true }
    }

    pub(crate) fn out_of_turn(slots: Range<usize>) -> Self {
        Self { slots, moves_cursor: false }
    }
}

/// A choice among the marked slots, which is asked again after each burst until it gives `None`.
///
/// It is a pointer so that a program links only the orders that it uses.
pub(crate) type Order<S> = fn(&mut State<S>) -> Option<Due>;

pub trait SendOrder: RegisterMap {
    /// The slots that go next, when it is the turn of the marked slot `first`.
    fn due(_state: &State<Self>, first: usize) -> Due {
        Due::in_turn(first)
    }

    /// An [`Order`] that goes round and round from the cursor, until nothing is marked.
    fn next(state: &mut State<Self>) -> Option<Due> {
        Some(Self::due(state, state.next_in_turn()?))
    }

    /// Whether what is `due` is safe to send to a chip that may have lost its power. If not, this
    /// has moved the cursor to what must go first.
    fn admits<C: Pinout>(_state: &mut State<Self>, _due: &Due) -> bool {
        true
    }

    /// The value of a slot beyond [`image_end`](super::Map::image_end).
    fn outside_value(_state: &State<Self>, _slot: usize) -> u8 {
        0
    }

    /// The page to which `slot` goes, if it is one that has no mark and no page of its own.
    fn streamed_page(_state: &State<Self>, _slot: usize) -> Option<u8> {
        None
    }

    /// Notes that the chip has taken a burst which ends at the slot `end`.
    fn note_sent(_state: &mut State<Self>, _end: usize) {}

    /// Notes that a burst was dropped, so that a zero may land just after it.
    fn note_dropped(_state: &mut State<Self>) {}
}

impl<S: SendOrder> State<S> {
    /// An [`Order`] for all that is marked.
    pub(crate) fn everything(&mut self) -> Option<Due> {
        let due = S::next(self);
        if due.is_none() {
            self.note_all_sent();
        }
        due
    }

    /// An [`Order`] for the global current alone.
    pub(crate) fn only_global_current(&mut self) -> Option<Due> {
        let slot = S::MAP.global_current_slot;
        self.is_marked(slot).then_some(Due::out_of_turn(slot..slot + 1))
    }

    /// What the register of any slot should hold.
    pub(in crate::drivers) fn value(&self, slot: usize) -> u8 {
        if slot < S::MAP.image_end { self.image.get(slot) } else { S::outside_value(self, slot) }
    }
}
