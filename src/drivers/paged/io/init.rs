//! Starting the chip.

use super::mode::{DelayNs, Mode, ModeBus, io_fn, wait};
use crate::{
    drivers::paged::{
        bounds::AnyMatrix,
        driver::Driver,
        kind::{Start, StartConfig},
    },
    error::Error,
};

/// # Starting
///
/// On a driver from [`new_async`](Self::new_async), this and every other method that does I/O is an
/// `async fn`, with the same name and arguments.
impl<AnyChip, I2C, Config> Driver<AnyChip, I2C, Mode, AnyChip::Kind>
where
    AnyChip: AnyMatrix<Config = Config>,
    Config: StartConfig<AnyChip::Kind, Chip = AnyChip>,
{
    io_fn!(
        /// Resets the chip and starts it dark, with every LED switched on and in PWM mode.
        ///
        /// Call it first, and again at any time to start afresh: it discards whatever was set. It
        /// never shows what the chip held before.
        ///
        /// # Errors
        /// [`Error::Bus`], or on the IS31FL3731 [`Error::HardwareShutdown`]. After that or cancellation, call `init` again.
        pub async fn init(
            &mut self,
            config: Config,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error>>
        where
            I2C: ModeBus,
        {
            self.require_bus_access()?;
            self.start_over(config, Start::Alone);
            wait!(self.reset_chip(delay)).map_err(Error::Bus)?;
            wait!(self.send_all()).map_err(Error::Bus)?;
            self.note_initialized();
            Ok(())
        }
    );
}
