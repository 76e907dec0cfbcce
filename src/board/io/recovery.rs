//! Chips that lose their power, and come back.

use super::{
    Io,
    mode::{I2c, Mode, io_fn, wait},
};
use crate::{
    Error,
    board::{LedKind, Panel, call::Call, panel::Flags, seats::SeatFlags},
    matrix::{
        AnyMatrix,
        seam::{Change, Condition, PanelDriver},
    },
};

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
            wait!(self.flush_after(|driver| driver.stage(Change::Distrust)))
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
            let mut has_changed = false;
            for (chip, driver) in self.present_drivers() {
                has_changed |= driver.is(Condition::Failed);
                let outcome = wait!(driver.kept_power());
                all_kept &= call.note(chip, outcome) == Some(true);
            }
            if has_changed || !all_kept {
                self.flags.insert(Flags::CHANGED);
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
            if self.require_hearing::<()>().is_err() {
                return false;
            }
            let (mut call, mut has_found) = (Call::WHOLE, false);
            wait!(self.begin(&mut call));
            for chip in 0..CHIPS {
                if let Some((seat, driver)) = self.chip_mut(chip)
                    && seat.is(SeatFlags::ABSENT)
                    && wait!(driver.call()).is_ok()
                {
                    has_found |= self.set_present(chip as u8, true).is_ok();
                }
            }
            let _ = self.end(call);
            has_found
        }
    );
}
