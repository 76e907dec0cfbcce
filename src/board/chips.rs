//! A panel's chips: for each a driver, a record and a part of the canvas.

use super::{canvas::Canvas, record::Record};
use crate::{
    drivers::paged::{
        AnyMatrix, Driver,
        kind::{Kind, Load},
    },
    values::chip::{Pinout, Shape},
};

#[repr(C)] // Cortex-M0 reaches small offsets in fewer instructions.
pub(super) struct Chips<C, I2C, const CHIPS: usize, M, S: Kind> {
    pub(super) records: [Record<S::Sum>; CHIPS],
    pub(super) canvas: Canvas<S, CHIPS>,
    pub(super) drivers: [Driver<C, I2C, M, S>; CHIPS],
}

pub(super) type RecordOf<C> = Record<<<C as Pinout>::Kind as Load>::Sum>;
pub(super) type DriverOf<C, I2C, M> = Driver<C, I2C, M, <C as Pinout>::Kind>;
type ChipMut<'a, C, I2C, M> = (&'a mut RecordOf<C>, &'a mut DriverOf<C, I2C, M>);

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Chips<C, I2C, CHIPS, M, C::Kind> {
    pub(super) fn iter(&self) -> impl Iterator<Item = (&RecordOf<C>, &DriverOf<C, I2C, M>)> {
        self.records.iter().zip(&self.drivers)
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = ChipMut<'_, C, I2C, M>> {
        self.records.iter_mut().zip(&mut self.drivers)
    }

    pub(super) fn get_mut(&mut self, chip: usize) -> Option<ChipMut<'_, C, I2C, M>> {
        self.records.get_mut(chip).zip(self.drivers.get_mut(chip))
    }

    /// The chips that are not absent, each with its number.
    pub(super) fn present_mut(&mut self) -> impl Iterator<Item = (usize, ChipMut<'_, C, I2C, M>)> {
        self.iter_mut().enumerate().filter(|(_, (record, _))| !record.is_absent())
    }

    pub(super) fn ready_drivers(&self) -> impl Iterator<Item = &DriverOf<C, I2C, M>> {
        self.iter().filter_map(|(record, driver)| record.is_ready(driver).then_some(driver))
    }

    pub(super) fn note_all_drawn(&mut self) {
        self.records.iter_mut().for_each(|record| record.is_drawn = true);
    }

    pub(super) fn note_all_pending(&mut self) {
        self.records.iter_mut().for_each(|record| record.is_pending = true);
    }

    pub(super) fn is_any_expected_back(&self) -> bool {
        self.iter().any(|(record, driver)| record.is_expected_back(driver))
    }

    /// Whether each chip that is ready has been sent the last picture that its driver took.
    #[inline(never)] // It saves a panel 180 bytes at `opt-level = 3`.
    pub(super) fn have_sent_pictures(&self) -> bool {
        !self
            .iter()
            .any(|(record, driver)| record.is_sending_picture(driver) && record.is_ready(driver))
    }

    /// The chip whose refresh or repair gets its next part, from `first` on. Refreshes go one chip
    /// after another. Repairs take turns, since one on a bad cable may never end.
    pub(super) fn next_to_resend(&self, first: usize) -> Option<usize> {
        let refreshing = self.iter().position(|(record, driver)| {
            driver.is_resending() && !driver.is_repairing() && record.is_ready(driver)
        });
        (0..CHIPS).map(|place| in_turn::<CHIPS>(first, place)).find(|&chip| {
            self.drivers.get(chip).is_some_and(|driver| !driver.has_marks())
                && (refreshing == Some(chip) || self.may_repair(chip))
        })
    }

    /// Marks a whole round of each repair that can go on. Returns whether there was one.
    pub(super) fn mark_whole_repairs(&mut self) -> bool {
        // A slave that is ready gets its settings in this round, and `send_step` has it go first.
        let is_slave_missing = self.is_any_expected_back();
        let mut is_any_marked = false;
        for (record, driver) in self.iter_mut() {
            let waits = driver.is_clock_master() && is_slave_missing;
            if record.is_ready(driver) && !waits && driver.mark_whole_repair() {
                (record.is_pending, is_any_marked) = (true, true);
            }
        }
        is_any_marked
    }

    /// A clock master is started after the slaves that answer.
    fn may_repair(&self, chip: usize) -> bool {
        let is_waited_for = |(record, driver): (&RecordOf<C>, &DriverOf<C, I2C, M>)| {
            !driver.is_clock_master()
                && driver.may_lack_settings()
                && (record.is_ready(driver) || record.is_expected_back(driver))
        };
        self.records.get(chip).zip(self.drivers.get(chip)).is_some_and(|(record, driver)| {
            driver.is_repairing()
                && record.is_ready(driver)
                && !(driver.is_clock_master()
                    && driver.is_at_settings()
                    && self.iter().any(is_waited_for))
        })
    }

    /// Gives every driver a global current, on a panel that has no power limit.
    pub(super) fn hand_over_current(&mut self, global_current: u8) {
        self.drivers.iter_mut().for_each(|driver| driver.take_uncounted_current(global_current));
        // Such a driver scales each picture as it takes it.
        if !C::Kind::HAS_GLOBAL_CURRENT {
            self.note_all_drawn();
        }
    }

    /// Gives the drivers what has been drawn, on a panel that has no power limit.
    pub(super) fn hand_over_pictures(&mut self) {
        for (chip, (record, driver)) in self.records.iter_mut().zip(&mut self.drivers).enumerate() {
            if core::mem::take(&mut record.is_drawn) && self.canvas.give_to(chip, driver) {
                record.is_pending = true;
            }
        }
    }
}

/// The chip that is `places` after `first`.
pub(super) fn in_turn<const CHIPS: usize>(first: usize, places: usize) -> usize {
    if first + places < CHIPS { first + places } else { first + places - CHIPS }
}
