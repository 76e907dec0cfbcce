//! Starting, stopping and resetting the chip.

use embedded_hal::digital::OutputPin;

use super::mode::{DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    Error,
    matrix::{
        Config, Driver, HasI2cReset, MatrixChip,
        map::{page, register, slot},
        state::Stage,
    },
    registers::RESET_US,
};

impl<C: MatrixChip, I2C: I2c> Driver<C, I2C, Mode> {
    io_fn!(
        /// Resets the chip and starts it dark, with every LED switched on and in PWM mode.
        ///
        /// Call it first, and again at any time to start afresh: it discards whatever was set. It
        /// never shows what the chip held before.
        ///
        /// # Errors
        /// [`Error::Bus`]. After that or cancellation, call `init` again.
        pub async fn init(
            &mut self,
            config: Config<C>,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error>> {
            self.start_over(config);
            wait!(self.reset_and_send(delay))
        }
    );

    io_fn!(
        /// The I/O of `init`: resets the chip and sends the marked part of the image.
        pub(crate) async fn reset_and_send(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error>> {
            wait!(self.reset(delay))?;
            wait!(self.send_marked()).map_err(Error::Bus)?;
            self.state.stage = Stage::Ready;
            Ok(())
        }
    );

    io_fn!(
        /// Returns the chip to its power-on state: shut down, with every LED switched off.
        ///
        /// The driver needs [`init`](Self::init) afterwards, also if this fails or is cancelled.
        ///
        /// # Errors
        /// [`Error::Bus`].
        pub async fn reset(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<I2C::Error>> {
            if self.state.stage == Stage::Resetting {
                wait!(delay.delay_us(RESET_US));
            }
            self.state.stage = Stage::Uninitialized;
            self.link.forget_page();
            wait!(self.link.select(page::FUNCTION, register::RESET)).map_err(Error::Bus)?;
            self.state.stage = Stage::Resetting;
            wait!(self.link.read_register(register::RESET)).map_err(Error::Bus)?;
            self.link.forget_page();
            wait!(delay.delay_us(RESET_US));
            self.state.stage = Stage::Uninitialized;
            Ok(())
        }
    );

    io_fn!(
        /// Checks that something answers at the address. It writes no register, and needs no `init`.
        ///
        /// # Errors
        /// [`Error::Bus`]. Cancelling it is harmless.
        pub async fn probe(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.link.probe()).map_err(Error::Bus)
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
            self.stage_shutdown();
            if self.state.image.marks.contains(slot::CONFIG) {
                wait!(self.write_function(register::CONFIG, self.state.config()))
                    .map_err(Error::Bus)?;
                self.state.mark_sent_early(slot::CONFIG);
            }
            Ok(())
        }
    );

    io_fn!(
        /// Flushes, and then leaves [`shutdown`](Self::shutdown). Breath patterns start again.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn wake(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.stage_wake();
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
        /// The supply may have dipped meanwhile, so this writes software shutdown, raises the pin,
        /// and then, if the driver is initialized, does a [`restore`](Self::restore). At power-up,
        /// call it before [`init`](Self::init).
        ///
        /// # Errors
        /// [`Error::Bus`] or [`Error::Pin`]. After those or cancellation, call it again: a flush
        /// makes the registers right, but cannot raise the pin.
        pub async fn hardware_wake<P: OutputPin>(
            &mut self,
            sdb: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error, P::Error>> {
            self.distrust_chip();
            wait!(self.write_function(register::CONFIG, 0)).map_err(Error::Bus)?;
            wait!(self.link.raise_sdb(sdb, delay)).map_err(Error::Pin)?;
            if self.is_initialized() {
                wait!(self.flush()).map_err(Error::with_pin)?;
            }
            Ok(())
        }
    );

    io_fn!(
        /// Pulses the IICRST pin, which frees an I2C interface that has hung. Registers are kept.
        ///
        /// # Errors
        /// [`Error::Pin`]. Cancelling it lowers the pin again.
        pub async fn reset_i2c<P: OutputPin>(
            &mut self,
            iicrst: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error, P::Error>>
        where
            C: HasI2cReset,
        {
            wait!(self.link.pulse_iicrst(iicrst, delay)).map_err(Error::Pin)
        }
    );
}
