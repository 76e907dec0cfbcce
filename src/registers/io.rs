//! A [`Link`]'s transfers, the page selects before them, the end of one that was dropped, and the
//! chip's pins.

use embedded_hal::digital::OutputPin;

use super::mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, io_fn, io_result, wait};
use crate::registers::{
    LowOnDrop,
    burst::Burst,
    link::{Contents, InFlight, Link, PacketLifetime, SinceCheck, Transfer, TransferKind},
    paging::{ANY_PAGE, LOCK_REGISTER, PAGE_REGISTER, Paging, UNLOCK_KEY},
};

impl<I2C: I2c> Link<I2C, Mode> {
    /// Writes `burst`, whose register number and data are the `packet`.
    pub(crate) fn write<P: Paging>(
        &mut self,
        burst: &Burst,
        packet: &[u8],
        lifetime: PacketLifetime,
    ) -> io_result!(Result<(), I2C::Error>) {
        let transfer = match *packet {
            // The link's own buffer outlives the future.
            [register, value] if CAN_BE_DROPPED => Transfer::write(register, value),
            _ => Transfer::burst(burst.register, packet, lifetime),
        };
        self.on_page::<P>(burst.page, transfer)
    }

    pub(crate) fn write_register<P: Paging>(
        &mut self,
        page: u8,
        register: u8,
        value: u8,
    ) -> io_result!(Result<(), I2C::Error>) {
        self.on_page::<P>(page, Transfer::write(register, value))
    }

    /// Reads a register, whose value is then the [`last_read`](Self::last_read).
    pub(crate) fn fetch<P: Paging>(
        &mut self,
        page: u8,
        register: u8,
    ) -> io_result!(Result<(), I2C::Error>) {
        self.on_page::<P>(page, Transfer::read(register))
    }

    io_fn!(
        pub(crate) async fn read<P: Paging>(
            &mut self,
            page: u8,
            register: u8,
        ) -> Result<u8, I2C::Error> {
            wait!(self.fetch::<P>(page, register))?;
            Ok(self.last_read())
        }
    );

    io_fn!(
        /// Selects `page` if need be, and makes the `transfer`.
        ///
        /// A page select wipes a key which is being watched, so the key is read first and put back
        /// afterwards. While it is there, it serves as the unlock.
        pub(crate) async fn on_page<P: Paging>(
            &mut self,
            page: u8,
            transfer: Transfer<'_>,
        ) -> Result<(), I2C::Error> {
            const UNLOCK: Transfer = Transfer::write(LOCK_REGISTER, UNLOCK_KEY);
            const READ_KEY: Transfer = Transfer::read(LOCK_REGISTER);
            if self.needs_select::<P>(page, transfer.register()) {
                if CAN_BE_DROPPED {
                    self.forget_page();
                }
                if P::HAS_LOCK && self.is_watching_key {
                    wait!(self.transfer(READ_KEY))?;
                    self.is_watching_key = self.last_read() == UNLOCK_KEY;
                }
                if P::HAS_LOCK && !self.is_watching_key {
                    wait!(self.transfer(UNLOCK))?;
                }
                wait!(self.transfer(Transfer::write(PAGE_REGISTER, page)))?;
                if P::HAS_LOCK && self.is_watching_key {
                    wait!(self.transfer(UNLOCK))?;
                }
                self.page = page;
            }
            wait!(self.transfer(transfer))
        }
    );

    io_fn!(
        #[inline(never)] // It saves a panel 390 bytes at `opt-level = 3`.
        async fn transfer(&mut self, transfer: Transfer<'_>) -> Result<(), I2C::Error> {
            if CAN_BE_DROPPED {
                self.in_flight = transfer.extent();
            }
            self.short_packet = transfer.short_packet;
            let outcome = if let TransferKind::Read = transfer.kind {
                let (request, value) = self.short_packet.split_at_mut(1);
                wait!(self.i2c.write_read(self.address, request, value))
            } else {
                let is_short = matches!(transfer.kind, TransferKind::Write);
                wait!(self.i2c.write(
                    self.address,
                    if is_short { &self.short_packet } else { transfer.packet }
                ))
            };
            if CAN_BE_DROPPED {
                self.in_flight = InFlight::Nothing;
            }
            self.note(outcome)
        }
    );

    pub(crate) fn last_read(&self) -> u8 {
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

    io_fn!(
        /// Returns whether the key that the last call left in the lock register is still there. If
        /// not, it leaves a new one.
        pub(crate) async fn check_key<P: Paging>(&mut self) -> Result<bool, I2C::Error> {
            let has_key = self.is_watching_key
                && wait!(self.read::<P>(ANY_PAGE, LOCK_REGISTER))? == UNLOCK_KEY;
            if !has_key {
                // A loss of power takes the page too.
                self.forget_page();
                // If a glitch may have taken the key, the chip is only repaired: that restarts no breath.
                match self.since_check {
                    SinceCheck::Nothing => self.contents = Contents::Lost,
                    _ => self.doubt_contents(),
                }
                self.is_watching_key = true;
                wait!(self.write_register::<P>(ANY_PAGE, LOCK_REGISTER, UNLOCK_KEY))?;
            }
            self.since_check = SinceCheck::Nothing;
            Ok(has_key)
        }
    );
}

/// The IS31FL3196A needs a quiet bus for this long on both sides of the edge. The matrix chips'
/// datasheets give no time for either pin, so they get the same.
const SETTLE_US: u32 = 10;

io_fn!(
    pub(crate) async fn raise_sdb<P: OutputPin>(
        sdb: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), P::Error> {
        wait!(delay.delay_us(SETTLE_US));
        sdb.set_high()?;
        wait!(delay.delay_us(SETTLE_US));
        Ok(())
    }
);

impl<I2C> Link<I2C, Mode> {
    io_fn!(
        pub(crate) async fn pulse_iicrst<P: OutputPin>(
            &mut self,
            iicrst: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), P::Error> {
            self.forget_page_if_idle();
            iicrst.set_high()?;
            let mut pulse = LowOnDrop::new(iicrst);
            wait!(delay.delay_us(SETTLE_US));
            pulse.lower()?;
            wait!(delay.delay_us(SETTLE_US));
            Ok(())
        }
    );
}
