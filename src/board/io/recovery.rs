//! Chips that lose their power, and come back.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    board::{call::Call, layout::LedKind, panel::Panel},
    drivers::paged::{AnyMatrix, Driver},
    error::Error,
    registers::Contact,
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
