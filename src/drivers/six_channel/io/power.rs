//! Stopping, waking and resetting the chip.

use embedded_hal::digital::OutputPin;

use super::{
    mode::{DelayNs, I2c, Mode, io_fn, wait},
    raise_sdb,
};
use crate::{
    Error,
    drivers::six_channel::{
        Is31fl3196a,
        map::{register, slot},
    },
    registers::{ANY_PAGE, NoPages, RESET_US},
};

/// # Resetting and sleeping
impl<I2C: I2c> Is31fl3196a<I2C, Mode> {
    io_fn!(
        /// Returns the chip to its power-on state: dark and shut down.
        ///
        /// The driver needs [`init`](Self::init) afterwards, also if this fails or is cancelled.
        ///
        /// # Errors
        /// [`Error::Bus`].
        pub async fn reset(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<I2C::Error>> {
            self.initialized = false;
            wait!(self.recover());
            wait!(self.link.write_register::<NoPages>(ANY_PAGE, register::RESET, 0))
                .map_err(Error::Bus)?;
            wait!(delay.delay_us(RESET_US));
            Ok(())
        }
    );

    io_fn!(
        /// Switches the outputs off to save power, at once. The chip keeps its registers, and
        /// still takes a flush.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn shutdown(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.image.set(slot::RUN, 0);
            wait!(self.send_marked(slot::RUN..slot::RUN + 1))
        }
    );

    io_fn!(
        /// Flushes, and then leaves [`shutdown`](Self::shutdown). Breath patterns start again.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn wake(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            if self.is_shut_down() {
                self.image.set(slot::RUN, 1);
                self.restart_breathing();
            }
            wait!(self.flush())
        }
    );

    /// Lowers the SDB pin, which switches the outputs off whatever the registers hold.
    ///
    /// # Errors
    /// [`Error::Pin`].
    pub fn hardware_shutdown<P: OutputPin>(
        &mut self,
        sdb: &mut P,
    ) -> Result<(), Error<I2C::Error, P::Error>> {
        sdb.set_low().map_err(Error::Pin)
    }

    io_fn!(
        /// Raises the SDB pin, without a flash of whatever the chip held while it was low.
        ///
        /// This writes software shutdown, raises the pin with 10 µs of silence on both sides, and
        /// then, if the driver is initialized, does a [`restore`](Self::restore). Other users of a
        /// shared bus must keep that silence too. At power-up, call it before [`init`](Self::init).
        ///
        /// # Errors
        /// [`Error::Bus`] or [`Error::Pin`]. After those or cancellation, call it again: a flush
        /// makes the registers right, but cannot raise the pin.
        pub async fn hardware_wake<P: OutputPin>(
            &mut self,
            sdb: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error, P::Error>> {
            self.stage_restore();
            wait!(self.recover());
            wait!(self.link.write_register::<NoPages>(ANY_PAGE, register::SHUTDOWN, 0))
                .map_err(Error::Bus)?;
            wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
            if self.initialized {
                wait!(self.flush()).map_err(Error::with_pin)?;
            }
            Ok(())
        }
    );
}
