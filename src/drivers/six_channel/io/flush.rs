//! Bringing the chip up to date.

use core::ops::Range;

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, wait};
use crate::{
    Error,
    drivers::six_channel::{
        Group, Is31fl3196a,
        map::{SEGMENTS, register, slot},
    },
    registers::{ANY_PAGE, NoPages, Plan, Segment},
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
        /// Use it when you know or fear that the chip lost its registers, and no transfer failed.
        /// The chip cannot be read, so the driver cannot find that out.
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
            wait!(self.tidy());
            if self.is_slave() && self.image.marks.contains(slot::MARK) {
                self.image.marks.insert(slot::NO_MARK);
                self.image.marks.remove_all(slot::MARK..slot::MARK + 1);
            }
            let mut plan = Plan::new(true);
            while let Some(next) = self.image.marks.rest_of(slots.clone())
                && let Some(burst) = self.link.first_burst::<NoPages>(
                    None,
                    &mut self.image.marks,
                    SEGMENTS,
                    next,
                    &mut plan,
                    None,
                )
            {
                let packet = self.image.lend(&burst, CAN_BE_DROPPED);
                let outcome = wait!(self.link.transfer::<NoPages>(ANY_PAGE, packet));
                self.image.reclaim();
                outcome.map_err(Error::Bus)?;
                self.image.marks.remove_all(burst.slots());
            }
            Ok(())
        }
    );

    io_fn!(
        /// Ends a dropped transfer, and marks what that or a silent chip has put in doubt. It comes
        /// before the first transfer of every call.
        pub(super) async fn tidy(&mut self) {
            if CAN_BE_DROPPED && self.link.is_unfinished() {
                let (_, register) = self.link.locate_unfinished();
                // The throwaway's zero may land in the dropped burst, or just after it.
                if let Some(slot) = Segment::slot_after(SEGMENTS, ANY_PAGE, register)
                    && self.image.get(slot) != 0
                {
                    self.image.marks.insert(slot);
                    if slot <= slot::ON_OFF {
                        self.image.marks.insert(slot::DATA_LATCH);
                    }
                }
                // In either of these, it would end a breath.
                let marks = &self.image.marks;
                if register < register::PWM
                    && (marks.contains(slot::RUN) || marks.contains(slot::MODE))
                {
                    self.restart_breathing();
                }
                wait!(self.link.end_dropped_transfer());
                self.image.reclaim();
            }
            // The chip cannot be asked, and only the time latch starts a breath that it has lost.
            if self.link.is_lost() || self.link.is_in_doubt() {
                self.distrust_chip();
            }
        }
    );
}
