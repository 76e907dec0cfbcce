//! Finding, resetting and starting the chip.

use super::mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    drivers::paged::{
        bounds::AnyMatrix,
        driver::{Driver, Pages},
        kind::{RegisterMap, Reset, Start, StartConfig},
        state::{Caveats, Resend, Status},
    },
    error::Error,
    registers::{ANY_PAGE, RESET_US},
};

impl<C, I2C: I2c, Config> Driver<C, I2C, Mode, C::Kind>
where
    C: AnyMatrix<Config = Config>,
    Config: StartConfig<C::Kind, Chip = C>,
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
            self.require_bus_access()?;
            self.start_over(config, Start::Alone);
            wait!(self.reset_chip(delay)).map_err(Error::Bus)?;
            wait!(self.send_all()).map_err(Error::Bus)?;
            self.note_initialized();
            Ok(())
        }
    );
}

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
            self.state.resend = Resend::No;
            self.state.status.set(Status::RESETTING, map.reset != Reset::None);
            match map.reset {
                Reset::ByReading(register) => {
                    wait!(self.link.read::<Pages<C>>(map.function_page, register))?;
                }
                Reset::ByWriting { register, key } => wait!(self.write_function(register, key))?,
                Reset::None => return wait!(self.write_function(map.config_register, 0)),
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
            if C::Kind::is_id(id, self.link.address) { Ok(()) } else { Err(Error::WrongId(id)) }
        }
    );
}
