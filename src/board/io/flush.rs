//! Bringing the chips up to date.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    Error,
    board::{LedKind, Panel, failures::Failures},
    matrix::{MatrixChip, Progress},
};

/// Every chip, beginning with `first`.
fn in_turn<const CHIPS: usize>(first: usize) -> impl Iterator<Item = usize> {
    (first..CHIPS).chain(0..first)
}

impl<C: MatrixChip, I2C: I2c, K: LedKind, const CHIPS: usize> Panel<C, I2C, K, CHIPS, Mode> {
    io_fn!(
        /// Sends what has changed, in the fewest bytes. With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`] or [`Error::Chip`]. After that or cancellation, the next flush
        /// sends whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            let mut failures = Failures::NONE;
            wait!(self.send_all(&mut failures));
            failures.into_result()
        }
    );

    io_fn!(
        /// Sends as much of what has changed as fits in `budget` wire bytes, on all buses together.
        ///
        /// The chips take turns to go first. A picture that was begun is finished before the next
        /// is taken, so every LED has its turn even if all of them change between calls.
        ///
        /// # Errors
        /// [`SliceBudget`](crate::ValueError::SliceBudget) below 9 bytes; otherwise as
        /// [`flush`](Self::flush), also when cancelled.
        pub async fn flush_slice(&mut self, budget: usize) -> Result<Progress, Error<I2C::Error>> {
            Progress::check_budget(budget)?;
            self.require_init()?;
            let (mut budget, mut failures, first) =
                (budget, Failures::NONE, usize::from(self.turn));
            self.turn = if first + 1 < CHIPS { self.turn + 1 } else { 0 };

            if self.is_held_back(first) {
                wait!(self.send_current(first, u8::MAX, &mut budget, &mut failures));
            }
            let mut chips = self.drivers.iter().enumerate();
            if chips.all(|(chip, driver)| driver.has_sent_picture() || self.failed.contains(chip)) {
                self.hand_over_frames();
            }
            wait!(self.send_round(first, &mut budget, &mut failures));
            failures.into_result()?;
            Ok(if self.needs_flush() { Progress::Pending } else { Progress::Done })
        }
    );

    io_fn!(
        pub(super) async fn send_all(&mut self, failures: &mut Failures<I2C::Error>) {
            let mut budget = usize::MAX;
            for chip in 0..CHIPS {
                if self.is_held_back(chip) && !failures.chips.contains(chip) {
                    wait!(self.send_current(chip, u8::MAX, &mut budget, failures));
                }
            }
            self.drivers.iter_mut().for_each(|driver| driver.rewind());
            // A second round gives back the current that the old picture held.
            for _ in 0..1 + usize::from(self.limit.is_some()) {
                self.hand_over_frames();
                wait!(self.send_round(0, &mut budget, failures));
            }
        }
    );

    io_fn!(
        /// Sends what the drivers hold, within the limit, while `budget` lasts.
        async fn send_round(
            &mut self,
            first: usize,
            budget: &mut usize,
            failures: &mut Failures<I2C::Error>,
        ) {
            let Some(allowed) = wait!(self.lower_currents(budget, failures)) else {
                return;
            };
            self.hand_over_current(allowed);
            for chip in in_turn::<CHIPS>(first) {
                if !self.is_held_back(chip)
                    && !failures.chips.contains(chip)
                    && let Some(driver) = self.drivers.get_mut(chip)
                {
                    let before = *budget;
                    let outcome = wait!(driver.send_within(budget)).map_err(Error::Bus);
                    if *budget < before {
                        failures.note(&mut self.failed, chip, outcome);
                    }
                }
            }
        }
    );

    io_fn!(
        /// Brings every chip that answers down to the global current at which the drivers' pictures
        /// may be sent, and returns that, or `None` if `budget` runs out first.
        ///
        /// Only the limit may jump the queue like this: a user's fade would starve the picture.
        pub(super) async fn lower_currents(
            &mut self,
            budget: &mut usize,
            failures: &mut Failures<I2C::Error>,
        ) -> Option<u8> {
            let mut allowed = self.allowed_current(true);
            while self.limit.is_some()
                && let Some(chip) = self.first_above(allowed)
            {
                if !wait!(self.send_current(chip, allowed, budget, failures)) {
                    return None;
                }
                if self.failed.contains(chip) {
                    allowed = self.allowed_current(true);
                }
            }
            Some(allowed)
        }
    );

    io_fn!(
        /// Writes one chip's global current, lowered to `at_most`. Returns whether `budget` allowed
        /// a try.
        async fn send_current(
            &mut self,
            chip: usize,
            at_most: u8,
            budget: &mut usize,
            failures: &mut Failures<I2C::Error>,
        ) -> bool {
            let (Some(driver), Some(draw)) = (self.drivers.get_mut(chip), self.draws.get_mut(chip))
            else {
                return false;
            };
            let Some(rest) = budget.checked_sub(driver.global_current_cost()) else {
                return false;
            };
            *budget = rest;
            let global_current = driver.global_current().min(self.global_current).min(at_most);
            let outcome = wait!(driver.send_global_current(global_current));
            if failures.note(&mut self.failed, chip, outcome).is_some() {
                draw.global_current = global_current;
            }
            true
        }
    );
}
