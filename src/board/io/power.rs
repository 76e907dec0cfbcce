//! Chips that lose their power and come back, and shutting all of them down and waking them.

use embedded_hal::digital::OutputPin;

use super::{
    mode::{DelayNs, I2c, Mode, io_fn, wait},
    raise_sdb,
};
use crate::{
    board::{layout::LedKind, panel::Panel, step::Call},
    drivers::paged::{AnyMatrix, Driver, kind::RegisterMap},
    error::Error,
    registers::{Contact, LowOnDrop},
};

/// # Recovering
impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        /// Sends every chip its whole state again, as
        /// [`Driver::restore`](crate::matrix::Driver::restore) does. A clock master goes last.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn restore(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(Driver::stage_restore))
        }
    );

    io_fn!(
        /// Checks that every chip has kept its power, as
        /// [`Driver::check_power`](crate::matrix::Driver::check_power) does. The next flush or run
        /// of slices restores those that have not.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After an error or cancellation, call it again.
        pub async fn check_power(&mut self) -> Result<bool, Error<I2C::Error>> {
            self.require_init()?;
            let (mut call, mut all_kept) = (Call::WHOLE, true);
            wait!(self.begin(&mut call));
            let mut had_failed = false;
            for (chip, (_, driver)) in self.chips.present_mut() {
                had_failed |= driver.contact() != Contact::Answers;
                let outcome = wait!(driver.has_kept_power());
                all_kept &= call.note(chip, outcome) == Some(true);
            }
            if had_failed || !all_kept {
                self.note_new_settings();
            }
            self.end(call).map(|_| all_kept)
        }
    );

    io_fn!(
        /// Looks for the [absent](Self::set_present) chips, and returns whether it found any. That
        /// costs one wire byte for each that is still away, and four for each that is back, or seven
        /// on the IS31FL3731.
        ///
        /// Those that answer are present again, and the next flush or run of slices gives them the
        /// picture. Cancelling it is harmless.
        pub async fn find_absent_chips(&mut self) -> bool {
            if self.require_bus_access::<()>().is_err() {
                return false;
            }
            let (mut call, mut has_found) = (Call::WHOLE, false);
            wait!(self.begin(&mut call));
            for chip in 0..CHIPS {
                if let Some((record, driver)) = self.chips.get_mut(chip)
                    && record.is_absent()
                    && wait!(driver.ping()).is_ok()
                {
                    has_found |= self.set_present(chip as u8, true).is_ok();
                }
            }
            let _ = self.end(call);
            has_found
        }
    );
}

/// # Sleeping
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
            self.chips.drivers.iter_mut().for_each(Driver::stage_shutdown);
            self.note_new_settings();
            let mut call = Call::WHOLE;
            wait!(self.begin(&mut call));
            for (chip, (_, driver)) in self.chips.present_mut() {
                let outcome = wait!(driver.send_config());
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
            wait!(self.flush_after(Driver::stage_wake))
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
        self.note_sdb(false);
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
            let mut call = Call::WHOLE;
            self.note_new_settings();
            let had_glitch;
            if C::Kind::MAP.answers_without_sdb {
                had_glitch = wait!(self.prepare_for_sdb(&mut call));
                if !had_glitch {
                    wait!(raise_sdb(sdb, delay)).map_err(Error::Pin)?;
                    self.note_sdb(true);
                }
            } else {
                self.chips.drivers.iter_mut().for_each(Driver::stage_restore);
                self.note_sdb(false);
                // The old pictures show until the chips are shut down, so a dropped future lowers the pin.
                let mut sdb = LowOnDrop::new(sdb);
                wait!(raise_sdb(sdb.pin, delay)).map_err(Error::Pin)?;
                had_glitch = wait!(self.prepare_for_sdb(&mut call));
                sdb.keep_high();
                self.note_sdb(true);
            }
            if !had_glitch && self.is_initialized() {
                wait!(self.send_all(0, &mut call));
            }
            self.end(call).map(drop).map_err(Error::with_pin)
        }
    );

    io_fn!(
        /// Shuts every chip down. Returns whether one failed that is there all the same.
        async fn prepare_for_sdb(&mut self, call: &mut Call<I2C::Error>) -> bool {
            let mut had_glitch = false;
            wait!(self.begin(call));
            for (chip, (record, driver)) in self.chips.present_mut() {
                let outcome = wait!(driver.prepare_for_sdb());
                if call.note(chip, outcome).is_none() {
                    // An error's kind does not tell a glitch from a missing chip, but a second try does.
                    if wait!(driver.force_shutdown()).is_err() {
                        continue;
                    }
                    had_glitch = true;
                }
                record.note_shut_down();
            }
            had_glitch
        }
    );

    fn note_sdb(&mut self, is_high: bool) {
        self.chips.drivers.iter_mut().for_each(|driver| driver.note_sdb(is_high));
    }
}
