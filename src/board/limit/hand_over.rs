//! Gives the drivers what a plan allows, and enters that in their shares.
//!
//! A chip that is not ready gets nothing, so its share stays true.

use super::{plan::Plan, survey::Loads};
use crate::{
    board::{chips::Chips, record::Basis},
    drivers::paged::{AnyMatrix, Headroom, kind::Load},
};

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Chips<C, I2C, CHIPS, M, C::Kind> {
    /// The shares keep their currents, until a survey finds that the lower ones have been sent.
    pub(super) fn hand_over_lower_current(&mut self, level: u8) {
        for (record, driver) in self.iter_mut() {
            // A test pattern fits only at the test's own current.
            let ceiling =
                if driver.is_test_pattern_lit() { C::Kind::TEST_CURRENT } else { u8::MAX };
            let level = level.min(ceiling);
            if record.is_ready(driver) && driver.held_current() > level {
                driver.take_current(level);
                record.is_pending = true;
            }
        }
    }

    /// Allows the drivers to send all that they hold, which has these `loads`, at `level`.
    pub(super) fn hand_over_level(&mut self, level: u8, loads: &Loads<CHIPS>) {
        for ((record, driver), &load) in self.iter_mut().zip(loads) {
            if !record.is_ready(driver) {
                continue;
            }
            if !record.is_sending_picture(driver) {
                record.share.clear_excess();
            }
            record.share.set_load(load);
            record.share.basis =
                if driver.is_load_steady() { Basis::Summed } else { Basis::Outdated };
            record.share.current = record.share.current.max(level);
            record.is_pending |= driver.take_current(level);
        }
    }

    /// Gives the drivers as much of the canvas as fits, from the group `first_served` on. Returns the
    /// group to begin with next time.
    pub(super) fn hand_over_pictures_within(&mut self, plan: Plan, first_served: u16) -> u16 {
        let mut headroom = Headroom::new(plan.headroom, plan.highest, first_served);
        (0..CHIPS).for_each(|chip| self.hand_over_picture(chip, &mut headroom));
        headroom.refused
    }

    pub(super) fn hand_over_darker_values(&mut self) {
        let mut headroom = Headroom::new(None, 0, 0);
        (0..CHIPS).for_each(|chip| self.hand_over_picture(chip, &mut headroom));
    }

    #[inline(never)] // It saves a panel 400 bytes at `opt-level = 3`.
    fn hand_over_picture(&mut self, chip: usize, headroom: &mut Headroom) {
        let Some((record, driver)) = self.records.get_mut(chip).zip(self.drivers.get_mut(chip))
        else {
            return;
        };
        // Darkening also takes the LEDs that were switched off, which needs no drawing.
        if !record.is_ready(driver) || !record.is_drawn && !headroom.only_darkens {
            return;
        }
        headroom.begin_chip(chip);
        let fall = self.canvas.give_within(chip, driver, headroom);
        (record.is_drawn, record.is_pending) = (headroom.may_have_refused(), true);

        let share = &mut record.share;
        share.add_excess(fall.load, C::Kind::full_load::<C>());
        // While darkening, the driver also holds what was not allowed yet, so it cannot be summed.
        share.set_load(match fall.is_exact || headroom.only_darkens {
            true => (share.load() + headroom.granted).saturating_sub(fall.load),
            false => driver.highest_load(),
        });
        if headroom.only_darkens {
            share.basis = Basis::Outdated;
        }
    }
}
