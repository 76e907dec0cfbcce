//! The phases of the limit: what to send next, so that the draw stays within the capacity.
//!
//! A flush asks for a step and sends it, until a step ends the *pass*. It makes passes until the
//! limit says that one was the last. For each step the ledger surveys the chips, [`plan`] chooses a
//! global current, and the first line that applies gives the [`Phase`].
//!
//! | The plan finds that | Phase | Why its bytes are safe in any order |
//! |---|---|---|
//! | a chip's current is too high for what is to be sent | `LoweringCurrent` | Each lowers a current. |
//! | what the drivers hold would fit only at a current at which steady LEDs dip | `Darkening` | Each lowers a load. |
//! | what the drivers hold fits | `Sending` | The ledger counts each at its worst, and grants what gets brighter out of the headroom. |
//!
//! Chips that have no global current take no plan. They are in `Sending`, or else `PictureFirst`.
//!
//! A *load* is a sum of PWM values. A *draw*, such as the capacity or the headroom, is a load times a
//! global current; with 32 chips that still fits a `u32`. The [`Survey`] has the loads that the
//! drivers *hold* and that the canvas *wants*, and the draws that are kept for chips that have failed.
//!
//! # Why it ends
//!
//! The first two phases lead to `Sending`: a current cannot rise again within a pass, and darkening
//! that has done all it can gives way to a lower current. A new limit is not yet *in force*, and never
//! darkens, since the present current may be too high for it. Each pass sends all that gets darker,
//! so the next finds room for the rest at the picture's own current. What was refused meanwhile stays
//! drawn on the canvas, which makes the flush go on. Steps go only to chips that are ready. While one
//! is expected back no pass may be the last, and the flush ends with that chip's error.

use super::{
    ChipsOf,
    ledger::{Ledger, Survey},
    scaled,
};
use crate::{
    board::step::{Request, Step},
    drivers::paged::AnyMatrix,
};

/// Where a panel is on its way to a new picture.
///
/// A pass `is_last` if it leaves the global current where it is to stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// All that the drivers hold is being sent. A panel at rest is here too.
    Sending { is_last: bool },
    /// Only the global current is being sent.
    LoweringCurrent { is_last: bool },
    /// Only what gets darker is being sent, to make room for a breath, a switch or a scaling, which
    /// cannot be taken in part. That `is_thorough` if it includes all that the program has set.
    Darkening { is_thorough: bool },
    /// It is like `Sending`, but chips that have no global current exceed a new limit. So whatever
    /// could light more of them goes after their darker values.
    PictureFirst,
}

/// Whether headroom is kept for an open/short test, which lights every LED of a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::board) enum TestHeadroom {
    NotWanted,
    Wanted,
    /// It is wanted, and the last plan could not keep it.
    Lacking,
}

/// What a limit remembers from one step to the next.
pub(in crate::board) struct LimitState<Chips> {
    ledger: Ledger<Chips>,
    phase: Phase,
    /// The global current of the last plan.
    level: u8,
    pub(in crate::board) test_headroom: TestHeadroom,
}

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> LimitState<ChipsOf<C, I2C, CHIPS, M>> {
    pub(super) const fn new(ledger: Ledger<ChipsOf<C, I2C, CHIPS, M>>) -> Self {
        Self {
            ledger,
            phase: Phase::Sending { is_last: true },
            level: u8::MAX,
            test_headroom: TestHeadroom::NotWanted,
        }
    }

    pub(super) fn capacity(&self) -> u32 {
        self.ledger.capacity()
    }

    pub(in crate::board) fn set_capacity(&mut self, capacity: u32) {
        self.ledger.set_capacity(capacity);
    }

    /// Forgets the plans, since the chips are about to be reset.
    pub(in crate::board) fn start_over(&mut self) {
        let phase = Phase::Sending { is_last: self.is_last_pass() };
        *self = Self { phase, ..Self::new(Ledger::new(self.capacity())) };
    }

    /// If not, another pass must follow, even if the program changes nothing.
    pub(in crate::board) fn is_last_pass(&self) -> bool {
        match self.phase {
            Phase::Sending { is_last } | Phase::LoweringCurrent { is_last } => is_last,
            Phase::Darkening { .. } => false,
            Phase::PictureFirst => true,
        }
    }

    pub(super) fn next_step(
        &mut self,
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        request: Request,
    ) -> Step<C::Kind> {
        if request.settings_changed {
            Ledger::note_new_settings(chips);
            if let Phase::Darkening { is_thorough } = &mut self.phase {
                *is_thorough = false;
            }
        }
        let takes_picture = match self.phase {
            // What darkens must be out of the way before the next picture is looked at, which is so
            // if this call has just sent all of the step before.
            Phase::Darkening { .. } => request.follows_on,
            _ => request.may_take_picture,
        };
        let has_news = request.settings_changed || takes_picture;
        let plans_for_picture = match self.phase {
            Phase::Sending { .. } if !has_news => return Step::EVERYTHING,
            Phase::Darkening { .. } if !has_news => return Step::DARKENING,
            // Its level stands, even if the program has since drawn a picture that needs another.
            Phase::LoweringCurrent { .. } => false,
            _ => takes_picture,
        };

        let mut loads = [0; CHIPS];
        let mut survey = self.ledger.survey(chips, plans_for_picture, &mut loads);
        if self.test_headroom != TestHeadroom::NotWanted {
            survey.reserve_for_test::<C>(true);
        }
        let was_thorough = self.phase == Phase::Darkening { is_thorough: true };
        let plan = self.advance(&survey, request, takes_picture);
        let step = match self.phase {
            Phase::LoweringCurrent { .. } => {
                Ledger::lower_current(chips, plan.level);
                return Step::GLOBAL_CURRENT;
            }
            // A second time round, only a chip that has failed is in the way. The pass then ends, so
            // that the call returns and does not wait for it.
            Phase::Darkening { .. } => Step { ends_pass: was_thorough, ..Step::DARKENING },
            Phase::Sending { .. } | Phase::PictureFirst => {
                self.ledger.allow(chips, plan.level, &loads);
                Step::EVERYTHING
            }
        };
        if takes_picture {
            self.ledger.give_pictures(chips, plan.headroom, plan.highest);
        }
        step
    }

    /// Without a global current everything can be taken in part, so a pass has one step.
    pub(super) fn next_scaled_step(
        &mut self,
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        request: Request,
    ) -> Step<C::Kind> {
        if request.settings_changed || request.may_take_picture {
            self.phase = scaled::plan_pass(&mut self.ledger, chips, request);
        }
        if self.phase == Phase::PictureFirst { Step::PICTURE_FIRST } else { Step::EVERYTHING }
    }

    /// Makes a plan, and goes to the phase that it calls for.
    fn advance(&mut self, survey: &Survey, request: Request, takes_picture: bool) -> Plan {
        let (capacity, is_in_force) = (self.capacity(), self.ledger.is_in_force());
        // Were the current to rise with every new setting, nothing else might ever be sent. So it
        // waits for the next picture, unless the limit is too far away to matter.
        let is_out_of_reach = is_in_force && self.is_last_pass() && survey.held * 255 <= capacity;
        let may_rise = match self.phase {
            Phase::LoweringCurrent { .. } => false,
            _ => takes_picture || is_out_of_reach,
        };
        let at_most = request.global_current.min(if may_rise { u8::MAX } else { self.level });
        // Darkening helps until it has been thorough, or for as long as a failed chip may come back.
        let darkening_helps =
            self.phase != Phase::Darkening { is_thorough: true } || survey.expected_back > 0;
        let safe_to_darken = (is_in_force && darkening_helps).then_some(self.level);
        let plan = plan(survey, capacity, at_most, safe_to_darken);

        // Without a look at the picture, only the current that was set is known to be final.
        let final_level = if takes_picture { plan.target } else { request.global_current };
        let is_last = plan.level == final_level && !survey.is_testing && plan.headroom.is_some();
        let (is_last, must_lower) = match self.phase {
            // A later call may take another picture than was planned for, so another pass follows.
            Phase::LoweringCurrent { is_last: was_last } => {
                (is_last && was_last && request.follows_on, plan.highest > plan.level)
            }
            _ => (is_last, plan.lowers_first),
        };
        self.phase = match plan.headroom {
            _ if must_lower => Phase::LoweringCurrent { is_last },
            None => Phase::Darkening { is_thorough: takes_picture },
            Some(_) => Phase::Sending { is_last },
        };
        self.level = plan.level;
        if self.test_headroom != TestHeadroom::NotWanted {
            let fits =
                survey.reserved + survey.expected_back <= capacity && plan.headroom.is_some();
            self.test_headroom = if fits { TestHeadroom::Wanted } else { TestHeadroom::Lacking };
        }
        plan
    }
}

#[derive(Clone, Copy, Debug)]
struct Plan {
    /// The global current of the new picture.
    target: u8,
    /// The global current of this pass, which is lower if the old picture does not fit at `target`.
    level: u8,
    /// The highest global current that a chip may hold during this pass.
    highest: u8,
    /// Whether chips above the `level` must be brought down before anything else is sent.
    lowers_first: bool,
    /// By how much the draw may rise. It is `None` if what the drivers hold does not fit at `level`.
    headroom: Option<u32>,
}

/// Chooses a global current of `at_most`. Darkening is an option only with a current that is
/// `safe_to_darken` at: one at which all that has been allowed so far fits.
fn plan(survey: &Survey, capacity: u32, at_most: u8, safe_to_darken: Option<u8>) -> Plan {
    let for_picture = capacity.saturating_sub(survey.reserved);
    let available = for_picture.saturating_sub(survey.expected_back);
    let target = highest_current(for_picture, survey.wanted).min(at_most);
    let fitting = highest_current(available, survey.held).min(target);

    // Going below both the old current and the new one would make steady LEDs dip.
    let steady = safe_to_darken.map_or(0, |current| current.min(target));
    let (level, only_darkens) = (fitting.max(steady), fitting < steady);

    // If both pictures fit together, a lower current goes in its turn, and saves a page select.
    let highest = survey.highest_current.max(level);
    let may_wait = (survey.held + survey.wanted) * u32::from(highest) <= available;
    let headroom = available.saturating_sub(survey.held * u32::from(highest));
    Plan {
        target,
        level,
        highest,
        lowers_first: highest > level && !may_wait,
        headroom: (!only_darkens).then_some(headroom),
    }
}

/// The highest global current at which `load` is within `capacity`.
pub(super) fn highest_current(capacity: u32, load: u32) -> u8 {
    // It goes bit by bit, since Cortex-M0 cannot divide.
    let (mut current, mut bit) = (0, 0x80);
    while bit > 0 {
        if (current | bit) * load <= capacity {
            current |= bit;
        }
        bit >>= 1;
    }
    current as u8
}

#[cfg(all(test, feature = "sim"))]
mod tests {
    use super::{super::fixture::*, Phase::*, *};

    /// A capacity of 100,000, on chips that are at `current`. The headroom is given as a load.
    fn planned(held: u32, wanted: u32, current: u8, may_darken: bool) -> (u8, bool, Option<u32>) {
        let survey = Survey { held, wanted, highest_current: current, ..Survey::default() };
        let plan = plan(&survey, 100_000, 200, may_darken.then_some(current));
        (plan.level, plan.lowers_first, plan.headroom.map(|draw| draw / u32::from(plan.highest)))
    }

    #[test]
    fn the_current_falls_before_a_brighter_picture_and_rises_after_a_darker_one() {
        assert_eq!(planned(400, 450, 200, true), (200, false, Some(100)));
        assert_eq!(planned(400, 1000, 200, true), (100, true, Some(100)));
        assert_eq!(planned(400, 1000, 100, true), (100, false, Some(600)));
        assert_eq!(planned(1000, 800, 100, true), (100, false, Some(0)));
        assert_eq!(planned(800, 800, 100, true), (125, false, Some(0)));
    }

    #[test]
    fn what_cannot_be_taken_in_part_waits_for_a_darkening_pass() {
        assert_eq!(planned(2000, 1000, 100, true), (100, false, None));
        assert_eq!(planned(2000, 1000, 100, false), (50, true, Some(0)));
    }

    #[test]
    fn a_lower_current_waits_its_turn_if_both_pictures_fit_together() {
        assert_eq!(planned(100, 100, 255, true), (200, false, Some(292)));
    }

    #[test]
    fn only_an_unreachable_chip_makes_the_others_dim() {
        let survey = Survey { held: 500, wanted: 1000, highest_current: 100, ..Survey::default() };
        let surveys =
            [Survey { expected_back: 50_000, ..survey }, Survey { reserved: 50_000, ..survey }];
        assert_eq!(surveys.map(|survey| plan(&survey, 100_000, 255, Some(100)).level), [100, 50]);
    }

    #[test]
    fn each_phase_goes_where_it_should() {
        let (settled, new, capacity) = (true, false, small().2.capacity());
        let (last, not_last) = (Sending { is_last: true }, Sending { is_last: false });
        let (lowering, thorough) =
            (LoweringCurrent { is_last: true }, Darkening { is_thorough: true });
        let (dark, half) = (Survey::default(), capacity / 100);
        let crowded = Survey { held: half, highest_current: 200, ..dark };
        let waiting = Survey { expected_back: 1, ..crowded };
        for (is_in_force, phase, level, survey, follows_on, expected) in [
            // Between pictures, the current rises only if the limit is settled and out of reach.
            (settled, last, 10, dark, false, (last, 200)),
            (new, last, 10, dark, false, (not_last, 10)),
            (settled, not_last, 10, dark, false, (not_last, 10)),
            // Another pass follows a test, and a lowering that was cut short or went too low.
            (settled, last, 200, Survey { is_testing: true, ..dark }, false, (not_last, 200)),
            (settled, lowering, 200, dark, true, (last, 200)),
            (settled, lowering, 200, dark, false, (not_last, 200)),
            (settled, lowering, 10, dark, true, (not_last, 10)),
            // Darkening spares the current only under a limit in force, and while it can help.
            (settled, last, 200, crowded, false, (Darkening { is_thorough: false }, 200)),
            (new, last, 200, crowded, false, (LoweringCurrent { is_last: false }, 100)),
            (settled, thorough, 200, waiting, false, (Darkening { is_thorough: false }, 200)),
            (settled, thorough, 200, crowded, false, (LoweringCurrent { is_last: false }, 100)),
        ] {
            let ledger = if is_in_force { small().2 } else { Ledger::new(capacity) };
            let mut state = LimitState { phase, level, ..LimitState::new(ledger) };
            state.advance(&survey, Request { follows_on, ..QUIET }, false);
            assert_eq!((state.phase, state.level), expected, "{phase:?} {survey:?}");
        }
    }

    #[test]
    fn darkening_that_was_cut_short_ends_before_the_next_picture_is_taken() {
        let (_, mut panel, ledger) = small();
        let mut state = LimitState::new(ledger);
        state.phase = Darkening { is_thorough: false };
        panel.fill(9);
        state.next_step(&mut panel.chips, Request { may_take_picture: true, ..QUIET });
        assert!(!panel.chips.drivers[0].needs_flush());
    }
}
