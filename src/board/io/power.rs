//! Putting all the chips to sleep, and waking them.

use embedded_hal::digital::OutputPin;

use super::{
    Io,
    mode::{DelayNs, I2c, Mode, io_fn, wait},
    raise_sdb,
};
use crate::{
    Error,
    board::{LedKind, Panel, call::Call, panel::Flags, seats::SeatFlags},
    matrix::{
        AnyMatrix, Driver,
        seam::{Change, PanelDriver},
    },
    registers::LowOnDrop,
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
        /// breath started again. At power-up, call it before [`init`](Self::init).
        ///
        /// The IS31FL3731 cannot be reached while the pin is low, so there the pin rises first. Each
        /// chip then shows its old picture until it has been shut down, whatever the power limit
        /// is by now. To prevent that, call [`shutdown`](Self::shutdown) before `hardware_shutdown`.
        ///
        /// # Errors
        /// [`Error::Chip`] or [`Error::Pin`]. After those or cancellation, call it again: a flush
        /// makes the registers right, but cannot raise the pin. A chip that fails is tried
        /// once more. If it fails again it is taken to be missing, and does not keep the others dark.
        /// Otherwise all of them stay dark.
        pub async fn hardware_wake<P: OutputPin>(
            &mut self,
            sdb: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error, P::Error>> {
            let (mut call, mut is_flaky) = (Call::WHOLE, false);
            self.flags.insert(Flags::CHANGED);
            let hears = Driver::<C, I2C, Mode, C::Kind>::HEARS_WITHOUT_SDB;
            if hears {
                is_flaky = wait!(self.shut_down_for_sdb(&mut call));
                if !is_flaky {
                    wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
                    self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Sdb(true)));
                }
            } else {
                self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Distrust));
                self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Sdb(false)));
                // The old picture shows until then, so a future that is dropped lowers the pin.
                let mut pin = LowOnDrop::new(sdb);
                if let Some(sdb) = pin.get() {
                    wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
                }
                is_flaky |= wait!(self.shut_down_for_sdb(&mut call));
                pin.keep_high();
                self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Sdb(true)));
            }
            if !is_flaky && self.is_initialized() {
                wait!(self.send_all(&mut call));
            }
            self.end(call).map(drop).map_err(Error::with_pin)
        }
    );

    io_fn!(
        /// Returns whether a chip failed that is there all the same.
        async fn shut_down_for_sdb(&mut self, call: &mut Call<I2C::Error>) -> bool {
            let mut is_flaky = false;
            wait!(self.begin(call));
            for (chip, (seat, driver)) in self.seats.iter_mut().zip(&mut self.drivers).enumerate() {
                if seat.is(SeatFlags::ABSENT) {
                    continue;
                }
                let outcome = wait!(driver.prepare_for_sdb());
                if call.note(chip, outcome).is_none() {
                    // An error's kind does not tell a glitch from a missing chip, but a second try does.
                    if wait!(driver.darken()).is_err() {
                        continue;
                    }
                    is_flaky = true;
                }
                seat.note_shut_down();
            }
            is_flaky
        }
    );
}
