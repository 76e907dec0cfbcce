//! Finding and resetting the chip, and shutting it down and waking it, in software and by its pins.

use embedded_hal::digital::OutputPin;

use super::{
    mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, io_fn, wait},
    raise_sdb,
};
use crate::{
    drivers::paged::{
        bounds::AnyMatrix,
        driver::{Driver, Pages},
        kind::{RegisterMap, Reset, Sequences},
        repair::Resend,
        state::{Caveats, Status},
    },
    error::Error,
    registers::{ANY_PAGE, RESET_US, Transfer},
    values::chip::HasI2cReset,
};

/// # Finding and resetting the chip
impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    io_fn!(
        /// Returns the chip to its power-on state: shut down, with every LED switched off. The
        /// IS31FL3731 has no reset, and is only shut down.
        ///
        /// The driver needs [`init`](Self::init) afterwards, also if this fails or is cancelled.
        ///
        /// # Errors
        /// As [`init`](Self::init).
        pub async fn reset(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<I2C::Error>> {
            self.require_bus_access()?;
            self.state.status.remove(Status::INITIALIZED);
            wait!(self.reset_chip(delay)).map_err(Error::Bus)
        }
    );

    io_fn!(
        /// Resets the chip, and leaves the image as it is.
        pub(crate) async fn reset_chip(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<(), I2C::Error> {
            let map = C::Kind::MAP;
            if map.reset != Reset::None && self.is_resetting() {
                wait!(delay.delay_us(RESET_US));
            }
            if CAN_BE_DROPPED && self.link.has_dropped_transfer() {
                // The reset undoes whatever damage this does.
                self.state.caveats.insert(Caveats::SHORT_WRITES);
                wait!(self.link.end_dropped_transfer());
                self.state.image.reclaim();
            }
            self.link.expect_reset();
            self.state.resend = Resend::NONE;
            self.state.status.set(Status::RESETTING, map.reset != Reset::None);
            let access = match map.reset {
                Reset::ByReading(register) => Transfer::read(register),
                Reset::ByWriting { register, key } => Transfer::write(register, key),
                Reset::None => Transfer::write(map.config_register, 0),
            };
            wait!(self.link.on_page::<Pages<C>>(map.function_page, access))?;
            if map.reset == Reset::None {
                return Ok(());
            }
            // Drivers in use disagree on which page a reset leaves selected.
            self.link.forget_page();
            wait!(delay.delay_us(RESET_US));
            self.state.status.remove(Status::RESETTING);
            Ok(())
        }
    );

    io_fn!(
        /// Checks that something answers at the address, and on a [scaling chip](crate::scaling)
        /// that it has the chip's ID. It needs no `init`, and writes nothing but the IS31FL3731's page.
        ///
        /// # Errors
        /// [`Error::WrongId`], or as [`init`](Self::init). Cancelling it is harmless.
        pub async fn probe(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_bus_access()?;
            wait!(self.recover());
            let Some(register) = C::Kind::MAP.id_register else {
                return wait!(self.ping()).map_err(Error::Bus);
            };
            let id = wait!(self.link.read::<Pages<C>>(ANY_PAGE, register)).map_err(Error::Bus)?;
            if C::Kind::is_id(id, self.link.address()) { Ok(()) } else { Err(Error::WrongId(id)) }
        }
    );
}

/// # Sleeping
impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    io_fn!(
        /// Switches the outputs off to save power, at once. The chip keeps its registers, and
        /// still takes a flush.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn shutdown(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.stage_shutdown();
            wait!(self.send_config()).map_err(Error::Bus)
        }
    );

    io_fn!(
        /// Sends the configuration ahead of its turn.
        pub(crate) async fn send_config(&mut self) -> Result<(), I2C::Error> {
            wait!(self.recover());
            if self.state.is_marked(C::Kind::MAP.config_slot) {
                wait!(self.write_function(C::Kind::MAP.config_register, self.state.config()))?;
                if !C::Kind::is_restarting(&self.state) {
                    self.state.image.marks.remove(C::Kind::MAP.config_slot);
                }
            }
            Ok(())
        }
    );

    io_fn!(
        /// Flushes, and then leaves [`shutdown`](Self::shutdown). Breath patterns start again.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn wake(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.stage_wake();
            wait!(self.flush())
        }
    );

    /// Lowers the SDB pin, which switches the outputs off whatever the registers hold.
    /// Raise it with [`hardware_wake`](Self::hardware_wake).
    ///
    /// The IS31FL3731 cannot be reached meanwhile, and shows its old picture for a moment when the
    /// pin rises, unless you call [`shutdown`](Self::shutdown) first.
    ///
    /// # Errors
    /// [`Error::Pin`].
    pub fn hardware_shutdown<P: OutputPin>(
        &mut self,
        sdb: &mut P,
    ) -> Result<(), Error<I2C::Error, P::Error>> {
        self.note_sdb(false);
        sdb.set_low().map_err(Error::Pin)
    }

    io_fn!(
        /// Raises the SDB pin, without a flash of whatever the chip held while it was low.
        ///
        /// The supply may have dipped meanwhile, so this writes software shutdown and the other
        /// function registers, raises the pin, and then, if the driver is initialized, does a
        /// [`restore`](Self::restore). At power-up, call it before [`init`](Self::init). The
        /// IS31FL3731 cannot be reached while the pin is low, so there the pin rises first.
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
            let answers_without_sdb = C::Kind::MAP.answers_without_sdb;
            if answers_without_sdb {
                wait!(self.prepare_for_sdb()).map_err(Error::Bus)?;
            }
            wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
            self.note_sdb(true);
            if !answers_without_sdb {
                wait!(self.prepare_for_sdb()).map_err(Error::Bus)?;
            }
            if self.is_initialized() {
                wait!(self.flush()).map_err(Error::with_pin)?;
            }
            Ok(())
        }
    );

    io_fn!(
        /// Shuts down a chip that may hold anything, and leaves everything marked.
        pub(crate) async fn force_shutdown(&mut self) -> Result<(), I2C::Error> {
            self.stage_restore();
            self.state.caveats.insert(Caveats::SETTINGS_FIRST);
            wait!(self.recover());
            wait!(self.write_function(C::Kind::MAP.config_register, 0))
        }
    );

    io_fn!(
        /// Writes every function register, with the chip shut down, and leaves everything marked.
        pub(crate) async fn prepare_for_sdb(&mut self) -> Result<(), I2C::Error> {
            wait!(self.force_shutdown())?;
            // These are not sent with the marks, which a cut must find as they were.
            wait!(self.write_unmarked(C::Kind::settings_before_sdb(), None))?;
            // Nothing says that the page outlasts a hardware shutdown.
            self.link.forget_page();
            Ok(())
        }
    );
}

only_on!(
    [HasI2cReset],
    /// # Freeing a hung bus
    impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
        io_fn!(
            /// Pulses the IICRST pin, which frees an I2C interface that has hung. Registers are kept.
            ///
            /// # Errors
            /// [`Error::Pin`]. Cancelling it lowers the pin again.
            pub async fn reset_i2c<P: OutputPin>(
                &mut self,
                iicrst: &mut P,
                delay: &mut impl DelayNs,
            ) -> Result<(), Error<I2C::Error, P::Error>>
            where
                C: HasI2cReset,
            {
                wait!(self.link.pulse_iicrst(iicrst, delay)).map_err(Error::Pin)
            }
        );
    }
);
