//! Bringing the chip up to date.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, wait};
use crate::{
    Error,
    drivers::paged::{AnyMatrix, Driver, IN_TURN, Kind, Pages},
    matrix::{
        Progress,
        seam::{PanelDriver, Part},
    },
    registers::{Buffer, Capacity, LONGEST_BURST, Marks, Plan},
};

impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    io_fn!(
        /// Sends what has changed, in the fewest bytes. With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`], [`Error::Bus`], or on the IS31FL3731
        /// [`Error::HardwareShutdown`]. After an error or cancellation, the next flush sends
        /// whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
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
        pub async fn flush_slice(&mut self, budget: usize) -> Result<Progress, Error<I2C::Error>> {
            Progress::check_budget(budget, self.link.least_budget())?;
            self.require_init()?;
            let mut budget = budget - wait!(self.tidy());
            if self.must_ask_witness() {
                wait!(self.ask_again()).map_err(Error::Bus)?;
                budget = budget.saturating_sub(Self::CALL_COST);
            }
            loop {
                let before = self.state.next_in_turn();
                let is_done =
                    wait!(self.send_part(Self::in_turn, Some(&mut budget))).map_err(Error::Bus)?;
                if is_done {
                    self.state.rewind();
                }
                // A refresh gets one part for each lap, so that it holds up no picture for long.
                let has_lapped = is_done || self.state.next_in_turn() < before;
                let has_more = has_lapped && self.refresh_further();
                if !(is_done && has_more) {
                    return Ok(if is_done { Progress::Done } else { Progress::Pending });
                }
            }
        }
    );

    io_fn!(
        pub(super) async fn send_all(&mut self) -> Result<(), I2C::Error> {
            if CAN_BE_DROPPED {
                wait!(self.tidy());
            }
            if self.must_ask_witness() {
                wait!(self.ask_again())?;
            }
            self.refresh_at_once();
            self.state.rewind();
            wait!(self.send_part(Self::in_turn, None)).map(drop)
        }
    );

    io_fn!(
        /// Sends the marked slots that `order` chooses while `budget` lasts. Returns whether that
        /// was all of them.
        pub(super) async fn send_part(
            &mut self,
            order: Part<Self>,
            mut budget: Option<&mut usize>,
        ) -> Result<bool, I2C::Error> {
            let mut plan = Plan::new(budget.as_deref().is_none_or(|&bytes| bytes > usize::MAX / 2));
            let mut buffer = Buffer::new();
            while let mut slots = order(self)
                && !slots.is_empty()
            {
                let in_turn = slots.end == IN_TURN;
                if CAN_BE_DROPPED {
                    slots = self.link.cautiously(slots.clone(), slots.start < C::Kind::MAP.packed);
                }
                let Some(burst) = self.link.first_burst::<Pages<C>>(
                    C::Kind::streamed_page(&self.state, slots.start),
                    &mut self.state.image.marks,
                    C::Kind::SEGMENTS,
                    slots,
                    &mut plan,
                    budget.as_deref_mut(),
                ) else {
                    return Ok(false);
                };
                let packet = if burst.start < C::Kind::MAP.packed {
                    self.state.image.lend(&burst, CAN_BE_DROPPED)
                } else {
                    if CAN_BE_DROPPED {
                        self.link.set_unbounded(burst.slots().len() > 1);
                    }
                    burst.copy_to(&mut buffer, |slot| C::Kind::unpack(&self.state, slot))
                };
                let outcome = wait!(self.link.transfer::<Pages<C>>(burst.page, packet));
                self.state.image.reclaim();
                if CAN_BE_DROPPED {
                    self.link.set_unbounded(false);
                }
                outcome?;
                self.state.mark_sent(&burst, in_turn);
                C::Kind::note_sent(&mut self.state, burst.end);
                // Most slices end in the middle of a run, and need not look for the next burst.
                if budget.as_deref() == Some(&0) && in_turn && self.state.is_marked(burst.end) {
                    return Ok(false);
                }
            }
            Ok(true)
        }
    );

    io_fn!(
        /// Writes `value`, or else their own values, to `slots`, and leaves the marks as they are.
        pub(super) async fn write_unmarked(
            &mut self,
            slots: Marks<<C::Kind as Capacity>::Words>,
            value: Option<u8>,
        ) -> Result<(), I2C::Error> {
            let (mut left, mut plan, mut buffer) = (slots, Plan::new(true), Buffer::new());
            while let Some(next) = left.rest_of(0..C::Kind::MAP.packed)
                && let Some(burst) = self.link.first_burst::<Pages<C>>(
                    None,
                    &mut left,
                    C::Kind::SEGMENTS,
                    next.start..next.start + LONGEST_BURST,
                    &mut plan,
                    None,
                )
            {
                let image = &self.state.image;
                let value_of =
                    |slot| value.filter(|_| slots.contains(slot)).unwrap_or(image.get(slot));
                let packet = burst.copy_to(&mut buffer, value_of);
                self.link.set_unbounded(burst.slots().len() > 1);
                let outcome = wait!(self.link.transfer::<Pages<C>>(burst.page, packet));
                self.link.set_unbounded(false);
                outcome?;
                left.remove_all(burst.slots());
            }
            Ok(())
        }
    );

    io_fn!(
        /// Writes a register of the function page out of turn. The caller sees to its mark.
        pub(super) async fn write_function(
            &mut self,
            register: u8,
            value: u8,
        ) -> Result<(), I2C::Error> {
            wait!(self.link.transfer::<Pages<C>>(C::Kind::MAP.function_page, &[register, value]))
        }
    );
}
