//! Transfers on a [`Link`].

use super::mode::{I2c, Mode, io_fn, wait};
use crate::registers::Link;

const PAGE_REGISTER: u8 = 0xFD;
const LOCK_REGISTER: u8 = 0xFE;
/// Unlocks the page register for one write.
const UNLOCK_KEY: u8 = 0xC5;

impl<I2C: I2c> Link<I2C, Mode> {
    io_fn!(
        /// Writes a register number and its data.
        pub(crate) async fn write(&mut self, packet: &[u8]) -> Result<(), I2C::Error> {
            // A chip that fails to answer may have lost power, and its page with it.
            let page = self.page;
            self.forget_page();
            wait!(self.i2c.write(self.address, packet))?;
            self.page = page;
            Ok(())
        }
    );

    io_fn!(
        /// Makes `register` of `page` reachable.
        pub(crate) async fn select(&mut self, page: u8, register: u8) -> Result<(), I2C::Error> {
            if self.needs_select(page, register) {
                wait!(self.write_register(LOCK_REGISTER, UNLOCK_KEY))?;
                wait!(self.write_register(PAGE_REGISTER, page))?;
                self.page = page;
            }
            Ok(())
        }
    );

    io_fn!(
        pub(crate) async fn write_register(
            &mut self,
            register: u8,
            value: u8,
        ) -> Result<(), I2C::Error> {
            wait!(self.write(&[register, value]))
        }
    );

    io_fn!(
        /// Reads one register: the datasheets promise no auto-increment for reads.
        pub(crate) async fn read_register(&mut self, register: u8) -> Result<u8, I2C::Error> {
            let page = self.page;
            self.forget_page();
            let mut value = [0];
            // A `let` keeps the register number in RAM, where DMA can reach it.
            let request = [register];
            wait!(self.i2c.write_read(self.address, &request, &mut value))?;
            self.page = page;
            Ok(u8::from_le_bytes(value))
        }
    );

    io_fn!(
        /// Reads the lock register, which changes nothing.
        pub(crate) async fn probe(&mut self) -> Result<(), I2C::Error> {
            wait!(self.read_register(LOCK_REGISTER)).map(drop)
        }
    );
}
