//! One pass over a panel's chips, and the retry of those that have failed.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    board::{
        call::Call,
        chips::{DriverOf, in_turn},
        layout::LedKind,
        panel::{Flags, Panel},
        record::Presence,
        step::{Request, Step},
    },
    drivers::paged::AnyMatrix,
    registers::cost,
    values::Progress,
};

impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        /// Gives the drivers what has changed, and sends it while the budget lasts. The chip `first`
        /// goes first.
        pub(super) async fn pass(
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
            // A clock master starts after its slaves.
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
            let outcome = wait!(driver.send(step.order, call.budget.as_mut()));
            match call.note(chip, outcome) {
                Some(Progress::Pending) => return Progress::Pending,
                Some(Progress::Done) => {
                    driver.rewind();
                    if step.is_everything {
                        record.is_pending = false;
                        record.share.note_sent();
                    }
                }
                None => {
                    self.flags.insert(Flags::SETTINGS_CHANGED | Flags::MAY_BE_RECOVERING);
                    if call.budget.is_some() {
                        self.turn = chip as u8;
                    }
                }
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
            let mut is_any_back = false;
            self.flags.remove(Flags::RETRY_DUE);
            for place in 0..CHIPS {
                let chip = in_turn::<CHIPS>(first, place);
                let Some((record, driver)) = self.chips.get_mut(chip) else { break };
                if record.is_absent() || record.is_ready(driver) {
                    continue;
                }
                let shuts_down = record.presence == Presence::MustShutDown;
                let cost = match shuts_down {
                    true => driver.least_budget(),
                    false => DriverOf::<C, I2C, Mode>::RETRY_COST,
                };
                if !call.can_afford(cost) {
                    self.flags.insert(Flags::RETRY_DUE);
                    break;
                }
                call.spend(cost);
                let outcome =
                    if shuts_down { wait!(driver.force_shutdown()) } else { wait!(driver.retry()) };
                if call.note(chip, outcome).is_some() {
                    record.note_shut_down();
                    is_any_back = true;
                }
                call.spend(wait!(driver.recover()));
                self.flags.insert(Flags::SETTINGS_CHANGED);
            }
            is_any_back
        }
    );
}
