//! Sums up the chips for a plan.

use super::{
    plan::Survey,
    shares::update_share,
    state::{LimitState, TestHeadroom},
};
use crate::{
    board::{
        chips::Chips,
        record::{Basis, Presence},
    },
    drivers::paged::{AnyMatrix, kind::Load},
    registers::Contact,
};

/// The highest load of each chip on the way to what its driver holds, without its excess.
pub(super) type Loads<const CHIPS: usize> = [u32; CHIPS];

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Chips<C, I2C, CHIPS, M, C::Kind> {
    /// Also fills in `loads`. Only `with_picture` does it sum up the canvas, as `Survey::wanted`.
    pub(super) fn survey(
        &mut self,
        limit: &mut LimitState,
        with_picture: bool,
        loads: &mut Loads<CHIPS>,
    ) -> Survey {
        let mut survey = Survey::default();
        if limit.test_headroom != TestHeadroom::NotWanted {
            (survey.reserved, survey.is_testing) = (Self::test_draw(), true);
        }
        for (chip, load) in loads.iter_mut().enumerate() {
            *load = self.survey_chip(chip, limit, with_picture, &mut survey).unwrap_or(0);
        }
        self.stop_giving_up(limit);
        survey
    }

    /// Adds one chip to `survey`, and gives its load unless it counts as dark.
    #[inline(never)] // It saves a panel 450 bytes at `opt-level = 3`.
    fn survey_chip(
        &mut self,
        chip: usize,
        limit: &mut LimitState,
        with_picture: bool,
        survey: &mut Survey,
    ) -> Option<u32> {
        let (record, driver) = (self.records.get_mut(chip)?, self.drivers.get_mut(chip)?);
        if !update_share(record, driver, limit) {
            return None;
        }
        let (is_ready, is_summed) = (record.is_ready(driver), record.share.basis == Basis::Summed);
        let is_unreachable = driver.contact() >= Contact::Unreachable;
        let load = if is_summed { record.share.load() } else { driver.highest_load() };

        if driver.is_test_pattern_lit() {
            survey.reserved += Self::test_draw();
            survey.is_testing |= is_ready;
        }
        if with_picture && !is_unreachable {
            record.is_drawn = record.is_drawn && !self.canvas.is_on(chip, driver);
            let is_same = is_summed && !record.is_drawn;
            survey.wanted += if is_same { load } else { self.canvas.load_on(chip, driver) };
        }

        let full_load = C::Kind::full_load::<C>();
        if is_ready {
            let excess = if record.is_sending_picture(driver) { record.share.excess() } else { 0 };
            survey.held += (load + excess).min(full_load);
            survey.highest_current = survey.highest_current.max(record.share.current);
            return Some(load);
        }
        // A chip that has failed may show all that it was allowed. Unless the limit was in force,
        // that is anything in its driver.
        let share = &mut record.share;
        if !limit.is_in_force && record.presence != Presence::MustShutDown {
            share.set_load(share.load().max(load));
        }
        let draw = (share.load() + share.excess()).min(full_load) * u32::from(share.current);
        if is_unreachable {
            survey.reserved += draw;
        } else {
            survey.expected_back += draw;
        }
        Some(load)
    }

    /// What one chip draws during an open/short test.
    fn test_draw() -> u32 {
        C::Kind::full_load::<C>() * u32::from(C::Kind::TEST_CURRENT)
    }
}
