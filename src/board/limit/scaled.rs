//! The limit on chips that have no global current. Their drivers scale the picture instead, so only
//! the third step of a pass is left.

use super::{
    LimitFlags, LimitState, Moment,
    plan::highest_current,
    step::{Chips, count, take_within},
};
use crate::{
    board::{panel::Flags, seats::SeatFlags},
    matrix::seam::{Change, Condition, PanelDriver, Room},
    storage::{Array, Number},
    words::{nonzero_tops, pair_sums, total},
};

/// The draw of a load of 1.
const FULL_SCALE: u32 = 256;

/// The pictures that a program has set, before they are scaled.
#[derive(Default)]
pub(super) struct Wanted {
    load: u32,
    /// The channels that are not dark. Rounding can add a step to each.
    lit: u32,
}

impl Wanted {
    pub(super) fn add<D: PanelDriver>(&mut self, driver: &D, picture: &D::Picture) {
        self.load += driver.load(Some(picture));
        let words = picture.items().as_chunks().0.iter();
        self.lit +=
            total(pair_sums(words.map(|&word| nonzero_tops(u32::from_le_bytes(word)) >> 7).sum()));
    }

    pub(super) fn highest_scale(&self, capacity: u32) -> u8 {
        if self.load * FULL_SCALE <= capacity {
            return u8::MAX;
        }
        highest_current(capacity.saturating_sub(self.lit * (FULL_SCALE - 1)), self.load)
    }
}

impl<D: PanelDriver, const CHIPS: usize> Chips<'_, D, CHIPS> {
    pub(super) fn take_scaled(
        &mut self,
        limit: &mut LimitState,
        panel: &mut Flags,
        asked_current: u8,
        moment: Moment,
    ) {
        if !panel.contains(Flags::STALE) && !moment.may_take {
            return;
        }
        panel.remove(Flags::STALE);
        panel.set(Flags::UNFINISHED, !moment.may_take);

        let (mut wanted, mut held, mut reserved) = (Wanted::default(), 0, 0);
        let is_new_limit = !limit.flags.contains(LimitFlags::APPROVED);
        let mut is_unplanned = [is_new_limit; CHIPS];
        let chips = self.seats.iter_mut().zip(self.drivers.iter_mut()).zip(&mut is_unplanned);
        for (((seat, driver), is_unplanned), picture) in chips.zip(&self.pictures.0) {
            *is_unplanned |= driver.is(Condition::Uncounted);
            let was_written_off = seat.is(SeatFlags::WRITTEN_OFF);
            if !count(seat, driver, &mut limit.flags) {
                continue;
            }
            // No room was kept for the picture that it had.
            if was_written_off {
                driver.stage(Change::DarkenUnsent);
            }
            if !seat.is(SeatFlags::MUST_SHUT_DOWN) {
                if !driver.is(Condition::PicturePending) {
                    seat.excess = Number::ZERO;
                }
                seat.load = Number::new(driver.load(None));
            }
            let draw = (seat.load.get() + seat.excess.get()).min(D::full_load()) * FULL_SCALE;
            held += draw;
            if driver.is(Condition::Unreachable) {
                reserved += draw;
            } else {
                wanted.add(driver, picture);
            }
        }
        // What is on its way was set without this limit.
        let may_overshoot = !limit.flags.contains(LimitFlags::APPROVED) && held > limit.capacity;
        limit.flags.insert(LimitFlags::APPROVED);
        self.end_write_off(limit);

        let scale = wanted.highest_scale(limit.capacity.saturating_sub(reserved));
        let draw_left = limit.capacity.saturating_sub(held) / FULL_SCALE;
        let mut room = Room::new(Some(draw_left), 1, limit.first_served);
        for (chip, (seat, driver)) in self.seats.iter_mut().zip(self.drivers.iter_mut()).enumerate()
        {
            let is_counted = !seat.is(SeatFlags::WRITTEN_OFF | SeatFlags::MUST_SHUT_DOWN);
            if may_overshoot && is_counted && is_unplanned.get(chip) == Some(&true) {
                driver.stage(Change::DarkenUnsent);
                seat.exceed_by(seat.load.get().saturating_sub(driver.load(None)), D::full_load());
                seat.load = Number::new(driver.load(None));
            }
            if moment.may_take && seat.is_live(driver) {
                room.enter_chip(chip);
                driver.take_current(scale.min(asked_current), true);
                let (fall, _) = take_within(driver, self.pictures, chip, &mut room);
                seat.exceed_by(fall, D::full_load());
                seat.load = Number::new((seat.load.get() + room.granted).saturating_sub(fall));
                seat.flags.set(SeatFlags::DRAWN, room.may_have_refused());
                seat.flags.insert(SeatFlags::PENDING);
            }
        }
        if moment.may_take {
            limit.first_served = room.refused;
        }
    }
}
