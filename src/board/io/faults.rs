//! The open/short test of all the chips, and their interrupts.

use super::mode::{DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    board::{
        faults::{IncompleteTest, PanelFaults},
        layout::LedKind,
        limit::TestHeadroom,
        panel::Panel,
        step::Call,
    },
    drivers::paged::{AnyMatrix, HasFaultTest},
    error::{Error, ValueError},
    matrix::{InterruptStatus, MatrixChip},
    scaling::{self, HasInterrupts, Scaling},
};

/// # Finding broken LEDs
impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        /// Tests every LED of the layout, one chip after another, as
        /// [`Driver::detect_faults`](crate::matrix::Driver::detect_faults) does. Those of absent
        /// chips, those in rows that are not scanned, and those that are switched off stay untested.
        ///
        /// A chip that is not scanning, as with SDB low, finds no fault, and the panel cannot always
        /// know. So a factory test must [prove that the test ran](crate::manual::recipes#a-self-test).
        ///
        /// # Errors
        /// Those of [`flush`](Self::flush), [`Error::HardwareShutdown`] or
        /// [`ValueError::LimitTooLowForTest`], together with the
        /// results of the chips that could be tested. After an error or cancellation, the next flush
        /// brings the picture back.
        #[allow(clippy::type_complexity, reason = "an alias would hide both results from users")]
        pub async fn detect_faults(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<PanelFaults<C, K, CHIPS, C::Kind>, IncompleteTest<C, K, CHIPS, I2C::Error>>
        where
            C: HasFaultTest,
        {
            let mut faults = PanelFaults::untested(self.layout());
            let outcome = wait!(self.test_chips(delay, &mut faults));
            faults.count_missed(|place| self.is_switched_on(place));
            match outcome {
                Ok(()) => Ok(faults),
                Err(error) => Err(IncompleteTest { error, faults }),
            }
        }
    );
}

/// # Reading interrupts
impl<C: MatrixChip, I2C: I2c, K: LedKind, const CHIPS: usize> Panel<C, I2C, K, CHIPS, Mode> {
    io_fn!(
        /// Reads every chip's interrupt status, which releases an INTB line that they share. Returns
        /// the events of all of them together.
        ///
        /// Every chip that has the breath interrupt enabled reports each pattern's end, even with no
        /// LED on that pattern, and each at its own moment. To hear of it once, enable it on one chip.
        ///
        /// ```
        /// use is31fl::matrix::{InterruptMask, PatternSlot};
        /// # fn run<I: embedded_hal::i2c::I2c>(mut keys: is31fl::is31fl3737::Panel<I, is31fl::board::Rgb, 2>) -> Result<(), is31fl::Error<I::Error>> {
        ///
        /// keys.drivers_mut()[1].set_interrupt_mask(InterruptMask::BREATH); // This one starts last.
        /// keys.start_breathing()?;
        /// // Once INTB is low:
        /// let is_over = keys.take_interrupts()?.has_finished(PatternSlot::Abm1);
        /// # Ok(()) }
        /// ```
        ///
        /// # Errors
        /// [`Error::Chip`]. After that or cancellation, call it again: the panel keeps what it has
        /// read from the other chips. It gives those events then even if the chip fails once more. A
        /// chip's own events are lost only if its read is cut at the last byte.
        pub async fn take_interrupts(&mut self) -> Result<InterruptStatus, Error<I2C::Error>> {
            wait!(self.take_events()).map(InterruptStatus::from_bits_truncate)
        }
    );
}

/// # Reading the interrupts of IS31FL3741s
impl<C: HasInterrupts, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, Scaling<C>>
{
    io_fn!(
        /// Reads every chip's interrupt status, which releases an INTB line that they share. Returns
        /// the events of all of them together. Enable those through [`drivers_mut`](Self::drivers_mut).
        ///
        /// # Errors
        /// [`Error::Chip`]. After that or cancellation, call it again: the panel keeps what it has
        /// read from the other chips. It gives those events then even if the chip fails once more.
        pub async fn take_interrupts(
            &mut self,
        ) -> Result<scaling::InterruptStatus, Error<I2C::Error>> {
            wait!(self.take_events()).map(scaling::InterruptStatus::from_bits_truncate)
        }
    );
}

impl<C: HasFaultTest, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        async fn take_events(&mut self) -> Result<u8, Error<I2C::Error>> {
            let is_overdue = self.chips.records.iter().any(|record| record.events != 0);
            let (mut call, mut has_news) = (Call::WHOLE, false);
            wait!(self.begin(&mut call));
            for (chip, (record, driver)) in self.chips.present_mut() {
                // A chip that comes back is news to the next flush, and so is one that fails.
                has_news |= !record.is_ready(driver);
                let outcome = wait!(driver.read_status());
                record.events |= call.note(chip, outcome).unwrap_or(0);
            }
            if has_news || call.outcome.is_err() {
                self.note_new_settings();
            }
            match self.end(call) {
                // A dead chip must not keep the others' events back for ever.
                Err(error) if !is_overdue => Err(error),
                _ => {
                    let records = self.chips.records.iter_mut();
                    Ok(records.fold(0, |all, record| all | core::mem::take(&mut record.events)))
                }
            }
        }
    );

    io_fn!(
        async fn test_chips(
            &mut self,
            delay: &mut impl DelayNs,
            faults: &mut PanelFaults<C, K, CHIPS, C::Kind>,
        ) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            let mut call = Call::WHOLE;
            wait!(self.begin(&mut call));
            for (chip, faults) in faults.chips_mut().iter_mut().enumerate() {
                wait!(self.retry_failed(0, &mut call));
                // The test of the chip before may have failed, and still be drawing.
                self.keep_test_headroom(true);
                wait!(self.send_all(0, &mut call));
                let limit = self.limit.as_ref();
                if limit.is_some_and(|limit| limit.state.test_headroom == TestHeadroom::Lacking) {
                    call.report(ValueError::LimitTooLowForTest.into());
                    break;
                }
                let has_master = self
                    .chips
                    .ready_drivers()
                    .any(|driver| driver.is_clock_master() && !driver.is_shut_down());
                // After another chip's error, the limit may be holding something back.
                if let Some((record, driver)) = self.chips.get_mut(chip)
                    && record.is_ready(driver)
                    && !driver.has_marks()
                {
                    match wait!(driver.test_leds(has_master, delay)) {
                        Ok(found) => *faults = found,
                        Err(Error::Bus(error)) => _ = call.note::<()>(chip, Err(error)),
                        Err(error) => call.report(error),
                    }
                }
            }
            self.keep_test_headroom(false);
            wait!(self.send_all(0, &mut call));
            self.end(call).map(drop)
        }
    );
}
