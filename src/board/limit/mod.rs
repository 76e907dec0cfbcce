//! The power limit. It does no I/O: it names the next step, and the flush sends that.
//!
//! # Words
//!
//! A chip's *load* is the sum of the PWM values that it drives, and its *draw* is that times its
//! global current. The *capacity* is the limit, as a draw. What is left of it is the *headroom*.
//!
//! # The invariant
//!
//! Each chip has a [`Share`](super::record::Share): a load, an excess and a global current.
//!
//! 1. Whichever of its driver's marked bytes have arrived, a chip draws no more than its load and
//!    its excess together, times that current.
//! 2. Once the limit is in force, those draws add up to no more than the capacity.
//!
//! So the limit holds after every byte, and it does not matter where a transfer is cut.
//!
//! # Why each step keeps it
//!
//! | Step | Why |
//! |---|---|
//! | A driver takes a darker value | The fall moves from the load to the excess, so their sum stays. |
//! | A driver takes a brighter value | It is granted only out of the headroom. |
//! | The excess is cleared | That waits until no PWM value is marked. |
//! | The global current falls | The share keeps the old one until the new one is no longer marked. |
//! | The global current rises | The share has the new one at once, and the held loads fit at it. |
//! | A breath, a switch or a scaling changes | It counts with its worse value while it is marked. It cannot be taken in part, so if that does not fit, nothing is sent but what darkens, or a lower current. |
//! | A chip fails | It keeps its share, and its driver is given nothing until it answers. |
//! | A chip counts as dark | That needs firm evidence, and it is counted again before it can light. |
//!
//! A new limit, or a driver that was drawn on directly, may find the second part untrue. The limit
//! is then not in force, and the first step brings the global current down to where it is true.
//!
//! # The files
//!
//! `phases` is the state machine. For each plan it has `survey` sum up the chips, `plan` choose a
//! global current, and `hand_over` give the drivers what that allows. On chips that have no global
//! current, `scaled` takes the place of all but `state` and `shares`.

mod hand_over;
mod phases;
mod plan;
mod scaled;
mod shares;
mod state;
mod survey;
#[cfg(all(test, feature = "sim"))]
mod tests;

pub(super) use state::TestHeadroom;

use self::state::LimitState;
use super::{
    chips::Chips,
    step::{Request, Step},
};
use crate::{
    drivers::paged::{AnyMatrix, kind::Kind},
    values::chip::Shape,
};

pub(super) struct Limit<C, I2C, const CHIPS: usize, M, S: Kind> {
    /// It is a pointer so that a program which sets no limit does not link it.
    next_step: NextStep<Chips<C, I2C, CHIPS, M, S>, S>,
    pub(super) state: LimitState,
}

type NextStep<Chips, S> = fn(&mut Chips, &mut LimitState, Request) -> Step<S>;

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Limit<C, I2C, CHIPS, M, C::Kind> {
    /// A first limit on `chips`.
    pub(super) fn new(chips: &mut Chips<C, I2C, CHIPS, M, C::Kind>, capacity: u32) -> Self {
        chips.begin_shares();
        let next_step =
            if C::Kind::HAS_GLOBAL_CURRENT { Chips::next_step } else { Chips::next_scaled_step };
        Self { next_step, state: LimitState::new(capacity) }
    }

    pub(super) fn next_step(
        &mut self,
        chips: &mut Chips<C, I2C, CHIPS, M, C::Kind>,
        request: Request,
    ) -> Step<C::Kind> {
        (self.next_step)(chips, &mut self.state, request)
    }

    /// The highest global current at which the canvas fits, on the chips that are ready.
    pub(super) fn highest_current(&self, chips: &Chips<C, I2C, CHIPS, M, C::Kind>) -> u8 {
        let ready =
            chips.iter().enumerate().filter(|(_, (record, driver))| record.is_ready(driver));
        if C::Kind::HAS_GLOBAL_CURRENT {
            let load = ready.map(|(chip, (_, driver))| chips.canvas.load_on(chip, driver)).sum();
            return plan::highest_current(self.state.capacity, load);
        }
        let mut wanted = scaled::Wanted::default();
        ready.for_each(|(chip, (_, driver))| wanted.add(&chips.canvas, chip, driver));
        wanted.highest_scale(self.state.capacity)
    }
}
