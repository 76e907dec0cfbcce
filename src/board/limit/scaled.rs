//! The limit on chips that have no global current. Their drivers scale the picture instead.
//!
//! Everything that bears on the draw is then a PWM value, and can be taken in part. So there is
//! only one phase: the drivers take what gets darker and what fits, and send everything.

use super::{plan::highest_current, shares::update_share, state::LimitState};
use crate::{
    board::{
        canvas::Canvas,
        chips::{Chips, DriverOf},
        record::{Basis, Presence},
        step::{Request, Step},
    },
    drivers::paged::{AnyMatrix, Headroom, kind::Load},
    registers::Contact,
    storage::Array,
    words::{nonzero_tops, pair_sums, total, words},
};

/// The draw of a load of 1.
const FULL_SCALE: u32 = 256;

/// The pictures that a program has set, before they are scaled.
#[derive(Default)]
pub(super) struct Wanted {
    load: u32,
    /// The number of channels that are not dark. Rounding can add a step to each.
    lit: u32,
}

impl Wanted {
    pub(super) fn add<C: AnyMatrix, I2C, M, const CHIPS: usize>(
        &mut self,
        canvas: &Canvas<C::Kind, CHIPS>,
        chip: usize,
        driver: &DriverOf<C, I2C, M>,
    ) {
        let Some(picture) = canvas.picture(chip) else { return };
        let lit_in_each_byte = words(picture.items()).map(|word| nonzero_tops(word) >> 7).sum();
        self.lit += total(pair_sums(lit_in_each_byte));
        self.load += canvas.load_on(chip, driver);
    }

    pub(super) fn highest_scale(&self, capacity: u32) -> u8 {
        if self.load * FULL_SCALE <= capacity {
            return u8::MAX;
        }
        highest_current(capacity.saturating_sub(self.lit * (FULL_SCALE - 1)), self.load)
    }
}

/// What the chips draw and want.
#[derive(Default)]
struct Survey {
    wanted: Wanted,
    /// The most that all chips may be drawing.
    held: u32,
    /// The part of that which is for chips that are unreachable.
    reserved: u32,
}

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Chips<C, I2C, CHIPS, M, C::Kind> {
    pub(super) fn next_scaled_step(
        &mut self,
        limit: &mut LimitState,
        request: Request,
    ) -> Step<C::Kind> {
        if !request.settings_changed && !request.may_take_picture {
            return Step::EVERYTHING;
        }
        // These chips have something on its way that was not planned for this limit.
        let mut is_unplanned = [!limit.is_in_force; CHIPS];
        let mut survey = Survey::default();
        for (chip, is_unplanned) in is_unplanned.iter_mut().enumerate() {
            *is_unplanned |= self.drivers.get(chip).is_some_and(|driver| driver.is_uncounted());
            self.survey_scaled_chip(chip, limit, &mut survey);
        }
        self.stop_giving_up(limit);
        if !limit.is_in_force && survey.held > limit.capacity {
            self.darken_unsent(&is_unplanned);
        }
        (limit.is_in_force, limit.needs_another_pass) = (true, !request.may_take_picture);

        if request.may_take_picture {
            let scale = survey.wanted.highest_scale(limit.capacity.saturating_sub(survey.reserved));
            let load_left = limit.capacity.saturating_sub(survey.held) / FULL_SCALE;
            let mut headroom = Headroom::new(Some(load_left), 1, limit.first_served);
            for chip in 0..CHIPS {
                self.hand_over_scaled(chip, scale.min(request.global_current), &mut headroom);
            }
            limit.first_served = headroom.refused;
        }
        Step::EVERYTHING
    }

    fn survey_scaled_chip(&mut self, chip: usize, limit: &mut LimitState, survey: &mut Survey) {
        let Some((record, driver)) = self.records.get_mut(chip).zip(self.drivers.get_mut(chip))
        else {
            return;
        };
        let was_dark = record.share.basis == Basis::Dark;
        if !update_share(record, driver, limit) {
            return;
        }
        // The picture that it had has no share, so it comes back dark.
        if was_dark {
            driver.darken_unsent();
        }
        let share = &mut record.share;
        if record.presence != Presence::MustShutDown {
            if !driver.is_picture_pending() {
                share.clear_excess();
            }
            share.set_load(driver.highest_load());
        }
        let draw = (share.load() + share.excess()).min(C::Kind::full_load::<C>()) * FULL_SCALE;
        survey.held += draw;
        if driver.contact() >= Contact::Unreachable {
            survey.reserved += draw;
        } else {
            survey.wanted.add(&self.canvas, chip, driver);
        }
    }

    /// An unsent value may be brighter than what the chip holds, which nobody knows. Only 0 is sure
    /// not to be.
    fn darken_unsent(&mut self, is_unplanned: &[bool; CHIPS]) {
        for ((record, driver), &is_unplanned) in self.iter_mut().zip(is_unplanned) {
            let share = &mut record.share;
            if is_unplanned && share.basis != Basis::Dark && record.presence == Presence::Present {
                driver.darken_unsent();
                let load = driver.highest_load();
                share.add_excess(share.load().saturating_sub(load), C::Kind::full_load::<C>());
                share.set_load(load);
            }
        }
    }

    fn hand_over_scaled(&mut self, chip: usize, scale: u8, headroom: &mut Headroom) {
        if let Some((record, driver)) = self.records.get_mut(chip).zip(self.drivers.get_mut(chip))
            && record.is_ready(driver)
        {
            headroom.begin_chip(chip);
            driver.take_current(scale);
            let fall = self.canvas.give_within(chip, driver, headroom);
            (record.is_drawn, record.is_pending) = (headroom.may_have_refused(), true);

            let share = &mut record.share;
            share.add_excess(fall.load, C::Kind::full_load::<C>());
            share.set_load((share.load() + headroom.granted).saturating_sub(fall.load));
        }
    }
}
