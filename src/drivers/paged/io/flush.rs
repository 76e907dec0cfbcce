//! Bringing the chip up to date.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, ModeBus, io_fn, io_result, wait};
use crate::{
    drivers::paged::{
        bounds::AnyMatrix,
        driver::{Driver, Pages},
        kind::{Order, RegisterMap, SendOrder},
        state::{Caveats, State},
    },
    error::Error,
    registers::{Buffer, Burst, Capacity, LONGEST_BURST, Marks, PacketLifetime},
    values::Progress,
};

/// # Sending
impl<C: AnyMatrix, Bus> Driver<C, Bus, Mode, C::Kind> {
    io_fn!(
        /// Sends what has changed, in the fewest bytes. With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`], [`Error::Bus`], or on the IS31FL3731
        /// [`Error::HardwareShutdown`]. After an error or cancellation, the next flush sends
        /// whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<Bus::Error>>
        where
            Bus: ModeBus,
        {
            self.require_init()?;
            wait!(self.send_all()).map_err(Error::Bus)
        }
    );

    io_fn!(
        /// Sends as much of what has changed as fits in `budget` wire bytes.
        ///
        /// Wire bytes include bus addresses and page selects; each takes 22.5 µs at 400 kHz. The
        /// next call goes on where this one stopped, so every LED has its turn even if all of them
        /// change between calls.
        ///
        /// # Errors
        /// [`SliceBudget`](crate::ValueError::SliceBudget) below 9 bytes, or 13 after
        /// [`check_power`](Self::check_power); otherwise as [`flush`](Self::flush), also when
        /// cancelled.
        pub async fn flush_slice(&mut self, budget: usize) -> Result<Progress, Error<Bus::Error>>
        where
            Bus: ModeBus,
        {
            Progress::check_budget(budget, self.link.least_budget())?;
            self.require_init()?;
            let mut budget = budget - wait!(self.recover());
            if self.must_read_canary() {
                wait!(self.retry()).map_err(Error::Bus)?;
                budget = budget.saturating_sub(Self::RETRY_COST);
            }
            loop {
                let before = self.state.place_in_lap();
                let outcome = wait!(self.send(State::everything, Some(&mut budget)));
                let progress = outcome.map_err(Error::Bus)?;
                if progress.is_done() {
                    self.state.rewind();
                }
                // A resend gets one part for each lap, so that it holds up no picture for long.
                let has_lapped = progress.is_done() || self.state.place_in_lap() < before;
                let has_more = has_lapped && self.mark_resend_further();
                if !(progress.is_done() && has_more) {
                    return Ok(progress);
                }
            }
        }
    );
}

impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    io_fn!(
        pub(in crate::drivers::paged) async fn send_all(&mut self) -> Result<(), I2C::Error> {
            if CAN_BE_DROPPED {
                wait!(self.end_dropped_transfer());
            }
            if self.must_read_canary() {
                wait!(self.retry())?;
            }
            self.act_on_doubt();
            let mut has_sent_marks = false;
            loop {
                self.mark_resend_at_once(has_sent_marks);
                self.state.rewind();
                wait!(self.send(State::everything, None))?;
                if !self.is_repairing() {
                    return Ok(());
                }
                has_sent_marks = true;
            }
        }
    );

    io_fn!(
        /// A panel's way to `send`.
        #[inline(never)] // Crates then share it, which saves a panel 1,900 bytes at `opt-level = 3`.
        pub(crate) fn send_within(
            &mut self,
            order: Order<C::Kind>,
            budget: Option<&mut usize>,
        ) -> io_result!(Result<Progress, I2C::Error>) {
            self.send(order, budget)
        }
    );

    io_fn!(
        /// Sends the marked slots that `order` chooses, for as long as any `budget` lasts.
        async fn send(
            &mut self,
            order: Order<C::Kind>,
            mut budget: Option<&mut usize>,
        ) -> Result<Progress, I2C::Error> {
            let (mut plan, mut buffer) = (self.link.plan_cuts(budget.is_none()), Buffer::new());
            while let Some(due) = order(&mut self.state) {
                if self.state.caveats.contains(Caveats::RECOVERING) {
                    plan.take_fewest_writes();
                    if !C::Kind::admits::<C>(&mut self.state, &due) {
                        continue;
                    }
                }
                let burst = self.next_burst(&due, CAN_BE_DROPPED, &mut plan, budget.as_deref_mut());
                let Some(burst) = burst else {
                    return Ok(Progress::Pending);
                };
                let (packet, lifetime) = if burst.start < C::Kind::MAP.image_end {
                    let packet = self.state.image.lend(&burst, CAN_BE_DROPPED);
                    (packet, PacketLifetime::UntilNextTransfer)
                } else {
                    let value_of = |slot| C::Kind::outside_value(&self.state, slot);
                    (burst.copy_to(&mut buffer, value_of), PacketLifetime::EndsWithFuture)
                };
                let outcome = wait!(self.link.write::<Pages<C>>(&burst, packet, lifetime));
                self.state.image.reclaim();
                outcome?;

                self.note_sent(&burst, &due);
                // Most slices end in the middle of a run, and need not look for the next burst.
                let is_spent = budget.as_deref() == Some(&0);
                if is_spent && due.moves_cursor && self.state.is_marked(burst.end) {
                    return Ok(Progress::Pending);
                }
            }
            Ok(Progress::Done)
        }
    );

    io_fn!(
        /// Writes `value`, or else their own values, to `slots`, and leaves the marks as they are.
        pub(super) async fn write_unmarked(
            &mut self,
            slots: Marks<<C::Kind as Capacity>::Words>,
            value: Option<u8>,
        ) -> Result<(), I2C::Error> {
            let (mut left, mut plan, mut buffer) =
                (slots, self.link.plan_cuts(true), Buffer::new());
            while let Some(rest) = left.rest_of(0..C::Kind::MAP.image_end)
                && let Some(burst) =
                    Burst::over(rest.start..rest.start + LONGEST_BURST, C::Kind::SEGMENTS)
                && let Some(burst) =
                    self.link.cut::<Pages<C>>(burst, Some(&mut left), &mut plan, None)
            {
                let image = &self.state.image;
                let value_of =
                    |slot| value.filter(|_| slots.contains(slot)).unwrap_or(image.get(slot));
                let packet = burst.copy_to(&mut buffer, value_of);
                let lifetime = PacketLifetime::EndsWithFuture;
                wait!(self.link.write::<Pages<C>>(&burst, packet, lifetime))?;
                left.remove_all(burst.slots());
            }
            Ok(())
        }
    );

    /// Writes a register of the function page out of turn. The caller sees to its mark.
    pub(super) fn write_function(
        &mut self,
        register: u8,
        value: u8,
    ) -> io_result!(Result<(), I2C::Error>) {
        self.link.write_register::<Pages<C>>(C::Kind::MAP.function_page, register, value)
    }
}
