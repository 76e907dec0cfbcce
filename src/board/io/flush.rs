//! Bringing the chips up to date, at once or in slices.
//!
//! Every call lies between `begin`, which deals with what the last one left behind, and `end`, which
//! finds out whether anything is left to send. In between, a flush makes *passes*, and a slice one.
//!
//! A pass gives the drivers what has been drawn, and then has each send what it has marked. Without a
//! power limit that is one *step*. A limit may first ask for steps that send only a part.
//!
//! A chip that fails is not *ready*, and is left out until a *retry*, which is a read, finds that it
//! answers. After a single failure it is *expected back*. A flush skips an *absent* chip. A
//! driver keeps its marks and arranges its own repair, so nothing needs undoing, wherever a call ends.
//!
//! Two flags spare a healthy panel from asking its chips. Whatever changes the picture sets `BUSY`,
//! without which a flush returns at once. Whatever else may have changed a driver sets
//! `SETTINGS_CHANGED`: a setter, `drivers_mut`, a failure or a retry. The next step then looks at every
//! chip, and `MAY_BE_RECOVERING` stays set until all work is done.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, ModeBus, io_fn, wait};
use crate::{
    board::{
        chips::{DriverOf, Presence, in_turn},
        layout::LedKind,
        panel::{Flags, Panel},
        step::{Call, Request, Step},
    },
    drivers::paged::{AnyMatrix, Driver},
    error::Error,
    registers::cost,
    values::{Progress, chip::MatrixChip},
};

/// A power limit needs at most three passes: one that also finishes an earlier picture, one for
/// what gets brighter, and one for LEDs that were switched off. The fourth is a margin. Only a chip
/// that fails leaves more, and then the call has an error to give.
const MOST_PASSES: usize = 4;

/// # Sending
impl<C: AnyMatrix, Bus, K: LedKind, const CHIPS: usize> Panel<C, Bus, K, CHIPS, Mode, C::Kind> {
    io_fn!(
        /// Sends what has changed, in the fewest bytes. With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`], [`Error::Chip`], or on the IS31FL3731
        /// [`Error::HardwareShutdown`]. After an error or cancellation, the next flush sends
        /// whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<Bus::Error>>
        where
            Bus: ModeBus,
        {
            if !self.flags.contains(Flags::BUSY) {
                return Ok(());
            }
            self.require_init()?;
            let mut call = Call::WHOLE;
            wait!(self.begin(&mut call));
            let mut first = 0;
            if self.flags.contains(Flags::MAY_BE_RECOVERING) {
                if self.chips.is_any_expected_back() {
                    first = self.take_turn();
                }
                wait!(self.retry_failed(first, &mut call));
            }
            wait!(self.send_all(first, &mut call));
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
        pub async fn flush_slice(&mut self, budget: usize) -> Result<Progress, Error<Bus::Error>>
        where
            Bus: ModeBus,
        {
            if budget < cost::LEAST_SLICE + cost::READ {
                let mut drivers = self.chips.drivers.iter();
                drivers
                    .try_for_each(|driver| Progress::check_budget(budget, driver.least_budget()))?;
            }
            self.require_init()?;
            let first = self.take_turn();
            if !self.flags.contains(Flags::BUSY) {
                return Ok(Progress::Done);
            }

            let mut call = Call::within(budget);
            wait!(self.begin(&mut call));
            let retries_first = self.flags.contains(Flags::RETRY_DUE);
            if retries_first {
                wait!(self.retry_failed(first, &mut call));
            }
            wait!(self.pass(first, self.chips.have_sent_pictures(), &mut call));
            // A retry that fails gives an error, at which many programs stop. So it comes last.
            if self.flags.contains(Flags::MAY_BE_RECOVERING)
                && !retries_first
                && call.outcome.is_ok()
                && self.chips.have_sent_pictures()
                && wait!(self.retry_failed(first, &mut call))
            {
                wait!(self.pass(first, self.chips.have_sent_pictures(), &mut call));
                // A chip that has failed again gets the start of the next slice half of the time. Any
                // fixed rule could fall into step with the errors.
                if self.chips.is_any_expected_back() && self.roll_dice() < 128 {
                    self.flags.insert(Flags::RETRY_DUE);
                }
            }
            self.end(call)
        }
    );
}

/// # Starting and stopping a breath
impl<C: MatrixChip, I2C: I2c, K: LedKind, const CHIPS: usize> Panel<C, I2C, K, CHIPS, Mode> {
    io_fn!(
        /// Flushes, and starts the patterns on one chip after another.
        ///
        /// For the closest start, flush first. To stay in step the chips need a clock master.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn start_breathing(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(|driver| driver.stage_breathing(true)))
        }
    );

    io_fn!(
        /// Flushes, and stops the patterns.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn stop_breathing(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(|driver| driver.stage_breathing(false)))
        }
    );
}

// Calls.
impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        /// Brings the chips that are ready up to date. As on a driver, repairs come last.
        pub(super) async fn send_all(&mut self, first: usize, call: &mut Call<I2C::Error>) {
            if self.flags.contains(Flags::MAY_BE_RECOVERING) {
                let has_sent_marks = false;
                let drivers = self.chips.drivers.iter_mut();
                drivers.for_each(|driver| driver.mark_resend_at_once(has_sent_marks));
                self.chips.note_all_pending();
            }
            // It goes round at most twice, since only a retry can give a chip another repair.
            loop {
                for _ in 0..MOST_PASSES {
                    self.chips.drivers.iter_mut().for_each(Driver::rewind);
                    wait!(self.pass(first, true, call));
                    if self.limit.is_none() || !self.has_work_after_pass() {
                        break;
                    }
                }
                if !(self.flags.contains(Flags::MAY_BE_RECOVERING)
                    && self.chips.mark_whole_repairs())
                {
                    return;
                }
            }
        }
    );

    io_fn!(
        /// Changes every driver before any I/O, so that a cut cannot leave some of them out.
        pub(super) async fn flush_after(
            &mut self,
            change: fn(&mut Driver<C, I2C, Mode, C::Kind>),
        ) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.chips.drivers.iter_mut().for_each(change);
            self.note_new_settings();
            wait!(self.flush())
        }
    );

    io_fn!(
        /// Comes first in every call that uses the bus. The chips may share one, so a dropped
        /// transfer to any of them must be ended before another is addressed.
        pub(in crate::board) async fn begin(&mut self, call: &mut Call<I2C::Error>) {
            let was_dropped = CAN_BE_DROPPED && self.flags.contains(Flags::IN_CALL);
            if was_dropped {
                // The call that was dropped may have been a test.
                self.keep_test_headroom(false);
            }
            self.flags.insert(Flags::BUSY | Flags::IN_CALL);
            // A driver's own call may have failed or been dropped too, through `drivers_mut`. Ending
            // a transfer takes two bytes, which any budget has.
            if was_dropped || self.flags.contains(Flags::SETTINGS_CHANGED) {
                self.flags.insert(Flags::MAY_BE_RECOVERING);
                for driver in &mut self.chips.drivers {
                    call.spend(wait!(driver.recover()));
                }
            }
        }
    );

    /// The chip that goes first this time.
    fn take_turn(&mut self) -> usize {
        let first = usize::from(self.turn);
        self.turn = if first + 1 < CHIPS { self.turn + 1 } else { 0 };
        first
    }

    /// Notes that a chip has failed or was tried again, and draws lots for the next turn.
    fn note_trouble(&mut self) {
        self.flags.insert(Flags::SETTINGS_CHANGED | Flags::MAY_BE_RECOVERING);
        self.turn = (usize::from(self.roll_dice()) * CHIPS / 256) as u8;
    }

    /// A pseudo-random byte. Errors that come at a steady rate could fall into step with any fixed
    /// order of the chips, and meet the same one every time.
    fn roll_dice(&mut self) -> u8 {
        self.dice = self.dice.wrapping_mul(141).wrapping_add(3);
        self.dice
    }

    /// Comes last in every call that uses the bus.
    pub(super) fn end(&mut self, call: Call<I2C::Error>) -> Result<Progress, Error<I2C::Error>> {
        self.flags.remove(Flags::IN_CALL);
        if !self.is_initialized() || self.has_work_after_pass() {
            return call.outcome.map(|()| Progress::Pending);
        }
        self.flags.remove(Flags::BUSY | Flags::MAY_BE_RECOVERING);
        call.outcome.map(|()| Progress::Done)
    }
}

// Passes.
impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        /// Gives the drivers what has changed, and sends it while the budget lasts. The chip `first`
        /// goes first.
        async fn pass(
            &mut self,
            first: usize,
            may_take_picture: bool,
            call: &mut Call<I2C::Error>,
        ) {
            // In slices, a refresh or a repair gets one part with each picture.
            let may_resend = self.flags.contains(Flags::MAY_BE_RECOVERING)
                && may_take_picture
                && call.budget.is_some();
            let resending = if may_resend { self.chips.next_to_resend(first) } else { None };
            let mut follows_on = false;
            // Each step that does not end the pass lowers a current or darkens, so there are few.
            loop {
                let step = self.next_step(may_take_picture, follows_on);
                if step.ends_pass
                    && let Some((record, driver)) =
                        resending.and_then(|chip| self.chips.get_mut(chip))
                {
                    driver.mark_resend_further();
                    record.is_pending = true;
                }
                if !wait!(self.send_step(&step, first, call)).is_done() || step.ends_pass {
                    return;
                }
                follows_on = true;
            }
        }
    );

    #[inline(never)] // It saves a panel 760 bytes at `opt-level = 3`.
    fn next_step(&mut self, may_take_picture: bool, follows_on: bool) -> Step<C::Kind> {
        let (global_current, settings_changed) =
            (self.global_current, self.flags.contains(Flags::SETTINGS_CHANGED));
        self.flags.remove(Flags::SETTINGS_CHANGED);
        if settings_changed {
            self.chips.note_all_pending();
        }
        if let Some(limit) = &mut self.limit {
            let request =
                Request { global_current, settings_changed, may_take_picture, follows_on };
            return limit.next_step(&mut self.chips, request);
        }
        if settings_changed {
            self.chips.hand_over_current(global_current);
        }
        if may_take_picture {
            self.chips.hand_over_pictures();
        }
        Step::EVERYTHING
    }

    io_fn!(
        /// Takes `step` on each chip that is ready, for as long as the budget lasts.
        pub(in crate::board) async fn send_step(
            &mut self,
            step: &Step<C::Kind>,
            first: usize,
            call: &mut Call<I2C::Error>,
        ) -> Progress {
            let (mut progress, mut master) = (Progress::Done, None);
            for place in 0..CHIPS {
                let chip = in_turn::<CHIPS>(first, place);
                let Some((record, driver)) = self.chips.get_mut(chip) else { break };
                if !record.is_pending || !record.is_ready(driver) {
                    continue;
                } else if master.is_none() && driver.is_starting_clock() {
                    master = Some(chip);
                } else if !wait!(self.send_to_chip(step, chip, call)).is_done() {
                    progress = Progress::Pending;
                    if !call.can_afford(cost::ONE_REGISTER) {
                        break;
                    }
                }
            }
            // A clock master starts after its slaves, but for one that fails, which joins in later.
            match master {
                Some(chip) if progress.is_done() => wait!(self.send_to_chip(step, chip, call)),
                _ => progress,
            }
        }
    );

    io_fn!(
        /// A chip that fails counts as done, since the others need not wait for it.
        #[inline(never)] // It saves a panel 420 bytes at `opt-level = 3`.
        async fn send_to_chip(
            &mut self,
            step: &Step<C::Kind>,
            chip: usize,
            call: &mut Call<I2C::Error>,
        ) -> Progress {
            let Some((record, driver)) = self.chips.get_mut(chip) else { return Progress::Done };
            let outcome = wait!(driver.send_within(step.order, call.budget.as_mut()));
            match call.note(chip, outcome) {
                Some(Progress::Pending) => return Progress::Pending,
                Some(Progress::Done) => {
                    driver.rewind();
                    if step.is_everything {
                        record.is_pending = false;
                        record.share.note_sent();
                    }
                }
                None => self.note_trouble(),
            }
            Progress::Done
        }
    );

    io_fn!(
        /// Tries each chip again that is neither ready nor absent. Returns whether any is back.
        pub(super) async fn retry_failed(
            &mut self,
            first: usize,
            call: &mut Call<I2C::Error>,
        ) -> bool {
            let (mut is_any_back, was_due) = (false, self.flags.contains(Flags::RETRY_DUE));
            self.flags.remove(Flags::RETRY_DUE);
            for place in 0..CHIPS {
                let chip = in_turn::<CHIPS>(first, place);
                let Some((record, driver)) = self.chips.get_mut(chip) else { break };
                if record.is_absent() || record.is_ready(driver) {
                    continue;
                }
                // One that may show anything is tried with a shutdown, and then restored.
                let shuts_down = record.presence == Presence::MustShutDown;
                let cost = match shuts_down {
                    true => driver.least_budget(),
                    false => DriverOf::<C, I2C, Mode>::RETRY_COST,
                };
                if !call.can_afford(cost) {
                    // If every slice began with retries, dead chips could take all of each.
                    self.flags.set(Flags::RETRY_DUE, !was_due);
                    break;
                }
                // Errors that come at a steady rate could meet a single try every time.
                for _ in 0..2 {
                    call.spend(cost);
                    let outcome = match shuts_down {
                        true => wait!(driver.force_shutdown()),
                        false => wait!(driver.retry()),
                    };
                    if call.note(chip, outcome).is_some() {
                        record.note_shut_down();
                        is_any_back = true;
                        break;
                    } else if !call.can_afford(cost) {
                        break;
                    }
                }
                call.spend(wait!(driver.recover()));
                self.note_trouble();
            }
            is_any_back
        }
    );
}
