//! The open/short test of all the chips.

use super::mode::{DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    board::{
        call::Call,
        faults::{IncompleteTest, PanelFaults},
        layout::LedKind,
        limit::TestHeadroom,
        panel::Panel,
    },
    drivers::paged::{AnyMatrix, HasFaultTest},
    error::{Error, ValueError},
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

impl<C: HasFaultTest, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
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
