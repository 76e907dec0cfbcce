//! Transfers on a [`Link`].

use super::mode::{I2c, Mode, io_fn, wait};
use crate::registers::{Burst, LONGEST_BURST, Link};

const PAGE_REGISTER: u8 = 0xFD;
const LOCK_REGISTER: u8 = 0xFE;
/// Unlocks the page register for one write.
const UNLOCK_KEY: u8 = 0xC5;

impl<I2C: I2c> Link<I2C, Mode> {
    io_fn!(
        /// Writes a register number and its data.
        #[inline(never)] // One copy serves every kind of write.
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
        /// Writes a burst whose data is not in an image as it is to be sent.
        #[inline(never)] // Keeps the buffer off the stack of an ordinary flush.
        pub(crate) async fn write_computed(
            &mut self,
            burst: Burst,
            value_of_slot: impl Fn(usize) -> u8,
        ) -> Result<(), I2C::Error> {
            let mut packet = heapless::Vec::<u8, { LONGEST_BURST + 1 }>::new();
            let _ = packet.push(burst.register);
            for slot in burst.slots() {
                let _ = packet.push(value_of_slot(slot));
            }
            wait!(self.write(&packet))
        }
    );

    io_fn!(
        /// Makes `register` of `page` reachable.
        #[inline(always)] // Most bursts need only the test.
        pub(crate) async fn select(&mut self, page: u8, register: u8) -> Result<(), I2C::Error> {
            if self.needs_select(page, register) {
                wait!(self.turn_to(page))?;
            }
            Ok(())
        }
    );

    io_fn!(
        async fn turn_to(&mut self, page: u8) -> Result<(), I2C::Error> {
            for packet in &[[LOCK_REGISTER, UNLOCK_KEY], [PAGE_REGISTER, page]] {
                wait!(self.write(packet))?;
            }
            self.page = page;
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
