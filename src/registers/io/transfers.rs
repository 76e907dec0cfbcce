//! Transfers on a [`Link`], the page selects before them, and the end of one that was dropped.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, wait};
use crate::registers::{
    link::{Contents, InFlight, Link, PacketLifetime},
    paging::{LOCK_REGISTER, PAGE_REGISTER, Paging, UNLOCK_KEY},
};

/// One transfer, on the page that is selected.
#[derive(Clone, Copy)]
enum Transfer<'a> {
    /// It writes a value to a register.
    Write([u8; 2]),
    /// It writes a register number and several values.
    Burst(&'a [u8], PacketLifetime),
    /// It reads one register, since the datasheets promise no auto-increment for reads.
    Read(u8),
}

impl<I2C: I2c> Link<I2C, Mode> {
    io_fn!(
        /// Writes `packet`, which is a register number of `page` and its data.
        pub(crate) async fn write<P: Paging>(
            &mut self,
            page: u8,
            packet: &[u8],
            lifetime: PacketLifetime,
        ) -> Result<(), I2C::Error> {
            if packet.first().is_some_and(|&register| self.needs_select::<P>(page, register)) {
                wait!(self.select::<P>(page))?;
            }
            wait!(self.transfer(match *packet {
                [register, value] => Transfer::Write([register, value]),
                _ => Transfer::Burst(packet, lifetime),
            }))
        }
    );

    io_fn!(
        pub(crate) async fn write_register<P: Paging>(
            &mut self,
            page: u8,
            register: u8,
            value: u8,
        ) -> Result<(), I2C::Error> {
            wait!(self.write::<P>(page, &[register, value], PacketLifetime::EndsWithFuture))
        }
    );

    io_fn!(
        pub(crate) async fn read<P: Paging>(
            &mut self,
            page: u8,
            register: u8,
        ) -> Result<u8, I2C::Error> {
            if self.needs_select::<P>(page, register) {
                wait!(self.select::<P>(page))?;
            }
            wait!(self.transfer(Transfer::Read(register)))?;
            Ok(self.last_read())
        }
    );

    io_fn!(
        /// Selects `page`. That wipes a key which is being watched, so the key is read first and
        /// put back afterwards. While it is there, it serves as the unlock.
        async fn select<P: Paging>(&mut self, page: u8) -> Result<(), I2C::Error> {
            const UNLOCK: Transfer = Transfer::Write([LOCK_REGISTER, UNLOCK_KEY]);
            if P::HAS_LOCK && self.is_watching_key {
                wait!(self.transfer(Transfer::Read(LOCK_REGISTER)))?;
                self.is_watching_key = self.last_read() == UNLOCK_KEY;
            }
            if P::HAS_LOCK && !self.is_watching_key {
                wait!(self.transfer(UNLOCK))?;
            }
            wait!(self.transfer(Transfer::Write([PAGE_REGISTER, page])))?;
            if P::HAS_LOCK && self.is_watching_key {
                wait!(self.transfer(UNLOCK))?;
            }
            self.page = page;
            Ok(())
        }
    );

    io_fn!(
        async fn transfer(&mut self, transfer: Transfer<'_>) -> Result<(), I2C::Error> {
            if CAN_BE_DROPPED {
                self.in_flight = transfer.extent();
            }
            let outcome = match transfer {
                Transfer::Write(packet) => {
                    self.short_packet = packet;
                    wait!(self.i2c.write(self.address, &self.short_packet))
                }
                Transfer::Burst(packet, _) => wait!(self.i2c.write(self.address, packet)),
                Transfer::Read(register) => {
                    self.short_packet = [register, 0];
                    let (request, value) = self.short_packet.split_at_mut(1);
                    wait!(self.i2c.write_read(self.address, request, value))
                }
            };
            if CAN_BE_DROPPED {
                self.in_flight = InFlight::Nothing;
            }
            self.note(outcome)
        }
    );

    fn last_read(&self) -> u8 {
        let [_, value] = self.short_packet;
        value
    }

    io_fn!(
        /// Ends a dropped transfer with a dummy write of one zero.
        ///
        /// A HAL may lose this write, or send it as one more byte of the dropped one. There, zero
        /// is the value that lights nothing. On its own it only names a register. Its error may be
        /// the dropped transfer's, so it is not reported: one that lasts meets the next transfer.
        pub(crate) async fn end_dropped_transfer(&mut self) {
            if self.in_flight == InFlight::Anywhere {
                self.contents = Contents::Lost;
            }
            // If this is dropped too, nobody can say where the next zero lands.
            self.in_flight = InFlight::Anywhere;
            // A `let` keeps it in RAM, where DMA can reach it.
            let zero = [0];
            if wait!(self.i2c.write(self.address, &zero)).is_err() {
                self.doubt_contents();
            }
            self.in_flight = InFlight::Nothing;
            self.note_broken_transfer();
        }
    );
}

impl Transfer<'_> {
    /// What it can reach, should its future be dropped.
    fn extent(self) -> InFlight {
        match self {
            Self::Write([register, _]) | Self::Read(register) => InFlight::UpTo(register),
            Self::Burst([first, _, later @ ..], PacketLifetime::UntilNextTransfer) => {
                InFlight::UpTo(first.wrapping_add(later.len() as u8))
            }
            Self::Burst(..) => InFlight::Anywhere,
        }
    }
}
