//! The state machine of the limit: which [`Phase`] follows which.

use super::{
    plan::{Goal, Plan, Survey, plan},
    state::{LimitState, Phase, TestHeadroom},
    survey::Loads,
};
use crate::{
    board::{
        chips::Chips,
        step::{Request, Step},
    },
    drivers::paged::AnyMatrix,
};

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Chips<C, I2C, CHIPS, M, C::Kind> {
    pub(super) fn next_step(&mut self, limit: &mut LimitState, request: Request) -> Step<C::Kind> {
        if request.settings_changed {
            self.outdate_shares();
            if let Phase::Darkening { is_thorough } = &mut limit.phase {
                *is_thorough = false;
            }
        }
        let takes_picture = match limit.phase {
            Phase::Sending | Phase::LoweringCurrent => request.may_take_picture,
            // What darkens must be out of the way before the next picture is looked at.
            Phase::Darkening { .. } => request.follows_on,
        };
        let has_news = request.settings_changed || takes_picture;

        let mut loads = [0; CHIPS];
        let plan = match limit.phase {
            Phase::Sending if !has_news => return Step::EVERYTHING,
            Phase::Darkening { .. } if !has_news => return Step::DARKENING,
            Phase::Sending | Phase::Darkening { .. } => {
                self.plan_pass(limit, request, takes_picture, &mut loads)
            }
            Phase::LoweringCurrent => self.plan_rest_of_pass(limit, request, &mut loads),
        };
        match plan.headroom {
            _ if plan.lowers_first => self.begin_lowering(limit, plan),
            None => self.begin_darkening(limit, takes_picture),
            Some(_) => self.begin_sending(limit, plan, takes_picture, &loads),
        }
    }

    /// Chooses the global current of a new pass.
    fn plan_pass(
        &mut self,
        limit: &mut LimitState,
        request: Request,
        takes_picture: bool,
        loads: &mut Loads<CHIPS>,
    ) -> Plan {
        let survey = self.survey(limit, takes_picture, loads);
        // Were the current to move with every new setting, nothing else might ever be sent. So it
        // waits for the next picture, unless the limit is too far away to matter.
        let is_out_of_reach =
            limit.is_in_force && !limit.needs_another_pass && survey.held * 255 <= limit.capacity;
        let ceiling = if takes_picture || is_out_of_reach { u8::MAX } else { limit.level };
        let plan = limit.plan(&survey, ceiling.min(request.global_current));

        let final_level = if takes_picture { plan.target } else { request.global_current };
        limit.needs_another_pass = !plan.is_last(&survey, final_level);
        plan
    }

    /// Goes on with a pass whose global current is falling. That level stands, even if the program
    /// has drawn a picture since that could have a higher one.
    fn plan_rest_of_pass(
        &mut self,
        limit: &mut LimitState,
        request: Request,
        loads: &mut Loads<CHIPS>,
    ) -> Plan {
        let survey = self.survey(limit, false, loads);
        let plan = limit.plan(&survey, limit.level.min(request.global_current));

        // A call that finds the current still falling may take another picture than was planned for.
        let final_level =
            if request.may_take_picture { plan.target } else { request.global_current };
        limit.needs_another_pass |= !plan.is_last(&survey, final_level) || !request.follows_on;
        Plan { lowers_first: survey.highest_current > plan.level, ..plan }
    }

    fn begin_lowering(&mut self, limit: &mut LimitState, plan: Plan) -> Step<C::Kind> {
        limit.phase = Phase::LoweringCurrent;
        self.hand_over_lower_current(plan.level);
        Step::GLOBAL_CURRENT
    }

    fn begin_darkening(&mut self, limit: &mut LimitState, takes_picture: bool) -> Step<C::Kind> {
        let was_thorough = limit.phase == Phase::Darkening { is_thorough: true };
        limit.phase = Phase::Darkening { is_thorough: takes_picture };
        if takes_picture {
            self.hand_over_darker_values();
        }
        // A second time round, it is waiting for a chip that has failed. The call must not.
        Step { ends_pass: was_thorough, ..Step::DARKENING }
    }

    fn begin_sending(
        &mut self,
        limit: &mut LimitState,
        plan: Plan,
        takes_picture: bool,
        loads: &Loads<CHIPS>,
    ) -> Step<C::Kind> {
        (limit.phase, limit.is_in_force) = (Phase::Sending, true);
        self.hand_over_level(plan.level, loads);
        if takes_picture {
            limit.first_served = self.hand_over_pictures_within(plan, limit.first_served);
        }
        Step::EVERYTHING
    }
}

impl LimitState {
    /// Makes a plan whose global current is `at_most`, and notes its outcome.
    pub(super) fn plan(&mut self, survey: &Survey, at_most: u8) -> Plan {
        // Darkening helps until it has been thorough, or for as long as a failed chip may come back.
        let darkening_helps =
            self.phase != Phase::Darkening { is_thorough: true } || survey.expected_back > 0;
        let safe_to_darken = (self.is_in_force && darkening_helps).then_some(self.level);
        let plan = plan(survey, Goal { capacity: self.capacity, at_most, safe_to_darken });

        self.level = plan.level;
        if self.test_headroom != TestHeadroom::NotWanted {
            let fits = survey.reserved + survey.expected_back <= self.capacity;
            self.test_headroom = match fits && plan.headroom.is_some() {
                true => TestHeadroom::Wanted,
                false => TestHeadroom::Lacking,
            };
        }
        plan
    }
}
