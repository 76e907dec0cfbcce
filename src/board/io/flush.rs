//! Bringing the chips up to date.

use super::{
    Io,
    mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, wait},
};
use crate::{
    Error,
    board::{
        LedKind, Panel,
        call::Call,
        limit::{LimitFlags, Moment, Step},
        panel::Flags,
        seats::{Seat, SeatFlags},
    },
    matrix::{
        AnyMatrix, Driver, Progress,
        seam::{Change, Condition, PanelDriver},
    },
    registers::{LEAST_BUDGET, READ_COST},
    storage::Number,
};

/// More than a power limit needs: one that also finishes an earlier picture, one for what gets
/// brighter, and one for LEDs that were switched off. Only a chip that fails can leave more to do.
const MOST_PASSES: usize = 4;
/// The wire bytes of writing one register of the page that is selected.
const LEAST_WRITE: usize = 3;

impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        /// Sends what has changed, in the fewest bytes. With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`], [`Error::Chip`], or on the IS31FL3731
        /// [`Error::HardwareShutdown`]. After an error or cancellation, the next flush sends
        /// whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
            if !self.flags.contains(Flags::BUSY) {
                return Ok(());
            }
            self.require_init()?;
            let mut call = Call::WHOLE;
            wait!(self.begin(&mut call));
            if self.flags.contains(Flags::AILING) {
                wait!(self.retry_failed(0, &mut call));
            }
            wait!(self.send_all(&mut call));
            self.end(call).map(drop)
        }
    );

    io_fn!(
        /// Sends as much of what has changed as fits in `budget` wire bytes, on all buses together.
        ///
        /// The chips take turns to go first. The next picture is taken only once the last has been
        /// sent, so every LED has its turn even if all of them change between calls. A chip that
        /// has failed is tried again at that point too, and does not slow the others.
        ///
        /// # Errors
        /// [`SliceBudget`](crate::ValueError::SliceBudget) below 9 bytes, or 13 after
        /// [`check_power`](Self::check_power); otherwise as [`flush`](Self::flush), also when
        /// cancelled.
        pub async fn flush_slice(&mut self, budget: usize) -> Result<Progress, Error<I2C::Error>> {
            if budget < LEAST_BUDGET + READ_COST {
                let mut drivers = self.drivers.iter();
                drivers
                    .try_for_each(|driver| Progress::check_budget(budget, driver.least_budget()))?;
            }
            self.require_init()?;
            let first = usize::from(self.turn);
            self.turn = if first + 1 < CHIPS { self.turn + 1 } else { 0 };
            if !self.flags.contains(Flags::BUSY) {
                return Ok(Progress::Done);
            }

            let mut call = Call::within(budget);
            wait!(self.begin(&mut call));
            let retries_first = self.flags.contains(Flags::RETRY_DUE);
            if retries_first {
                wait!(self.retry_failed(first, &mut call));
            }
            wait!(self.pass(first, self.has_sent_pictures(), &mut call));
            let may_retry = self.flags.contains(Flags::AILING) && !retries_first;
            if may_retry && call.outcome.is_ok() && self.has_sent_pictures() {
                if wait!(self.retry_failed(first, &mut call)) {
                    wait!(self.pass(first, self.has_sent_pictures(), &mut call));
                }
            }
            self.end(call)
        }
    );

    io_fn!(
        /// Comes first in every call that uses the bus. The chips may share one, so a dropped
        /// transfer to any of them must be ended before another is addressed.
        pub(super) async fn begin(&mut self, call: &mut Call<I2C::Error>) {
            if CAN_BE_DROPPED && self.flags.contains(Flags::IN_CALL) {
                self.keep_room_for_test(false);
            }
            self.flags.insert(Flags::BUSY | Flags::IN_CALL);
            if self.flags.contains(Flags::STALE) {
                self.flags.insert(Flags::AILING);
                for driver in &mut self.drivers {
                    call.spend(wait!(driver.mend()));
                }
            }
        }
    );

    /// Comes last in every call that uses the bus.
    #[inline(always)]
    pub(super) fn end(&mut self, call: Call<I2C::Error>) -> Result<Progress, Error<I2C::Error>> {
        let is_busy = self.flags.contains(Flags::STALE) || !self.is_initialized() || self.is_busy();
        self.flags.remove(if is_busy {
            Flags::IN_CALL
        } else {
            Flags::IN_CALL | Flags::BUSY | Flags::AILING
        });
        call.outcome.map(|()| if is_busy { Progress::Pending } else { Progress::Done })
    }

    pub(super) fn keep_room_for_test(&mut self, is_testing: bool) {
        if let Some(limit) = &mut self.limit {
            limit.state.flags.set(LimitFlags::TESTING, is_testing);
        }
        self.flags.insert(Flags::CHANGED | Flags::AILING);
    }

    io_fn!(
        /// Brings the chips that answer up to date.
        pub(super) async fn send_all(&mut self, call: &mut Call<I2C::Error>) {
            if self.flags.contains(Flags::AILING) {
                self.drivers.iter_mut().for_each(|driver| driver.stage(Change::RefreshAtOnce));
                self.ask_every_chip();
            }
            for _ in 0..MOST_PASSES {
                self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Rewind));
                wait!(self.pass(0, true, call));
                if self.limit.is_none() || !self.flags.contains(Flags::STALE) && !self.is_busy() {
                    break;
                }
            }
        }
    );

    io_fn!(
        /// Gives the drivers what has changed, and sends it while the budget lasts.
        async fn pass(&mut self, first: usize, may_take: bool, call: &mut Call<I2C::Error>) {
            let refreshing = if may_take { self.next_to_refresh() } else { None };
            let mut moment = Moment { may_take, follows_on: false };
            loop {
                if self.flags.contains(Flags::STALE) {
                    self.ask_every_chip();
                }
                let step = match &self.limit {
                    Some(limit) => (limit.step)(self, moment),
                    None => self.hand_over(may_take),
                };
                let is_last = step.is_last;
                if is_last
                    && let Some((seat, driver)) = refreshing.and_then(|chip| self.chip_mut(chip))
                {
                    driver.stage(Change::RefreshFurther);
                    seat.flags.insert(SeatFlags::PENDING);
                }
                if !wait!(self.send_round(step, first, call)) || is_last {
                    return;
                }
                moment.follows_on = true;
            }
        }
    );

    /// What a pass does without a power limit.
    fn hand_over(&mut self, may_take: bool) -> Step<Driver<C, I2C, Mode, C::Kind>> {
        let is_stale = self.flags.contains(Flags::STALE);
        if may_take || is_stale {
            for (chip, (seat, driver)) in self.seats.iter_mut().zip(&mut self.drivers).enumerate() {
                if is_stale {
                    driver.take_current(self.global_current, false);
                    if !Driver::<C, I2C, Mode, C::Kind>::HAS_GLOBAL_CURRENT {
                        seat.flags.insert(SeatFlags::DRAWN);
                    }
                }
                if may_take && seat.is(SeatFlags::DRAWN) {
                    seat.flags.remove(SeatFlags::DRAWN);
                    if self.canvas.give_to(chip, driver) {
                        seat.flags.insert(SeatFlags::PENDING);
                    }
                }
            }
        }
        self.flags.remove(Flags::STALE | Flags::UNFINISHED);
        Step::EVERYTHING
    }

    io_fn!(
        /// Takes `step` on each chip that answers. Returns whether the budget allowed all of it.
        pub(super) async fn send_round(
            &mut self,
            step: Step<Driver<C, I2C, Mode, C::Kind>>,
            first: usize,
            call: &mut Call<I2C::Error>,
        ) -> bool {
            let (mut is_done, mut master) = (true, CHIPS);
            for place in 0..CHIPS + 1 {
                // A clock master starts after its slaves.
                let chip = if place < CHIPS { in_turn::<CHIPS>(first, place) } else { master };
                let Some((seat, driver)) = self.chip_mut(chip) else { break };
                if !is_done && (place == CHIPS || call.budget < LEAST_WRITE) {
                    break;
                } else if !seat.is(SeatFlags::PENDING) || !seat.is_live(driver) {
                    continue;
                } else if place < CHIPS && master == CHIPS && driver.is(Condition::StartingClock) {
                    master = chip;
                    continue;
                }
                let outcome = wait!(driver.send(step.part, &mut call.budget));
                match call.note(chip, outcome) {
                    Some(true) => {
                        driver.stage(Change::Rewind);
                        if step.is_everything {
                            seat.flags.remove(SeatFlags::PENDING);
                            seat.excess = Number::ZERO;
                        }
                    }
                    Some(false) => is_done = false,
                    None => self.flags.insert(Flags::STALE | Flags::AILING),
                }
            }
            is_done
        }
    );

    io_fn!(
        /// Asks each chip that has failed whether it is back. Returns whether any is.
        pub(super) async fn retry_failed(
            &mut self,
            first: usize,
            call: &mut Call<I2C::Error>,
        ) -> bool {
            let mut is_any_back = false;
            self.flags.remove(Flags::RETRY_DUE);
            for place in 0..CHIPS {
                let chip = in_turn::<CHIPS>(first, place);
                if let Some((seat, driver)) = self.chip_mut(chip)
                    && seat.needs_retry(driver)
                    && !seat.is(SeatFlags::ABSENT)
                {
                    let shuts_down = seat.is(SeatFlags::MUST_SHUT_DOWN);
                    let cost = match shuts_down {
                        true => driver.least_budget(),
                        false => Driver::<C, I2C, Mode, C::Kind>::CALL_COST,
                    };
                    if call.budget < cost {
                        self.flags.insert(Flags::RETRY_DUE);
                        break;
                    }
                    call.spend(cost);
                    let outcome =
                        if shuts_down { wait!(driver.darken()) } else { wait!(driver.retry()) };
                    if call.note(chip, outcome).is_some() {
                        seat.note_shut_down();
                        is_any_back = true;
                    }
                    call.spend(wait!(driver.mend()));
                    self.flags.insert(Flags::STALE);
                }
            }
            is_any_back
        }
    );

    fn has_sent_pictures(&self) -> bool {
        !self.chips().any(|(seat, driver)| seat.is_sending_picture(driver) && seat.is_live(driver))
    }

    /// A chip that is refreshing, and has sent the last part of that.
    fn next_to_refresh(&mut self) -> Option<usize> {
        if !self.flags.contains(Flags::AILING) {
            return None;
        }
        // Its changes come first.
        let is_expected_back = |(seat, driver): (&Seat<_>, &Driver<C, I2C, Mode, C::Kind>)| {
            !seat.is(SeatFlags::ABSENT)
                && driver.is(Condition::Failed)
                && !driver.is(Condition::Unreachable)
        };
        if self.chips().any(is_expected_back) {
            return None;
        }
        let refreshing = self.chips().enumerate().filter(|(_, (seat, driver))| {
            seat.is_live(*driver) && driver.is(Condition::Refreshing)
        });
        // A clock master starts after its slaves.
        let (chip, (_, driver)) = refreshing.min_by_key(|(_, (_, driver))| {
            driver.is(Condition::Repairing) && driver.is(Condition::Master)
        })?;
        (!driver.is(Condition::Due)).then_some(chip)
    }
}

/// The chip that is `places` after `first`.
fn in_turn<const CHIPS: usize>(first: usize, places: usize) -> usize {
    if first + places < CHIPS { first + places } else { first + places - CHIPS }
}
