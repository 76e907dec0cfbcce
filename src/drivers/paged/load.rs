//! What a kind of chip draws, for a panel's power limit.
//!
//! A chip's *load* is the sum of the PWM values that it drives, each with its scaling, and with a
//! breath at its peak. Its LED current is proportional to its load times its global current.

use super::kind::{Due, RegisterMap};
use crate::{
    drivers::paged::{
        headroom::{Fall, Headroom},
        state::State,
    },
    storage::Number,
    values::chip::Pinout,
};

pub trait Load: RegisterMap {
    /// A number that can hold the load of one chip.
    type Sum: Number;

    /// The global current during an open/short test, which lights every LED.
    const TEST_CURRENT: u8;

    /// The load with every LED at full brightness.
    fn full_load<C: Pinout>() -> u32;

    /// The load once the chip has `picture`, and all else that is marked.
    fn load_of(state: &State<Self>, picture: &Self::Cells) -> u32;

    /// The highest load at any time until all that is marked is sent, if the chip's PWM values are
    /// no higher than the driver's.
    fn highest_load(state: &State<Self>) -> u32;

    /// The most that the cells whose PWM value is unsent can add to that.
    fn unsent_load(state: &State<Self>) -> u32;

    /// Whether the load can change only with the picture: no breath runs, and no switch or scaling
    /// is unsent.
    fn is_load_steady(_state: &State<Self>) -> bool {
        true
    }

    /// Takes what is darker in `picture`, and as much of what is brighter as `headroom` allows.
    fn take_picture_within(
        state: &mut State<Self>,
        picture: &Self::Cells,
        headroom: &mut Headroom,
    ) -> Fall;

    /// An [`Order`](super::kind::Order) for the picture, and for whatever else can only lower the load.
    /// Only a kind with a global current needs it.
    fn only_darkening(_state: &mut State<Self>) -> Option<Due> {
        None
    }

    /// Sets the PWM values that are unsent to 0. Only a kind without a global current needs it.
    fn darken_unsent(_state: &mut State<Self>) {}

    /// Whether something is marked that may uncover PWM values which the chip holds and does not
    /// show. Only a kind without a global current needs it.
    fn may_uncover(_state: &State<Self>) -> bool {
        false
    }

    /// An [`Order`](super::kind::Order) for all that is marked, in which nothing that
    /// [`may_uncover`](Self::may_uncover) goes before the picture.
    fn picture_first(_state: &mut State<Self>) -> Option<Due> {
        None
    }
}
