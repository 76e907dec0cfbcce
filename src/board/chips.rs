//! A panel's chips: for each a driver, a record and a part of the canvas.

use super::{canvas::Canvas, limit::Share};
use crate::{
    drivers::paged::{
        AnyMatrix, Driver,
        kind::{Kind, Load},
    },
    registers::Contact,
    storage::Number,
    values::chip::{Pinout, Shape},
};

/// What a panel knows about one chip. `Sum` is a number that can hold the chip's load.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record<Sum> {
    pub(super) presence: Presence,
    /// Whether its part of the canvas may differ from its driver's picture.
    pub(super) is_drawn: bool,
    /// Whether its driver may have something to send. If not, the driver is not asked.
    pub(super) is_pending: bool,
    /// The interrupt status that was read from it, and that the program has yet to be given.
    pub(super) events: u8,
    pub(super) share: Share<Sum>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    Present,
    /// The program has said that it is not there.
    Absent,
    /// It has missed `init`, or was given up for dark. It may show anything, so it is shut down as
    /// soon as it answers, and gets nothing else before that.
    MustShutDown,
}

impl<Sum: Number> Record<Sum> {
    pub(super) const NEW: Self = Self {
        presence: Presence::Present,
        is_drawn: false,
        is_pending: false,
        events: 0,
        share: Share::NEW,
    };

    pub(super) fn is_absent(&self) -> bool {
        self.presence == Presence::Absent
    }

    /// Whether its chip may be sent a picture. One that is neither this nor absent needs a retry.
    pub(super) fn is_ready<C: AnyMatrix, I2C, M>(
        &self,
        driver: &Driver<C, I2C, M, C::Kind>,
    ) -> bool {
        self.presence == Presence::Present
            && driver.contact() == Contact::Answers
            && !driver.must_read_canary()
    }

    /// Whether its chip has failed just once, which may have been a glitch.
    pub(super) fn is_expected_back<C: AnyMatrix, I2C, M>(
        &self,
        driver: &Driver<C, I2C, M, C::Kind>,
    ) -> bool {
        !self.is_absent() && driver.contact() == Contact::FailedOnce
    }

    pub(super) fn is_sending_picture<C: AnyMatrix, I2C, M>(
        &self,
        driver: &Driver<C, I2C, M, C::Kind>,
    ) -> bool {
        self.is_pending && driver.is_picture_pending()
    }

    pub(super) fn note_reset(&mut self) {
        (self.presence, self.events) = (Presence::Present, 0);
        self.share.note_reset();
    }

    /// Notes that its chip is dark, and that its driver will restore it.
    pub(super) fn note_shut_down(&mut self) {
        if self.presence == Presence::MustShutDown {
            self.presence = Presence::Present;
            self.share.note_dark();
        }
    }
}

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
        let mut chips = (0..CHIPS).map(|place| in_turn::<CHIPS>(first, place));
        chips.find(|&chip| self.may_resend(chip, refreshing == Some(chip)))
    }

    #[inline(never)] // It saves a panel 400 bytes at `opt-level = 3`.
    fn may_resend(&self, chip: usize, is_refreshing: bool) -> bool {
        let Some((record, driver)) = self.records.get(chip).zip(self.drivers.get(chip)) else {
            return false;
        };
        // A clock master gets its settings after the slaves that answer.
        let is_waited_for = |(record, driver): (&RecordOf<C>, &DriverOf<C, I2C, M>)| {
            !record.is_absent()
                && driver.contact() < Contact::Unreachable
                && !driver.is_clock_master()
                && driver.may_lack_settings()
        };
        let waits = || {
            driver.is_clock_master() && driver.is_at_settings() && self.iter().any(is_waited_for)
        };
        let may_repair = driver.is_repairing() && record.is_ready(driver) && !waits();
        (may_repair || is_refreshing) && !driver.has_marks()
    }

    /// Marks a whole round of each repair that can go on. Returns whether there was one.
    pub(super) fn mark_whole_repairs(&mut self) -> bool {
        // A slave that is ready gets its settings in this round, and `send_step` has it go first.
        let is_slave_missing = self.is_any_expected_back();
        let mut is_any_marked = false;
        for (record, driver) in self.iter_mut() {
            let waits = driver.is_clock_master() && is_slave_missing;
            if record.is_ready(driver) && !waits && driver.is_repairing() {
                driver.mark_resend_at_once(true);
                (record.is_pending, is_any_marked) = (true, true);
            }
        }
        is_any_marked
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

pub(super) fn is_recovering<C: AnyMatrix, I2C, M>(driver: &DriverOf<C, I2C, M>) -> bool {
    driver.contact() != Contact::Answers || driver.has_unmarked_work()
}
