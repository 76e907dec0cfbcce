//! Sums up the chips for a plan, and hands the drivers what it allows.

use super::{
    LimitFlags, LimitState, Moment, Step,
    plan::{Plan, Request, Survey, plan},
};
use crate::{
    board::{
        paint::Canvas,
        panel::Flags,
        seats::{Seat, SeatFlags},
    },
    matrix::{
        chip::GRID_CELLS,
        seam::{Change, Condition, PanelDriver, Room},
    },
};

pub(super) struct Chips<'a, D, const CHIPS: usize> {
    pub(super) seats: &'a mut [Seat; CHIPS],
    pub(super) drivers: &'a mut [D; CHIPS],
    pub(super) pictures: &'a Canvas<CHIPS>,
}

impl<D: PanelDriver<Picture = [u8; GRID_CELLS]>, const CHIPS: usize> Chips<'_, D, CHIPS> {
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        limit: &mut LimitState,
        panel: &mut Flags,
        asked_current: u8,
        moment: Moment,
    ) -> Step<D> {
        let is_stale = panel.contains(Flags::STALE);
        let was_lowering = limit.flags.contains(LimitFlags::LOWERING);
        let was_dimming = limit.flags.contains(LimitFlags::DIMMING);
        let takes = if was_dimming { moment.follows_on } else { moment.may_take };
        if !is_stale && !was_lowering && !takes {
            return if was_dimming { (D::DIMMING, false) } else { (D::EVERYTHING, true) };
        }
        panel.remove(Flags::STALE);
        if is_stale {
            limit.flags.remove(LimitFlags::DIMMED);
        }

        let mut held = [0; CHIPS];
        let (survey, is_glowing) = self.survey(limit, is_stale, &mut held);
        let is_approved = limit.flags.contains(LimitFlags::APPROVED);
        let has_dimmed = limit.flags.contains(LimitFlags::DIMMED);
        // Were the current to move with every new picture or limit, nothing else might be sent.
        let keeps_level = was_lowering || !takes;
        let request = Request {
            capacity: limit.capacity,
            at_most: if keeps_level { asked_current.min(limit.level) } else { asked_current },
            safe_to_dim: (is_approved && (!has_dimmed || survey.awaited > 0))
                .then_some(limit.level),
        };
        let survey = if keeps_level { Survey { wanted: 0, ..survey } } else { survey };
        let plan = plan(&survey, request);

        // A plan that was not made for the picture that is taken needs another after it.
        let is_final = plan.level == if takes { plan.target } else { asked_current };
        if !is_final || is_glowing || plan.room.is_none() || was_lowering && !moment.follows_on {
            panel.insert(Flags::UNFINISHED);
        } else if !was_lowering {
            panel.remove(Flags::UNFINISHED);
        }
        limit.level = plan.level;
        limit.flags.set(LimitFlags::NO_ROOM, survey.reserved + survey.awaited > limit.capacity);
        limit.flags.remove(LimitFlags::LOWERING | LimitFlags::DIMMING | LimitFlags::WRITE_OFF);

        if plan.lowers_first || was_lowering && survey.highest_current > plan.level {
            limit.flags.insert(LimitFlags::LOWERING);
            self.lower_to(plan.level);
            return (D::CURRENT, false);
        }
        self.hand_over(limit, plan, takes, &held);
        limit.flags.set(LimitFlags::DIMMED, plan.room.is_none() && (takes || has_dimmed));
        if plan.room.is_none() {
            limit.flags.insert(LimitFlags::DIMMING);
            return (D::DIMMING, has_dimmed && takes);
        }
        limit.flags.insert(LimitFlags::APPROVED);
        (D::EVERYTHING, true)
    }

    /// Also gives each chip's part of the `held` load, less its excess, and says whether room is
    /// being kept for a test.
    #[inline(always)]
    fn survey(
        &mut self,
        limit: &mut LimitState,
        is_stale: bool,
        held: &mut [u16],
    ) -> (Survey, bool) {
        let mut survey = Survey::default();
        let mut is_glowing = limit.flags.contains(LimitFlags::TESTING);
        survey.reserved = D::FULL_LOAD * u32::from(is_glowing);
        for (chip, held) in held.iter_mut().enumerate() {
            let Some((seat, driver, picture)) = self.get(chip) else { break };
            if is_stale {
                seat.flags.remove(SeatFlags::SUMMED);
            }
            if !count(seat, driver, &mut limit.flags) {
                continue;
            }
            let is_live = !driver.is(Condition::Failed);
            if driver.is(Condition::Glowing) {
                survey.reserved += D::FULL_LOAD;
                is_glowing |= is_live;
            }
            if seat.is(SeatFlags::DRAWN) && driver.has_picture(picture) {
                seat.flags.remove(SeatFlags::DRAWN);
            }
            *held = if seat.is(SeatFlags::SUMMED) { seat.load } else { driver.load(None) as u16 };
            let is_plain = driver.is(Condition::Plain);
            if is_live || !driver.is(Condition::Silent) {
                let is_same = is_plain && !seat.is(SeatFlags::DRAWN);
                survey.wanted += if is_same { (*held).into() } else { driver.load(Some(picture)) };
            }
            let excess = if driver.is(Condition::PicturePending) { seat.excess } else { 0 };
            let at_most = |load: u16| (u32::from(load) + u32::from(excess)).min(D::FULL_LOAD);
            if is_live {
                survey.held += at_most(*held);
                survey.highest_current = survey.highest_current.max(seat.current);
                continue;
            }
            if !limit.flags.contains(LimitFlags::APPROVED) {
                seat.load = seat.load.max(*held);
            }
            let draw = (u32::from(seat.load) + u32::from(seat.excess)).min(D::FULL_LOAD)
                * u32::from(seat.current);
            *if driver.is(Condition::Silent) {
                &mut survey.reserved
            } else {
                &mut survey.awaited
            } += draw;
        }
        (survey, is_glowing)
    }

    fn lower_to(&mut self, level: u8) {
        for (seat, driver) in self.seats.iter().zip(self.drivers.iter_mut()) {
            if seat.is_live(driver) && driver.current() > level {
                driver.take_current(level, true);
            }
        }
    }

    #[inline(always)]
    fn hand_over(&mut self, limit: &mut LimitState, plan: Plan, takes: bool, held: &[u16]) {
        let mut room = Room::new(plan.room, limit.first_served);
        for (chip, &held) in held.iter().enumerate() {
            let Some((seat, driver, picture)) = self.get(chip) else { break };
            room.enter_chip(chip);
            if !seat.is_live(driver) {
                continue;
            }
            if plan.room.is_some() {
                if !driver.is(Condition::PicturePending) {
                    seat.excess = 0;
                }
                seat.load = held;
                seat.flags.set(SeatFlags::SUMMED, driver.is(Condition::Plain));
                seat.current = seat.current.max(plan.level);
                driver.take_current(plan.level, true);
            }
            if takes && (seat.is(SeatFlags::DRAWN) || plan.room.is_none()) {
                let fall = driver.take_picture_within(picture, &mut room) as u16;
                seat.excess = seat.excess.saturating_add(fall);
                seat.flags.insert(SeatFlags::DRAWN);
                if plan.room.is_some() {
                    seat.load = driver.load(None) as u16;
                } else {
                    // The sum stays as it was: nothing of the new load is allowed yet.
                    seat.load = seat.load.saturating_sub(fall);
                    seat.flags.remove(SeatFlags::SUMMED);
                }
            }
        }
        if takes && plan.room.is_some() {
            limit.first_served = room.refused.unwrap_or(0);
        }
    }

    #[inline(always)]
    fn get(&mut self, chip: usize) -> Option<(&mut Seat, &mut D, &D::Picture)> {
        Some((self.seats.get_mut(chip)?, self.drivers.get_mut(chip)?, self.pictures.0.get(chip)?))
    }
}

/// Brings a chip's `seat` up to date with its driver. Returns whether it counts at all.
fn count<D: PanelDriver>(seat: &mut Seat, driver: &mut D, limit: &mut LimitFlags) -> bool {
    let is_silent = driver.is(Condition::Failed) && driver.is(Condition::Silent);
    if seat.is(SeatFlags::ABSENT) || is_silent && limit.contains(LimitFlags::WRITE_OFF) {
        seat.flags.insert(SeatFlags::WRITTEN_OFF);
    }
    let uncounted = driver.uncounted_load();
    driver.stage(Change::Counted);
    if seat.is(SeatFlags::WRITTEN_OFF) {
        if !seat.is_live(driver) {
            return false;
        }
        seat.flags.remove(SeatFlags::WRITTEN_OFF);
        (seat.current, seat.load, seat.excess) = (u8::MAX, 0, 0);
    } else if let Some(load) = uncounted {
        (seat.current, seat.excess) = (u8::MAX, seat.excess.saturating_add(load as u16));
        limit.remove(LimitFlags::APPROVED);
    }
    let may_hold = if driver.is(Condition::CurrentPending) { seat.current } else { 0 };
    seat.current = driver.current().max(may_hold);
    true
}
