//! Reading the interrupt status.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    drivers::{auto_breath::interrupts::InterruptStatus, paged::Driver},
    error::Error,
    values::chip::MatrixChip,
};

/// # Reading interrupts
impl<C: MatrixChip, I2C: I2c> Driver<C, I2C, Mode> {
    io_fn!(
        /// Reads the interrupt status, which clears it and releases INTB.
        ///
        /// # Errors
        /// [`Error::Bus`]. The chip clears its status as it sends it, so a read that fails or is
        /// cancelled at its last byte loses the events.
        pub async fn take_interrupts(&mut self) -> Result<InterruptStatus, Error<I2C::Error>> {
            wait!(self.take_status()).map(InterruptStatus::from_bits_truncate)
        }
    );
}
