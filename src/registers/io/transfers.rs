//! Transfers on a [`Link`], the page selects before them, and the end of one that was dropped.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, wait};
use crate::registers::{LOCK_REGISTER, Link, Paging, link::Status};

const PAGE_REGISTER: u8 = 0xFD;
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
        /// Selects `page` if the chip has pages, and writes `packet`: a register number and its
        /// data. With no data it reads that one register, since the datasheets promise no
        /// auto-increment for reads.
        ///
        /// DMA can outlive a future, so a packet of more than two bytes must stay as it is until
        /// the next transfer has ended.
        ///
        /// It is one loop because each `await` costs flash.
        #[inline(never)]
        pub(crate) async fn transfer<P: Paging>(
            &mut self,
            page: u8,
            packet: &[u8],
        ) -> Result<(), I2C::Error> {
            let mut step = match packet.first() {
                Some(&register) if P::HAS_PAGES && self.needs_select(page, register) => {
                    match self.is_watching() {
                        _ if !P::HAS_LOCK => step::SECOND_OF_SELECT,
                        true => step::LOOK,
                        false => step::FIRST_OF_SELECT,
                    }
                }
                _ => step::PACKET,
            };
            let is_unbounded = self.status.contains(Status::UNBOUNDED);
            loop {
                self.set_unbounded(is_unbounded && step == step::PACKET);
                let length;
                (self.short, length) = match (step, packet) {
                    (step::PACKET, &[register, value, ..]) => ([register, value], packet.len()),
                    (step::PACKET, &[register]) => ([register, 0], 1),
                    _ if !P::HAS_LOCK => ([PAGE_REGISTER, page], 2),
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
                let outcome = if P::HAS_PAGES && length == 1 {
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
                    _ if !P::HAS_LOCK => {}
                    step::LOOK if value != UNLOCK_KEY => self.status.remove(Status::WATCHING),
                    _ => {}
                }
                step += 1;
            }
        }
    );

    io_fn!(
        pub(crate) async fn read<P: Paging>(
            &mut self,
            page: u8,
            register: u8,
        ) -> Result<u8, I2C::Error> {
            wait!(self.transfer::<P>(page, &[register]))?;
            let [_, value] = self.short;
            Ok(value)
        }
    );

    io_fn!(
        /// Returns whether the chip has kept its power since the last call, by a `witness` of `page`.
        ///
        /// A chip with a lock needs none: the key is left in the lock register.
        pub(crate) async fn has_kept_power<P: Paging>(
            &mut self,
            page: u8,
            witness: Option<(u8, u8)>,
        ) -> Result<bool, I2C::Error> {
            if let Some(witness) = witness {
                wait!(self.ask_witness::<P>(page, witness))?;
                let has_kept_power = !self.status.contains(Status::LOSS_FOUND);
                self.status.remove(Status::LOSS_FOUND);
                return Ok(has_kept_power);
            }
            let has_key =
                self.is_watching() && wait!(self.read::<P>(page, LOCK_REGISTER))? == UNLOCK_KEY;
            if !has_key {
                self.forget_page();
                // If a glitch took the key, a breath must not start again.
                match self.status.contains(Status::KEY_IN_DOUBT) {
                    true => self.status.insert(Status::IN_DOUBT),
                    false => self.assume_lost(),
                }
                self.status.insert(Status::WATCHING);
                wait!(self.transfer::<P>(page, &[LOCK_REGISTER, UNLOCK_KEY]))?;
            }
            self.status.remove(Status::KEY_IN_DOUBT);
            Ok(has_key)
        }
    );

    io_fn!(
        /// Reads a `register` of `page`. Unless that still has its `value`, the chip counts as lost.
        pub(crate) async fn ask_witness<P: Paging>(
            &mut self,
            page: u8,
            (register, value): (u8, u8),
        ) -> Result<(), I2C::Error> {
            // A loss of power takes the page too.
            self.forget_page();
            if wait!(self.read::<P>(page, register))? != value {
                self.assume_lost();
                self.status.insert(Status::LOSS_FOUND);
            }
            self.end_doubt();
            Ok(())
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
            self.status.insert(Status::UNBOUNDED | Status::CAUTIOUS | Status::KEY_IN_DOUBT);
            // A `let` keeps it in RAM, where DMA can reach it.
            let zero = [0];
            let outcome = wait!(self.i2c.write(self.address, &zero));
            if outcome.is_err() {
                self.status.insert(Status::IN_DOUBT);
            }
            self.forget_page();
            self.status.remove(Status::UNFINISHED | Status::UNBOUNDED);
        }
    );
}
