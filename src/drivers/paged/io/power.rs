//! Starting, stopping and resetting the chip.

use embedded_hal::digital::OutputPin;

use super::{
    mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, io_fn, wait},
    raise_sdb,
};
use crate::{
    Error,
    drivers::paged::{AnyMatrix, Driver, Flags, Kind, Pages, Settings},
    matrix::HasI2cReset,
    registers::{ANY_PAGE, RESET_US},
};

impl<C, I2C: I2c, Config> Driver<C, I2C, Mode, C::Kind>
where
    C: AnyMatrix<Config = Config>,
    Config: Settings<C::Kind, Chip = C>,
{
    io_fn!(
        /// Resets the chip and starts it dark, with every LED switched on and in PWM mode.
        ///
        /// Call it first, and again at any time to start afresh: it discards whatever was set. It
        /// never shows what the chip held before.
        ///
        /// # Errors
        /// [`Error::Bus`], or on the IS31FL3731 [`Error::HardwareShutdown`]. After that or cancellation, call `init` again.
        pub async fn init(
            &mut self,
            config: Config,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error>> {
            self.require_hearing()?;
            self.start_over(config, true, true);
            wait!(self.reset_chip(delay)).map_err(Error::Bus)?;
            wait!(self.send_all()).map_err(Error::Bus)?;
            self.state.raise(Flags::INITIALIZED);
            Ok(())
        }
    );

    io_fn!(
        /// Returns the chip to its power-on state: shut down, with every LED switched off. The
        /// IS31FL3731 has no reset, and is only shut down.
        ///
        /// The driver needs [`init`](Self::init) afterwards, also if this fails or is cancelled.
        ///
        /// # Errors
        /// As [`init`](Self::init).
        pub async fn reset(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<I2C::Error>> {
            self.require_hearing()?;
            self.state.lower(Flags::INITIALIZED);
            wait!(self.reset_chip(delay)).map_err(Error::Bus)
        }
    );

    io_fn!(
        pub(super) async fn reset_chip(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<(), I2C::Error> {
            if C::Kind::HAS_RESET && self.state.has(Flags::RESETTING) {
                wait!(delay.delay_us(RESET_US));
            }
            if CAN_BE_DROPPED && self.link.is_unfinished() {
                wait!(self.link.end_dropped_transfer());
                self.state.image.reclaim();
            }
            self.link.expect_reset();
            if C::Kind::HAS_RESET {
                self.state.raise(Flags::RESETTING);
            }
            wait!(self.link.transfer::<Pages<C>>(C::Kind::MAP.function_page, C::Kind::MAP.reset))?;
            if !C::Kind::HAS_RESET {
                return Ok(());
            }
            self.link.forget_page();
            wait!(delay.delay_us(RESET_US));
            self.state.lower(Flags::RESETTING);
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
            self.require_hearing()?;
            wait!(self.tidy());
            let Some(register) = C::Kind::ID_REGISTER else {
                return wait!(self.read_anything()).map(drop).map_err(Error::Bus);
            };
            let id = wait!(self.link.read::<Pages<C>>(ANY_PAGE, register)).map_err(Error::Bus)?;
            if C::Kind::is_id(id, self.link.address) { Ok(()) } else { Err(Error::WrongId(id)) }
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
            self.stage_shutdown();
            wait!(self.send_config()).map_err(Error::Bus)
        }
    );

    io_fn!(
        /// Sends the configuration ahead of its turn.
        pub(super) async fn send_config(&mut self) -> Result<(), I2C::Error> {
            wait!(self.tidy());
            if self.state.is_marked(C::Kind::MAP.config) {
                wait!(self.write_function(C::Kind::MAP.config_register, self.state.config()))?;
                if !C::Kind::is_restarting(&self.state) {
                    self.state.image.marks.remove_all(C::Kind::MAP.config..C::Kind::MAP.config + 1);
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
        self.state.raise(Flags::SDB_LOW);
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
            self.distrust_chip();
            // A chip that cannot hear yet has the pin raised first.
            for writes in [C::Kind::HEARS_WITHOUT_SDB, !C::Kind::HEARS_WITHOUT_SDB] {
                if writes {
                    wait!(self.write_functions_asleep()).map_err(Error::Bus)?;
                } else {
                    wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
                    self.state.lower(Flags::SDB_LOW);
                }
            }
            if self.is_initialized() {
                wait!(self.flush()).map_err(Error::with_pin)?;
            }
            Ok(())
        }
    );

    io_fn!(
        /// Shuts down a chip that may hold anything, and leaves everything marked.
        pub(super) async fn force_shutdown(&mut self) -> Result<(), I2C::Error> {
            self.distrust_chip();
            self.state.raise(Flags::SETTINGS_FIRST);
            wait!(self.tidy());
            wait!(self.write_function(C::Kind::MAP.config_register, 0))
        }
    );

    io_fn!(
        /// Writes every function register, with the chip shut down, and leaves everything marked.
        pub(super) async fn write_functions_asleep(&mut self) -> Result<(), I2C::Error> {
            wait!(self.force_shutdown())?;
            // These are not sent with the marks, which a cut must find as they were.
            wait!(self.write_unmarked(C::Kind::functions(), None))?;
            // Nothing says that the page outlasts a hardware shutdown.
            self.link.forget_page();
            Ok(())
        }
    );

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
