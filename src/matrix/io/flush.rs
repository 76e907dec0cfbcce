//! Bringing the chip up to date.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    Error,
    matrix::{
        Driver, MatrixChip, Progress,
        map::{SEGMENTS, page, register, slot},
    },
    registers::Burst,
};

impl<C: MatrixChip, I2C: I2c> Driver<C, I2C, Mode> {
    io_fn!(
        /// Sends what has changed, in the fewest bytes. With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`] or [`Error::Bus`]. After a bus error or cancellation, the next
        /// flush sends whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            wait!(self.send_marked()).map_err(Error::Bus)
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
        /// [`SliceBudget`](crate::ValueError::SliceBudget) below 9 bytes; otherwise as [`flush`](Self::flush), also
        /// when cancelled.
        pub async fn flush_slice(&mut self, budget: usize) -> Result<Progress, Error<I2C::Error>> {
            Progress::check_budget(budget)?;
            self.require_init()?;
            let mut budget = budget;
            wait!(self.send_within(&mut budget)).map_err(Error::Bus)
        }
    );

    io_fn!(
        /// Sends the whole state again, and starts the breath patterns again if they were running.
        ///
        /// Use it when the chip may have lost or changed its registers: after a brown-out, a
        /// hot-plug or noise on the bus. A chip that was right shows no flicker.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn restore(&mut self) -> Result<(), Error<I2C::Error>> {
            self.distrust_chip();
            wait!(self.flush())
        }
    );

    #[inline(always)] // A whole flush then does no sums for a budget.
    fn next_burst(&self, budget: Option<usize>) -> Option<Burst> {
        self.link.next_burst(&self.state.image.marks, SEGMENTS, self.state.cursor.into(), budget)
    }

    io_fn!(
        pub(super) async fn send_marked(&mut self) -> Result<(), I2C::Error> {
            self.state.rewind();
            while let Some(burst) = self.next_burst(None) {
                wait!(self.send(&burst))?;
            }
            Ok(())
        }
    );

    io_fn!(
        /// Sends marked bytes while `budget` lasts, and takes their cost from it, sent or not.
        pub(crate) async fn send_within(
            &mut self,
            budget: &mut usize,
        ) -> Result<Progress, I2C::Error> {
            while let Some(burst) = self.next_burst(Some(*budget)) {
                if burst.slots().is_empty() {
                    return Ok(Progress::Pending);
                }
                *budget -= self.link.overhead(burst.page, burst.register) + burst.slots().len();
                wait!(self.send(&burst))?;
            }
            self.state.rewind();
            Ok(Progress::Done)
        }
    );

    io_fn!(
        /// Sets the global current, and writes it ahead of all else even if the chip should have it.
        pub(crate) async fn send_global_current(
            &mut self,
            global_current: u8,
        ) -> Result<(), Error<I2C::Error>> {
            self.set_global_current(global_current);
            wait!(self.write_function(register::GLOBAL_CURRENT, global_current))
                .map_err(Error::Bus)?;
            self.state.mark_sent_early(slot::GLOBAL_CURRENT);
            Ok(())
        }
    );

    io_fn!(
        async fn send(&mut self, burst: &Burst) -> Result<(), I2C::Error> {
            wait!(self.link.select(burst.page, burst.register))?;
            if let Some(packet) = self.state.image.packet(burst) {
                wait!(self.link.write(&packet))?;
            } else {
                let state = &self.state;
                wait!(
                    self.link.write_computed(*burst, |slot| state.mode(slot - slot::MODES.start))
                )?;
            }
            self.state.mark_sent(burst);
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
            wait!(self.link.select(page::FUNCTION, register))?;
            wait!(self.link.write_register(register, value))
        }
    );
}
