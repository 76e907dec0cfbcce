//! The open/short test of all the chips.

use super::mode::{DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    ValueError,
    board::{IncompleteTest, LedKind, Panel, PanelFaults, failures::Failures},
    matrix::MatrixChip,
};

impl<C: MatrixChip, I2C: I2c, K: LedKind, const CHIPS: usize> Panel<C, I2C, K, CHIPS, Mode> {
    io_fn!(
        /// Tests every LED of the layout, one chip after another, as
        /// [`Driver::detect_faults`](crate::matrix::Driver::detect_faults) does.
        ///
        /// # Errors
        /// Those of [`flush`](Self::flush), or [`ValueError::LimitTooLowForTest`], together with the
        /// results of the chips that could be tested. After an error or cancellation, the next flush
        /// brings the picture back.
        pub async fn detect_faults(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<PanelFaults<C, K, CHIPS>, IncompleteTest<C, K, CHIPS, I2C::Error>> {
            let (mut faults, mut failures) = (PanelFaults::untested(self.layout), Failures::NONE);
            match self.require_init() {
                Ok(()) => wait!(self.test_chips(delay, &mut faults, &mut failures)),
                Err(error) => failures.report(error),
            }
            match failures.into_result() {
                Ok(()) => Ok(faults),
                Err(error) => Err(IncompleteTest { error, faults }),
            }
        }
    );

    io_fn!(
        async fn test_chips(
            &mut self,
            delay: &mut impl DelayNs,
            faults: &mut PanelFaults<C, K, CHIPS>,
            failures: &mut Failures<I2C::Error>,
        ) {
            let mut budget = usize::MAX;
            wait!(self.send_all(failures));
            self.expect_test_picture();
            for (chip, faults) in faults.chips.iter_mut().enumerate() {
                // This also takes back the test current of the chip before.
                wait!(self.lower_currents(&mut budget, failures));
                if failures.chips.contains(chip) {
                    continue;
                }
                if !self.make_room_for_test(chip) {
                    failures.report(ValueError::LimitTooLowForTest.into());
                } else if let Some(driver) = self.drivers.get_mut(chip) {
                    let outcome = wait!(driver.detect_faults(delay));
                    *faults = failures.note(&mut self.failed, chip, outcome).unwrap_or(*faults);
                }
            }
            wait!(self.send_all(failures));
        }
    );
}
