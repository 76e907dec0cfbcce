//! Putting all the chips to sleep, and waking them.

use embedded_hal::digital::OutputPin;

use super::{
    Io,
    mode::{DelayNs, I2c, Mode, io_fn, wait},
    raise_sdb,
};
use crate::{
    Error,
    board::{LedKind, Panel, call::Call, panel::Flags},
    matrix::{
        AnyMatrix, Driver,
        seam::{Change, PanelDriver},
    },
    registers::ignored_its_address,
};

impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        /// Switches every chip's outputs off, at once.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn shutdown(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Shutdown));
            self.flags.insert(Flags::CHANGED);
            let mut call = Call::WHOLE;
            wait!(self.begin(&mut call));
            for (chip, driver) in self.present_drivers() {
                let outcome = wait!(driver.send_shutdown());
                call.note(chip, outcome);
            }
            self.end(call).map(drop)
        }
    );

    io_fn!(
        /// Flushes, and leaves [`shutdown`](Self::shutdown). Breath patterns start again.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn wake(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(|driver| driver.stage(Change::Wake)))
        }
    );

    /// Lowers an SDB pin that all the chips share, which switches their outputs off whatever the
    /// registers hold. Raise it with [`hardware_wake`](Self::hardware_wake).
    ///
    /// # Errors
    /// [`Error::Pin`].
    pub fn hardware_shutdown<P: OutputPin>(
        &mut self,
        sdb: &mut P,
    ) -> Result<(), Error<I2C::Error, P::Error>> {
        self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Sdb(false)));
        sdb.set_low().map_err(Error::Pin)
    }

    io_fn!(
        /// Raises an SDB pin that all the chips share, without a flash on any of them.
        ///
        /// It shuts every chip down in software, raises the pin, and then, if the panel is
        /// initialized, does a [`restore`](Self::restore): within the power limit, and with every
        /// breath started again. At power-up, call it before [`init`](Self::init). The IS31FL3731
        /// cannot be reached while the pin is low, so there the pin rises first.
        ///
        /// # Errors
        /// [`Error::Chip`] or [`Error::Pin`]. After those or cancellation, call it again: a flush
        /// makes the registers right, but cannot raise the pin. A chip that ignores its address
        /// does not keep the others dark; after any other error the pin stays low.
        pub async fn hardware_wake<P: OutputPin>(
            &mut self,
            sdb: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error, P::Error>> {
            let (mut call, mut might_flash) = (Call::WHOLE, false);
            self.flags.insert(Flags::CHANGED);
            let hears = Driver::<C, I2C, Mode, C::Kind>::HEARS_WITHOUT_SDB;
            if !hears {
                self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Distrust));
                wait!(self.raise_shared_sdb(sdb, delay))?;
            }
            wait!(self.begin(&mut call));
            for (chip, driver) in self.present_drivers() {
                let outcome = wait!(driver.prepare_for_sdb());
                let is_unplugged = outcome.as_ref().is_err_and(ignored_its_address);
                might_flash |= call.note(chip, outcome).is_none() && !is_unplugged;
            }
            if !might_flash {
                if hears {
                    wait!(self.raise_shared_sdb(sdb, delay))?;
                }
                if self.is_initialized() {
                    wait!(self.send_all(&mut call));
                }
            }
            self.end(call).map(drop).map_err(Error::with_pin)
        }
    );

    io_fn!(
        async fn raise_shared_sdb<P: OutputPin>(
            &mut self,
            sdb: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error, P::Error>> {
            wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
            self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Sdb(true)));
            Ok(())
        }
    );
}
