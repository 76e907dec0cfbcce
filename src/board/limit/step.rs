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
    matrix::seam::{Change, Condition, PanelDriver, Room},
    storage::Number,
};

pub(super) struct Chips<'a, D: PanelDriver, const CHIPS: usize> {
    pub(super) seats: &'a mut [Seat<D::Load>; CHIPS],
    pub(super) drivers: &'a mut [D; CHIPS],
    pub(super) pictures: &'a Canvas<D::Picture, CHIPS>,
}

impl<D: PanelDriver, const CHIPS: usize> Chips<'_, D, CHIPS> {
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
            return if was_dimming { Step::DIMMING } else { Step::EVERYTHING };
        }
        panel.remove(Flags::STALE);
        if is_stale {
            limit.flags.remove(LimitFlags::DIMMED);
        }

        let mut held = [D::Load::ZERO; CHIPS];
        let (survey, is_glowing) = self.survey(limit, is_stale, takes && !was_lowering, &mut held);
        let is_approved = limit.flags.contains(LimitFlags::APPROVED);
        let is_out_of_reach = || {
            is_approved && !panel.contains(Flags::UNFINISHED) && survey.held * 255 <= limit.capacity
        };
        // Were the current to move with every new picture or limit, nothing else might be sent.
        let keeps_level = was_lowering || !takes && !is_out_of_reach();
        let has_dimmed = limit.flags.contains(LimitFlags::DIMMED);
        let request = Request {
            capacity: limit.capacity,
            at_most: if keeps_level { asked_current.min(limit.level) } else { asked_current },
            safe_to_dim: (is_approved && (!has_dimmed || survey.awaited > 0))
                .then_some(limit.level),
        };
        let plan = plan(&survey, request);

        // A plan that was not made for the picture that is taken needs another after it.
        let is_final = plan.level == if takes { plan.target } else { asked_current };
        if !is_final || is_glowing || plan.room.is_none() || was_lowering && !moment.follows_on {
            panel.insert(Flags::UNFINISHED);
        } else if !was_lowering {
            panel.remove(Flags::UNFINISHED);
        }
        limit.level = plan.level;
        let is_full = survey.reserved + survey.awaited > limit.capacity;
        limit.flags.set(LimitFlags::NO_ROOM, is_full || plan.room.is_none());
        limit.flags.remove(LimitFlags::LOWERING | LimitFlags::DIMMING);
        self.end_write_off(limit);

        if plan.lowers_first || was_lowering && survey.highest_current > plan.level {
            limit.flags.insert(LimitFlags::LOWERING);
            limit.flags.remove(LimitFlags::DIMMED);
            self.lower_to(plan.level);
            return Step::CURRENT;
        }
        self.hand_over(limit, plan, takes, &held);
        limit.flags.set(LimitFlags::DIMMED, plan.room.is_none() && (takes || has_dimmed));
        if plan.room.is_none() {
            limit.flags.insert(LimitFlags::DIMMING);
            return Step { is_last: has_dimmed && takes, ..Step::DIMMING };
        }
        limit.flags.insert(LimitFlags::APPROVED);
        Step::EVERYTHING
    }

    /// A chip that has failed once may be unreachable at its next try.
    pub(super) fn end_write_off(&self, limit: &mut LimitState) {
        let is_undecided = |(seat, driver): (&Seat<D::Load>, &D)| {
            !seat.is(SeatFlags::ABSENT)
                && driver.is(Condition::Failed)
                && !driver.is(Condition::Unreachable)
        };
        if !self.seats.iter().zip(self.drivers.iter()).any(is_undecided) {
            limit.flags.remove(LimitFlags::WRITE_OFF);
        }
    }

    /// Also gives each chip's part of the `held` load, less its excess, and says whether room is
    /// being kept for a test.
    #[inline(always)]
    fn survey(
        &mut self,
        limit: &mut LimitState,
        is_stale: bool,
        wants: bool,
        held: &mut [D::Load],
    ) -> (Survey, bool) {
        let mut survey = Survey::default();
        let mut is_glowing = limit.flags.contains(LimitFlags::TESTING);
        let test_draw = D::full_load() * u32::from(D::TEST_CURRENT);
        survey.reserved = test_draw * u32::from(is_glowing);
        let pictures = self.pictures;
        for (chip, held) in held.iter_mut().enumerate() {
            let Some((seat, driver)) = self.seats.get_mut(chip).zip(self.drivers.get_mut(chip))
            else {
                break;
            };
            if is_stale {
                seat.flags.remove(SeatFlags::SUMMED);
            }
            if !count(seat, driver, &mut limit.flags) {
                continue;
            }
            let is_live = seat.is_live(driver);
            if driver.is(Condition::Glowing) {
                survey.reserved += test_draw;
                is_glowing |= is_live;
            }
            *held =
                if seat.is(SeatFlags::SUMMED) { seat.load } else { load(driver, pictures, None) };
            if wants && !driver.is(Condition::Unreachable) {
                if seat.is(SeatFlags::DRAWN) && pictures.is_on(chip, driver) {
                    seat.flags.remove(SeatFlags::DRAWN);
                }
                let is_same = seat.is(SeatFlags::SUMMED) && !seat.is(SeatFlags::DRAWN);
                survey.wanted +=
                    if is_same { *held } else { load(driver, pictures, Some(chip)) }.get();
            }
            let excess = if seat.is_sending_picture(driver) { seat.excess.get() } else { 0 };
            if is_live {
                survey.held += (held.get() + excess).min(D::full_load());
                survey.highest_current = survey.highest_current.max(seat.current);
                continue;
            }
            if !limit.flags.contains(LimitFlags::APPROVED) && !seat.is(SeatFlags::MUST_SHUT_DOWN) {
                seat.load = Number::new(seat.load.get().max(held.get()));
            }
            let draw =
                (seat.load.get() + seat.excess.get()).min(D::full_load()) * u32::from(seat.current);
            *if driver.is(Condition::Unreachable) {
                &mut survey.reserved
            } else {
                &mut survey.awaited
            } += draw;
        }
        (survey, is_glowing)
    }

    fn lower_to(&mut self, level: u8) {
        for (seat, driver) in self.seats.iter_mut().zip(self.drivers.iter_mut()) {
            // A chip that may be glowing may also still have the current of the test.
            let level =
                if driver.is(Condition::Glowing) { level.min(D::TEST_CURRENT) } else { level };
            if seat.is_live(driver) && driver.current() > level {
                driver.take_current(level, true);
                seat.flags.insert(SeatFlags::PENDING);
            }
        }
    }

    #[inline(always)]
    fn hand_over(&mut self, limit: &mut LimitState, plan: Plan, takes: bool, held: &[D::Load]) {
        let mut room = Room::new(plan.room, plan.highest, limit.first_served);
        for (chip, &held) in held.iter().enumerate() {
            let Some((seat, driver)) = self.seats.get_mut(chip).zip(self.drivers.get_mut(chip))
            else {
                break;
            };
            room.enter_chip(chip);
            if !seat.is_live(driver) {
                continue;
            }
            if plan.room.is_some() {
                if !seat.is_sending_picture(driver) {
                    seat.excess = Number::ZERO;
                }
                seat.load = held;
                seat.flags.set(SeatFlags::SUMMED, driver.is(Condition::Plain));
                seat.current = seat.current.max(plan.level);
                if driver.take_current(plan.level, true) {
                    seat.flags.insert(SeatFlags::PENDING);
                }
            }
            if takes && (seat.is(SeatFlags::DRAWN) || plan.room.is_none()) {
                let (fall, is_exact) = take_within(driver, self.pictures, chip, &mut room);
                seat.exceed_by(fall, D::full_load());
                seat.load = if is_exact || room.only_dims {
                    Number::new((seat.load.get() + room.granted).saturating_sub(fall))
                } else {
                    load(driver, self.pictures, None)
                };
                if room.only_dims {
                    seat.flags.remove(SeatFlags::SUMMED);
                }
                seat.flags.set(SeatFlags::DRAWN, room.may_have_refused());
                seat.flags.insert(SeatFlags::PENDING);
            }
        }
        if takes && plan.room.is_some() {
            limit.first_served = room.refused;
        }
    }
}

/// The load of a chip's picture, or with `None` its highest on the way to what `driver` holds.
#[inline(never)] // On its own, it keeps everything in registers.
fn load<D: PanelDriver, const CHIPS: usize>(
    driver: &D,
    pictures: &Canvas<D::Picture, CHIPS>,
    chip: Option<usize>,
) -> D::Load {
    Number::new(driver.load(chip.and_then(|chip| pictures.0.get(chip))))
}

#[inline(never)] // As `load`.
pub(super) fn take_within<D: PanelDriver, const CHIPS: usize>(
    driver: &mut D,
    pictures: &Canvas<D::Picture, CHIPS>,
    chip: usize,
    room: &mut Room,
) -> (u32, bool) {
    pictures.0.get(chip).map_or((0, true), |picture| driver.take_picture_within(picture, room))
}

/// Brings a chip's `seat` up to date with its driver. Returns whether it counts at all.
#[inline(always)]
pub(super) fn count<D: PanelDriver>(
    seat: &mut Seat<D::Load>,
    driver: &mut D,
    limit: &mut LimitFlags,
) -> bool {
    let is_silent = driver.is(Condition::Unreachable) && driver.is(Condition::IgnoredAddress);
    if seat.is(SeatFlags::ABSENT) {
        seat.flags.insert(SeatFlags::WRITTEN_OFF);
    } else if is_silent && limit.contains(LimitFlags::WRITE_OFF) {
        seat.flags.insert(SeatFlags::WRITTEN_OFF | SeatFlags::MUST_SHUT_DOWN);
    }
    if seat.is(SeatFlags::MUST_SHUT_DOWN) {
        return !seat.is(SeatFlags::WRITTEN_OFF);
    }
    let uncounted = driver.uncounted_load();
    driver.stage(Change::Counted);
    if seat.is(SeatFlags::WRITTEN_OFF) {
        if !seat.is_live(driver) {
            return false;
        }
        seat.flags.remove(SeatFlags::WRITTEN_OFF);
        (seat.current, seat.load, seat.excess) = (u8::MAX, Number::ZERO, Number::ZERO);
    } else if let Some(load) = uncounted {
        seat.current = u8::MAX;
        seat.exceed_by(load, D::full_load());
        limit.remove(LimitFlags::APPROVED);
    }
    let may_hold = if driver.is(Condition::CurrentPending) { seat.current } else { 0 };
    seat.current = driver.current().max(may_hold);
    true
}
