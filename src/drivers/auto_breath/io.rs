//! Starting and stopping a breath, and reading the interrupt status.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    drivers::{
        auto_breath::InterruptStatus,
        paged::{AnyMatrix, Driver, HasAutoBreath},
    },
    error::Error,
    values::chip::MatrixChip,
};

only_on!(
    [auto_breath],
    /// # Starting and stopping a breath
    impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
        io_fn!(
            /// Flushes, and then starts all three patterns from their start phases, also if they were
            /// running.
            ///
            /// Choose the patterns with [`set_pattern`](Self::set_pattern), and the LEDs that follow
            /// them with [`set_mode`](Self::set_mode).
            ///
            /// # Errors
            /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
            pub async fn start_breathing(&mut self) -> Result<(), Error<I2C::Error>>
            where
                C: HasAutoBreath,
            {
                self.require_init()?;
                self.stage_breathing(true);
                wait!(self.flush())
            }
        );

        io_fn!(
            /// Flushes, and then stops the patterns. Every LED shows the brightness that was set, and
            /// keeps its mode for the next start.
            ///
            /// # Errors
            /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
            pub async fn stop_breathing(&mut self) -> Result<(), Error<I2C::Error>>
            where
                C: HasAutoBreath,
            {
                self.require_init()?;
                self.stage_breathing(false);
                wait!(self.flush())
            }
        );
    }
);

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
