//! The page register, and its lock.

use super::mode::{I2c, Mode, io_fn, io_result, wait};
use crate::registers::{Link, link::Status};

const PAGE_REGISTER: u8 = 0xFD;
/// Reads back, and is 0 after power-up and after each page select.
const LOCK_REGISTER: u8 = 0xFE;
/// Unlocks the page register for one write.
const UNLOCK_KEY: u8 = 0xC5;

impl<I2C: I2c> Link<I2C, Mode> {
    io_fn!(
        /// Makes `register` of `page` reachable.
        #[inline(always)] // Most bursts need only the test.
        pub(crate) async fn select(&mut self, page: u8, register: u8) -> Result<(), I2C::Error> {
            if self.needs_select(page, register) { wait!(self.turn_to(page)) } else { Ok(()) }
        }
    );

    io_fn!(
        async fn turn_to(&mut self, page: u8) -> Result<(), I2C::Error> {
            let mut writes = [(LOCK_REGISTER, UNLOCK_KEY), (PAGE_REGISTER, page)];
            // The select wipes the key that is being watched, so look first, and then put it back.
            if self.status.contains(Status::WATCHING) {
                if wait!(self.probe())? == UNLOCK_KEY {
                    writes = [(PAGE_REGISTER, page), (LOCK_REGISTER, UNLOCK_KEY)];
                } else {
                    self.status.remove(Status::WATCHING);
                }
            }
            for &(register, value) in &writes {
                wait!(self.write_register(register, value))?;
            }
            self.page = page;
            Ok(())
        }
    );

    /// Reads the lock register, which changes nothing.
    pub(crate) fn probe(&mut self) -> io_result!(Result<u8, I2C::Error>) {
        self.read_register(LOCK_REGISTER)
    }

    io_fn!(
        /// Returns whether the key has been in the lock register since the last call. If not, it
        /// is put there, and the chip counts as lost.
        pub(crate) async fn kept_its_key(&mut self) -> Result<bool, I2C::Error> {
            if self.status.contains(Status::WATCHING) && wait!(self.probe())? == UNLOCK_KEY {
                return Ok(true);
            }
            self.status.insert(Status::LOST | Status::WATCHING);
            wait!(self.write_register(LOCK_REGISTER, UNLOCK_KEY)).map(|()| false)
        }
    );
}
