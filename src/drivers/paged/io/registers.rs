//! Registers that the driver does not cover.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    drivers::paged::{
        bounds::AnyMatrix,
        driver::{Driver, Pages},
        kind::{RegisterMap, Reset},
    },
    error::{Error, ValueError},
    registers::{LOCK_REGISTER, PAGE_REGISTER, UNKNOWN_PAGE},
};

/// # Other registers
impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    io_fn!(
        /// Writes a register at once, such as one from a vendor's erratum. Unlike a write behind the
        /// driver's back, this keeps it right about the page and about errors.
        ///
        /// The driver does not remember the value, so write it again after `init` or a loss of power.
        /// If it is a register that the driver covers, a flush overwrites it when that register or one
        /// near it changes, and so does every `refresh`, `restore` and recovery from an error. A
        /// power limit knows nothing of it. Registers from F0h up are the same on every page.
        ///
        /// Keep away from E0h to E3h of the IS31FL3737B, whose test mode can change the chip for good.
        ///
        /// # Errors
        /// [`ValueError::Register`] for the page register FDh, the lock FEh and a reset, which is for
        /// [`reset`](Self::reset). [`ValueError::Page`] for FFh. Otherwise as [`init`](Self::init).
        /// After a bus error or cancellation, call it again; a flush puts all the rest right.
        pub async fn write_register(
            &mut self,
            page: u8,
            register: u8,
            value: u8,
        ) -> Result<(), Error<I2C::Error>> {
            self.check_access(page, register, Reset::ByWriting { register, key: value })?;
            wait!(self.recover());
            wait!(self.link.write_register::<Pages<C>>(page, register, value)).map_err(Error::Bus)
        }
    );

    io_fn!(
        /// Reads a register at once. Most registers of the auto-breath chips cannot be read, and give
        /// a value that means nothing.
        ///
        /// # Errors
        /// As [`write_register`](Self::write_register).
        pub async fn read_register(
            &mut self,
            page: u8,
            register: u8,
        ) -> Result<u8, Error<I2C::Error>> {
            self.check_access(page, register, Reset::ByReading(register))?;
            wait!(self.recover());
            wait!(self.link.read::<Pages<C>>(page, register)).map_err(Error::Bus)
        }
    );

    /// Refuses what would leave the driver wrong about the page. The access is a reset if the chip's
    /// own is `this_reset`.
    fn check_access<E>(&self, page: u8, register: u8, this_reset: Reset) -> Result<(), Error<E>> {
        let resets = page == C::Kind::MAP.function_page && this_reset == C::Kind::MAP.reset;
        if resets || matches!(register, PAGE_REGISTER | LOCK_REGISTER) {
            return Err(ValueError::Register(register).into());
        } else if page == UNKNOWN_PAGE {
            return Err(ValueError::Page(page).into());
        }
        self.require_bus_access()
    }
}
