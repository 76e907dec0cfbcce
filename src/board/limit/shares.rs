//! Keeping each chip's share true to its driver, when something other than the limit has acted.

use super::state::LimitState;
use crate::{
    board::{
        chips::{Chips, DriverOf, RecordOf},
        record::{Basis, Presence},
    },
    drivers::paged::{AnyMatrix, kind::Load},
    registers::Contact,
};

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Chips<C, I2C, CHIPS, M, C::Kind> {
    /// Gives the chips their shares under a first limit.
    pub(super) fn begin_shares(&mut self) {
        for (record, driver) in self.iter_mut() {
            record.share.basis = Basis::Outdated;
            // What a chip that is up to date draws is known, however it got there.
            if !driver.has_marks() {
                record.share.current = driver.held_current();
                record.share.set_load(driver.highest_load());
                record.share.clear_excess();
                driver.note_counted();
            }
        }
    }

    /// Has every load summed again, since a setting may bear on it.
    pub(super) fn outdate_shares(&mut self) {
        for record in self.records.iter_mut().filter(|record| record.share.basis == Basis::Summed) {
            record.share.basis = Basis::Outdated;
        }
    }

    /// Ends the chance for chips to count as dark, unless one is about to get its second try.
    pub(super) fn stop_giving_up(&self, limit: &mut LimitState) {
        limit.gives_up_on_missing_chips =
            limit.gives_up_on_missing_chips && self.is_any_expected_back();
    }
}

/// Brings a chip's share up to date. Returns whether it has one, and does not count as dark.
pub(super) fn update_share<C: AnyMatrix, I2C, M>(
    record: &mut RecordOf<C>,
    driver: &mut DriverOf<C, I2C, M>,
    limit: &mut LimitState,
) -> bool {
    if record.is_absent() {
        record.share.basis = Basis::Dark;
    } else if driver.contact() == Contact::IgnoresAddress && limit.gives_up_on_missing_chips {
        (record.presence, record.share.basis) = (Presence::MustShutDown, Basis::Dark);
    }
    if record.presence == Presence::MustShutDown {
        // Its driver no longer says what it shows, so the share stays as it was.
        return record.share.basis != Basis::Dark;
    }

    let (is_ready, is_uncounted) = (record.is_ready(driver), driver.is_uncounted());
    let share = &mut record.share;
    driver.note_counted();
    if share.basis == Basis::Dark {
        if !is_ready {
            return false;
        }
        // It is back, and about to be restored.
        (share.basis, share.current) = (Basis::Outdated, u8::MAX);
        share.clear_load();
    } else if is_uncounted {
        // Where the driver has marks, nobody knows what the chip holds.
        share.current = u8::MAX;
        share.add_excess(driver.unsent_load(), C::Kind::full_load::<C>());
        limit.is_in_force = false;
    }
    let old_current = if driver.is_current_pending() { share.current } else { 0 };
    share.current = driver.held_current().max(old_current);
    true
}
