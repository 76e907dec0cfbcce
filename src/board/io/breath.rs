//! Starting and stopping auto-breath.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    board::{layout::LedKind, panel::Panel},
    error::Error,
    values::chip::MatrixChip,
};

/// # Starting and stopping a breath
impl<C: MatrixChip, I2C: I2c, K: LedKind, const CHIPS: usize> Panel<C, I2C, K, CHIPS, Mode> {
    io_fn!(
        /// Flushes, and starts the patterns on one chip after another.
        ///
        /// For the closest start, flush first. To stay in step the chips need a clock master.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn start_breathing(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(|driver| driver.stage_breathing(true)))
        }
    );

    io_fn!(
        /// Flushes, and stops the patterns.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn stop_breathing(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(|driver| driver.stage_breathing(false)))
        }
    );
}
