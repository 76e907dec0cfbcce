//! Single transfers on a [`Link`], and the end of one whose future was dropped.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, io_result, wait};
use crate::registers::{Budget, Burst, LONGEST_BURST, Link, link::Status};

impl<I2C: I2c> Link<I2C, Mode> {
    fn begin(&mut self) {
        if CAN_BE_DROPPED {
            self.status.insert(Status::UNFINISHED);
        }
    }

    io_fn!(
        /// Writes a register number and its data: `packet`, or else the link's own buffer.
        #[inline(never)] // One copy serves every kind of write.
        pub(super) async fn write(&mut self, packet: Option<&[u8]>) -> Result<(), I2C::Error> {
            self.begin();
            let outcome = wait!(self.i2c.write(self.address, packet.unwrap_or(&self.short)));
            self.note(outcome)
        }
    );

    /// Writes the `packet` of `burst`, which must stay as it is until the next transfer has ended.
    pub(crate) fn write_burst<'a>(
        &'a mut self,
        burst: &Burst,
        packet: &'a [u8],
    ) -> io_result!(Result<(), I2C::Error>) {
        if CAN_BE_DROPPED {
            self.short = [burst.last_register(), 0];
        }
        self.write(Some(packet))
    }

    pub(crate) fn write_register(
        &mut self,
        register: u8,
        value: u8,
    ) -> io_result!(Result<(), I2C::Error>) {
        self.short = [register, value];
        self.write(None)
    }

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
            let page = self.page;
            let packet = match *packet {
                [register, value] if CAN_BE_DROPPED => {
                    self.short = [register, value];
                    None
                }
                _ => {
                    // DMA that outlives this future reads whatever takes the buffer's place.
                    self.page = Self::ANYWHERE;
                    Some(packet.as_slice())
                }
            };
            wait!(self.write(packet))?;
            self.page = page;
            Ok(())
        }
    );

    io_fn!(
        /// Reads one register: the datasheets promise no auto-increment for reads.
        pub(crate) async fn read_register(&mut self, register: u8) -> Result<u8, I2C::Error> {
            self.begin();
            self.short = [register, 0];
            let (request, value) = self.short.split_at_mut(1);
            let outcome = wait!(self.i2c.write_read(self.address, request, value));
            let [_, value] = self.short;
            self.note(outcome).map(|()| value)
        }
    );

    io_fn!(
        /// Ends a dropped transfer with a throwaway write of one zero.
        ///
        /// A HAL may lose this write, or send it as one more byte of the dropped one. There, zero
        /// is the value that lights nothing. On its own it only names a register. It needs no
        /// answer: the next transfer meets the same error, if there is one.
        pub(crate) async fn end_dropped_transfer(&mut self, budget: &mut Budget) {
            // If this is dropped too, nobody can say where the next zero lands.
            self.page = Self::ANYWHERE;
            budget.spend(2);
            // A `let` keeps it in RAM, where DMA can reach it.
            let zero = [0];
            let _ = wait!(self.i2c.write(self.address, &zero));
            self.forget_page();
            self.status = self.status.difference(Status::UNFINISHED) | Status::CAUTIOUS;
        }
    );
}
