//! How a kind of chip switches its LEDs, and takes the pictures of a panel.

use super::register_map::RegisterMap;
use crate::{drivers::paged::state::State, storage::Array, words::words};

pub trait Painting: RegisterMap {
    /// Whether it can scale each LED's current. A scaling of 0 is then what switches an LED off.
    const HAS_SCALING: bool = false;
    /// A bit and a byte for each cell, in which a panel keeps the scalings that it has set to 0.
    /// Both are empty on a kind without scalings.
    type SavedBits: Array<u8>;
    type SavedScalings: Array<u8>;

    /// The scaling of a cell. On a kind without scalings, it is 255 for on and 0 for off.
    fn scaling(state: &State<Self>, cell: usize) -> u8;

    fn set_scaling(state: &mut State<Self>, cell: usize, scaling: u8);

    /// Whether the chip drives a cell at all.
    fn can_light(state: &State<Self>, cell: usize) -> bool {
        Self::scaling(state, cell) != 0
    }

    /// Returns whether that was a change.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture(state: &mut State<Self>, picture: &Self::Cells) -> bool {
        state.set_picture(picture)
    }

    /// Whether taking `picture` would change nothing.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn has_picture(state: &State<Self>, picture: &Self::Cells) -> bool {
        let held = words(state.image.values(State::<Self>::PWM));
        held.zip(words(picture.items())).all(|(held, word)| held == word)
    }

    /// Whether the chip may lack some of the picture that was taken.
    fn is_picture_pending(state: &State<Self>) -> bool {
        state.image.marks.has_any(State::<Self>::PWM)
    }
}
