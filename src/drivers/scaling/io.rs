//! Reading the interrupt status.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    drivers::{
        paged::Driver,
        scaling::{chip::HasInterrupts, map::Scaling, values::InterruptStatus},
    },
    error::Error,
};

only_on!(
    [HasInterrupts],
    /// # Reading interrupts
    impl<C: HasInterrupts, I2C: I2c> Driver<C, I2C, Mode, Scaling<C>> {
        io_fn!(
            /// Reads which events have happened, which clears them and releases INTB.
            ///
            /// # Errors
            /// [`Error::Bus`]. A read that fails or is cancelled at its last byte loses the events.
            pub async fn take_interrupts(&mut self) -> Result<InterruptStatus, Error<I2C::Error>> {
                wait!(self.take_status()).map(InterruptStatus::from_bits_truncate)
            }
        );
    }
);
