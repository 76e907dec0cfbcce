//! Transfers on a [`Link`], the page selects before them, and the end of one that was dropped.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, io_result, wait};
use crate::registers::{ANY_PAGE, Link, ignored_its_address, link::Status};

const PAGE_REGISTER: u8 = 0xFD;
/// Reads back, and is 0 after power-up and after each page select.
const LOCK_REGISTER: u8 = 0xFE;
/// Unlocks the page register for one write.
const UNLOCK_KEY: u8 = 0xC5;

/// The transfers that it can take to reach a register.
mod step {
    /// A select wipes the key that is being watched, so that is read first, and put back after.
    pub const LOOK: u8 = 0;
    pub const FIRST_OF_SELECT: u8 = 1;
    pub const SECOND_OF_SELECT: u8 = 2;
    pub const PACKET: u8 = 3;
}

impl<I2C: I2c> Link<I2C, Mode> {
    io_fn!(
        /// Selects `page` if the chip is `PAGED`, and writes `packet`: a register number and its
        /// data. With no data it reads that one register, since the datasheets promise no
        /// auto-increment for reads.
        ///
        /// DMA can outlive a future, so a packet of more than two bytes must stay as it is until
        /// the next transfer has ended.
        ///
        /// It is one loop because each `await` costs flash.
        #[inline(never)]
        pub(crate) async fn transfer<const PAGED: bool>(
            &mut self,
            page: u8,
            packet: &[u8],
        ) -> Result<(), I2C::Error> {
            let mut step = match packet.first() {
                Some(&register) if PAGED && self.needs_select(page, register) => {
                    if self.is_watching() { step::LOOK } else { step::FIRST_OF_SELECT }
                }
                _ => step::PACKET,
            };
            loop {
                let length;
                (self.short, length) = match (step, packet) {
                    (step::PACKET, &[register, value, ..]) => ([register, value], packet.len()),
                    (step::PACKET, &[register]) => ([register, 0], 1),
                    (step::LOOK, _) => ([LOCK_REGISTER, 0], 1),
                    _ if (step == step::FIRST_OF_SELECT) == self.is_watching() => {
                        ([PAGE_REGISTER, page], 2)
                    }
                    _ => ([LOCK_REGISTER, UNLOCK_KEY], 2),
                };
                if CAN_BE_DROPPED {
                    self.status.insert(Status::UNFINISHED);
                    let [register, _] = &mut self.short;
                    *register = register.wrapping_add(length.saturating_sub(2) as u8);
                }
                let outcome = if PAGED && length == 1 {
                    let (request, value) = self.short.split_at_mut(1);
                    wait!(self.i2c.write_read(self.address, request, value))
                } else {
                    let bytes = if length == 2 { &self.short } else { packet };
                    wait!(self.i2c.write(self.address, bytes))
                };
                self.note(outcome)?;
                let [_, value] = self.short;
                match step {
                    step::PACKET => return Ok(()),
                    step::SECOND_OF_SELECT => self.page = page,
                    step::LOOK if value != UNLOCK_KEY => self.status.remove(Status::WATCHING),
                    _ => {}
                }
                step += 1;
            }
        }
    );

    io_fn!(
        pub(crate) async fn read(&mut self, page: u8, register: u8) -> Result<u8, I2C::Error> {
            wait!(self.transfer::<true>(page, &[register]))?;
            let [_, value] = self.short;
            Ok(value)
        }
    );

    /// Reads the lock register, which changes nothing.
    pub(crate) fn probe(&mut self) -> io_result!(Result<u8, I2C::Error>) {
        self.read(ANY_PAGE, LOCK_REGISTER)
    }

    io_fn!(
        /// Returns whether the key has been in the lock register since the last call. If not, it
        /// is put there, and the chip counts as lost.
        pub(crate) async fn kept_its_key(&mut self) -> Result<bool, I2C::Error> {
            if self.is_watching() && wait!(self.probe())? == UNLOCK_KEY {
                return Ok(true);
            }
            self.assume_lost();
            self.status.insert(Status::WATCHING);
            wait!(self.transfer::<true>(ANY_PAGE, &[LOCK_REGISTER, UNLOCK_KEY])).map(|()| false)
        }
    );

    io_fn!(
        /// Ends a dropped transfer with a throwaway write of one zero.
        ///
        /// A HAL may lose this write, or send it as one more byte of the dropped one. There, zero
        /// is the value that lights nothing. On its own it only names a register. Its error may be
        /// the dropped transfer's, so it is not reported: one that lasts meets the next transfer.
        pub(crate) async fn end_dropped_transfer(&mut self) {
            if self.status.contains(Status::UNBOUNDED) {
                self.assume_lost();
            }
            // If this is dropped too, nobody can say where the next zero lands.
            self.status.insert(Status::UNBOUNDED | Status::CAUTIOUS);
            // A `let` keeps it in RAM, where DMA can reach it.
            let zero = [0];
            let outcome = wait!(self.i2c.write(self.address, &zero));
            if outcome.as_ref().is_err_and(ignored_its_address) {
                self.assume_lost();
            }
            self.forget_page();
            self.status.remove(Status::UNFINISHED | Status::UNBOUNDED);
        }
    );
}
