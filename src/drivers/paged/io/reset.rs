//! Finding and resetting the chip.

use super::mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    drivers::paged::{
        bounds::AnyMatrix,
        driver::{Driver, Pages},
        kind::{RegisterMap, Reset},
        resend::Resend,
        state::{Caveats, Status},
    },
    error::Error,
    registers::{ANY_PAGE, RESET_US, Transfer},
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
            self.state.resend = Resend::No;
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
            if C::Kind::is_id(id, self.link.address) { Ok(()) } else { Err(Error::WrongId(id)) }
        }
    );
}
