//! The events that pull the INTB pin of an IS31FL3741 low.

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    chip::HasInterrupts,
    map::{Scaling, slot},
};
use crate::{drivers::paged::Driver, error::Error, mode::Async};

bitflags::bitflags! {
    /// Which events pull INTB low. `init` enables none.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptMask: u8 {
        /// An open LED is found.
        const OPEN = 1 << 0;
        /// A shorted LED is found.
        const SHORT = 1 << 1;
        /// The chip releases INTB, and clears its status, after 8 ms.
        const AUTO_CLEAR = 1 << 4;
    }

    /// Which events have happened since the status was last read.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptStatus: u8 {
        /// An open LED was found.
        const OPEN = 1 << 0;
        /// A shorted LED was found.
        const SHORT = 1 << 1;
    }
}

#[cfg(feature = "defmt")]
crate::drivers::paged::log_by_name!(InterruptMask, InterruptStatus);

only_on!(
    [HasInterrupts],
    /// # Interrupts
    impl<C: HasInterrupts, I2C, M> Driver<C, I2C, M, Scaling<C>> {
        /// Chooses which results of `detect_faults` pull INTB low.
        pub fn set_interrupt_mask(&mut self, mask: InterruptMask) {
            self.state.image.set(slot::INTERRUPT_MASK, (mask & InterruptMask::all()).bits());
        }
    }
);

only_on!(
    [HasInterrupts],
    /// # Waiting for an interrupt
    impl<C: HasInterrupts, I2C: I2c> Driver<C, I2C, Async, Scaling<C>> {
        /// Flushes, waits until `intb` is low, and takes the status, as on the auto-breath chips.
        ///
        /// # Errors
        /// [`Error::Pin`], or those of `flush` and `take_interrupts`.
        pub async fn wait_for_interrupt<P: Wait>(
            &mut self,
            intb: &mut P,
        ) -> Result<InterruptStatus, Error<I2C::Error, P::Error>> {
            self.wait_for_status(intb).await.map(InterruptStatus::from_bits_truncate)
        }
    }
);
