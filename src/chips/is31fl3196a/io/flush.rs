//! Bringing the chip up to date.

use core::ops::Range;

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    Error,
    is31fl3196a::{
        Group, Is31fl3196a,
        map::{SEGMENTS, slot},
    },
};

impl<I2C: I2c> Is31fl3196a<I2C, Mode> {
    io_fn!(
        /// Sends what has changed and then latches it, so that a colour never changes in parts.
        /// With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`] or [`Error::Bus`]. After a bus error or cancellation, the next
        /// flush sends whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            wait!(self.send_marked(0..slot::COUNT))
        }
    );

    io_fn!(
        /// Like [`flush`](Self::flush), but leaves brightness and on/off unlatched, so that the
        /// next flush can show them with a single write.
        ///
        /// # Errors
        /// As `flush`, also when cancelled.
        pub async fn stage(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            wait!(self.send_marked(0..slot::DATA_LATCH))?;
            wait!(self.send_marked(slot::DATA_LATCH + 1..slot::COUNT))
        }
    );

    io_fn!(
        /// Sends the whole state again, and starts the breath patterns again if they were running.
        ///
        /// Use it when the chip may have lost or changed its registers: after a brown-out, a
        /// hot-plug or noise on the bus.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn restore(&mut self) -> Result<(), Error<I2C::Error>> {
            self.distrust_chip();
            wait!(self.flush())
        }
    );

    io_fn!(
        /// Flushes, and starts a group's [pattern](Self::set_pattern), also if it was running.
        ///
        /// The groups share one time latch, so a pattern that the other is running starts again.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn start_breathing(&mut self, group: Group) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.stage_breathing(group, true);
            wait!(self.flush())
        }
    );

    io_fn!(
        /// Flushes, and stops a group's pattern. The group shows the colour that was set.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn stop_breathing(&mut self, group: Group) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.stage_breathing(group, false);
            wait!(self.flush())
        }
    );

    io_fn!(
        /// Sends the marked ones of `slots`, in order.
        pub(super) async fn send_marked(
            &mut self,
            slots: Range<usize>,
        ) -> Result<(), Error<I2C::Error>> {
            if self.is_slave() && self.image.marks.contains(slot::MARK) {
                self.image.marks.insert(slot::NO_MARK);
                self.image.marks.remove_all(slot::MARK..slot::MARK + 1);
            }
            while let Some(burst) =
                self.link.next_burst(&self.image.marks, SEGMENTS, slots.start, None)
                && slots.contains(&burst.start)
            {
                if let Some(packet) = self.image.packet(&burst) {
                    wait!(self.link.write(&packet)).map_err(Error::Bus)?;
                }
                self.image.marks.remove_all(burst.slots());
            }
            Ok(())
        }
    );
}
