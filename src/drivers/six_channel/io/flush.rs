//! Bringing the chip up to date, and stopping, waking and resetting it.

use core::ops::Range;

use embedded_hal::digital::OutputPin;

use super::{
    mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, ModeBus, io_fn, wait},
    raise_sdb,
};
use crate::{
    Error, ValueError,
    drivers::six_channel::{
        Group, Is31fl3196a,
        driver::Scope,
        map::{SEGMENTS, register, slot},
        repair::Step,
    },
    registers::{ANY_PAGE, Burst, Contents, NoPages, PacketLifetime, RESET_US, Segment},
};

/// # Sending
impl<I2C> Is31fl3196a<I2C, Mode> {
    io_fn!(
        /// Sends what has changed and then latches it, so that a colour never changes in parts.
        /// With no change it does not touch the bus.
        ///
        /// # Errors
        /// [`Error::NotInitialized`] or [`Error::Bus`]. After a bus error or cancellation, the next
        /// flush sends whatever may be missing.
        pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>>
        where
            I2C: ModeBus,
        {
            self.require_init()?;
            wait!(self.send(Scope::Everything))
        }
    );
}

impl<I2C: I2c> Is31fl3196a<I2C, Mode> {
    io_fn!(
        /// Like [`flush`](Self::flush), but leaves brightness and on/off unlatched, so that the
        /// next flush can show them with a single write. A higher current waits with them.
        ///
        /// # Errors
        /// As `flush`, also when cancelled.
        pub async fn stage(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            wait!(self.send(Scope::AllButDataLatch))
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
            self.stage_restore();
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
        /// The pattern stops one write before a new colour is latched. To keep the old colour from
        /// showing for that moment, flush the new one first.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn stop_breathing(&mut self, group: Group) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.stage_breathing(group, false);
            wait!(self.flush())
        }
    );
}

/// # Resetting and sleeping
impl<I2C: I2c> Is31fl3196a<I2C, Mode> {
    io_fn!(
        /// Returns the chip to its power-on state: dark and shut down.
        ///
        /// The driver needs [`init`](Self::init) afterwards, also if this fails or is cancelled.
        ///
        /// # Errors
        /// [`Error::Bus`].
        pub async fn reset(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<I2C::Error>> {
            self.initialized = false;
            wait!(self.recover());
            wait!(self.link.write_register::<NoPages>(ANY_PAGE, register::RESET, 0))
                .map_err(Error::Bus)?;
            wait!(delay.delay_us(RESET_US));
            Ok(())
        }
    );

    io_fn!(
        /// Switches the outputs off to save power, at once. The chip keeps its registers, and
        /// still takes a flush.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn shutdown(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.image.set(slot::RUN, 0);
            wait!(self.send(Scope::OnlyShutdown))
        }
    );

    io_fn!(
        /// Flushes, and then leaves [`shutdown`](Self::shutdown). Breath patterns start again.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn wake(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            if self.is_shut_down() {
                // A shutdown stops breathing until the time latch is written.
                const { assert!(slot::RUN < slot::TIME_LATCH) };
                self.image.set(slot::RUN, 1);
                self.restart_breathing();
            }
            wait!(self.flush())
        }
    );

    /// Lowers the SDB pin, which switches the outputs off whatever the registers hold.
    ///
    /// # Errors
    /// [`Error::Pin`].
    pub fn hardware_shutdown<P: OutputPin>(
        &mut self,
        sdb: &mut P,
    ) -> Result<(), Error<I2C::Error, P::Error>> {
        sdb.set_low().map_err(Error::Pin)
    }

    io_fn!(
        /// Raises the SDB pin, without a flash of whatever the chip held while it was low.
        ///
        /// This writes software shutdown, raises the pin with 10 µs of silence on both sides, and
        /// then, if the driver is initialized, does a [`restore`](Self::restore). Other users of a
        /// shared bus must keep that silence too. At power-up, call it before [`init`](Self::init).
        ///
        /// # Errors
        /// [`Error::Bus`] or [`Error::Pin`]. After those or cancellation, call it again: a flush
        /// makes the registers right, but cannot raise the pin.
        pub async fn hardware_wake<P: OutputPin>(
            &mut self,
            sdb: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error, P::Error>> {
            self.stage_restore();
            wait!(self.recover());
            wait!(self.link.write_register::<NoPages>(ANY_PAGE, register::SHUTDOWN, 0))
                .map_err(Error::Bus)?;
            wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
            if self.initialized {
                wait!(self.flush()).map_err(Error::with_pin)?;
            }
            Ok(())
        }
    );
}

/// # A register that the driver does not cover
impl<I2C: I2c> Is31fl3196a<I2C, Mode> {
    io_fn!(
        /// Writes one register at once, for an erratum or an undocumented feature. It does not flush,
        /// and does not need `init`.
        ///
        /// The driver does not remember the value, so write it again after `init`, or a loss of
        /// power. A register that the driver uses gets the driver's value back when that changes,
        /// with a [`refresh`](Self::refresh) or a [`restore`](Self::restore), and after any error.
        ///
        /// # Errors
        /// [`ValueError::Register`] for FFh, which is for [`reset`](Self::reset), or [`Error::Bus`].
        /// After a bus error or cancellation, call it again; a flush puts all the rest right.
        pub async fn write_register(
            &mut self,
            register: u8,
            value: u8,
        ) -> Result<(), Error<I2C::Error>> {
            if register == register::RESET {
                return Err(ValueError::Register(register).into());
            }
            wait!(self.recover());
            wait!(self.link.write_register::<NoPages>(ANY_PAGE, register, value))
                .map_err(Error::Bus)
        }
    );
}

impl<I2C: I2c> Is31fl3196a<I2C, Mode> {
    io_fn!(
        pub(in crate::drivers::six_channel::driver) async fn send(
            &mut self,
            scope: Scope,
        ) -> Result<(), Error<I2C::Error>> {
            wait!(self.recover());
            // A slave needs the pin of the mark for its clock, so the mark must end first.
            const { assert!(slot::NO_MARK < slot::DRIVE && slot::DRIVE < slot::MARK) };
            if self.is_slave() && self.image.marks.contains(slot::MARK) {
                self.image.marks.insert(slot::NO_MARK);
                self.image.marks.remove(slot::MARK);
            }
            let mut plan = self.link.plan_cuts(true);
            while let Some(rest) = self.next_due(scope)
                && let Some(burst) = Burst::over(rest, SEGMENTS)
                && let Some(burst) =
                    self.link.cut::<NoPages>(burst, Some(&mut self.image.marks), &mut plan, None)
            {
                let packet = self.image.lend(&burst, CAN_BE_DROPPED);
                let lifetime = PacketLifetime::UntilNextTransfer;
                let outcome = wait!(self.link.write::<NoPages>(&burst, packet, lifetime));
                self.image.reclaim();
                outcome.map_err(Error::Bus)?;
                self.image.marks.remove_all(burst.slots());
            }
            Ok(())
        }
    );

    /// The slots from the one that is to be sent next, up to where a burst must end.
    fn next_due(&mut self, scope: Scope) -> Option<Range<usize>> {
        if let Scope::OnlyShutdown = scope {
            return self.image.marks.rest_of(slot::RUN..slot::RUN + 1);
        }
        self.admit_new_current();
        loop {
            self.repair.guard(&mut self.image);
            let marks = &self.image.marks;
            let due = match scope {
                Scope::AllButDataLatch => marks
                    .rest_of(0..slot::DATA_LATCH)
                    .or_else(|| marks.rest_of(slot::DATA_LATCH + 1..slot::COUNT)),
                _ => marks.rest_of(0..slot::COUNT),
            };
            if due.is_some() {
                return due;
            }
            match self.repair.advance(&mut self.image) {
                Step::Idle => return None,
                Step::Advanced => {}
                Step::Finished => self.restart_breathing(),
            }
        }
    }

    io_fn!(
        /// Ends a dropped transfer, and notes what that or an error has put in doubt. It comes
        /// before the first transfer of every call.
        async fn recover(&mut self) {
            if CAN_BE_DROPPED && self.link.has_dropped_transfer() {
                self.mark_damage();
                wait!(self.link.end_dropped_transfer());
                self.image.reclaim();
            }
            match self.link.take_contents() {
                Contents::AsSent => {}
                Contents::InDoubt => self.repair.doubt_everything(),
                Contents::Lost => self.stage_restore(),
            }
        }
    );

    /// The zero that ends a dropped burst may land in it or just after it. The burst is still marked.
    fn mark_damage(&mut self) {
        let Some((_, register)) = self.link.end_of_dropped_transfer() else { return };
        if let Some(slot) = Segment::slot_after(SEGMENTS, ANY_PAGE, register)
            && self.image.get(slot) != 0
        {
            self.image.marks.insert(slot);
            if slot::LATCHED.contains(&slot) {
                self.image.marks.insert(slot::DATA_LATCH);
            }
        }
        // In the shutdown or the mode register, the zero would end a breath.
        let marks = &self.image.marks;
        if register < register::PWM && (marks.contains(slot::RUN) || marks.contains(slot::MODE)) {
            self.restart_breathing();
        }
    }
}
