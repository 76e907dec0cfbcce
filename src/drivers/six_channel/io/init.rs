//! Starting the chip.

use super::mode::{DelayNs, Mode, ModeBus, io_fn, wait};
use crate::{
    drivers::six_channel::{
        config::Config,
        driver::{Is31fl3196a, Scope},
    },
    error::Error,
};

/// # Starting
///
/// On a driver from [`new_async`](Self::new_async), this and every other method that does I/O is an
/// `async fn`, with the same name and arguments.
impl<I2C> Is31fl3196a<I2C, Mode> {
    io_fn!(
        /// Resets the chip and starts it dark, with every channel switched on and not breathing.
        ///
        /// Call it first, and again at any time to start afresh: it discards whatever was set.
        ///
        /// # Errors
        /// [`Error::Bus`]. After that or cancellation, call `init` again.
        pub async fn init(
            &mut self,
            config: Config,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error>>
        where
            I2C: ModeBus,
        {
            wait!(self.reset(delay))?;
            self.start_over(config);
            wait!(self.send(Scope::Everything))?;
            self.initialized = true;
            Ok(())
        }
    );
}
