//! The open/short test.

use super::mode::{DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    Error,
    drivers::auto_breath::{
        ClockRole, Driver, PwmFrequency,
        map::{config, page, register, slot},
        state::Flags,
    },
    matrix::{Faults, Led, MatrixChip, faults::CellFlags},
};

/// The global current that the datasheets ask for during the test.
const TEST_CURRENT: u8 = 0x01;

/// Two scans of the matrix, at the slow end of the clock's tolerance.
const fn test_micros(frequency: PwmFrequency) -> u32 {
    3_600
        * match frequency {
            PwmFrequency::Hz26700 | PwmFrequency::Hz8400 => 1,
            PwmFrequency::Hz4200 => 2,
            PwmFrequency::Hz2100 => 4,
            PwmFrequency::Hz1050 => 8,
        }
}

impl<C: MatrixChip, I2C: I2c> Driver<C, I2C, Mode> {
    io_fn!(
        /// Tests every LED that is switched on for an open or a short, and leaves the chip flushed.
        ///
        /// For about 15 ms at 400 kHz (longer at a low PWM frequency) the picture gives way to an
        /// even glow at 1/256 of the full current. It also works in shutdown. Breath patterns start
        /// again afterwards.
        ///
        /// A chip that is not scanning finds no fault, and the driver cannot always know. So SDB
        /// must be high, and a clock slave that is running needs its master running too.
        ///
        /// # Errors
        /// [`Error::HardwareShutdown`], or as [`flush`](Self::flush). After a bus error or
        /// cancellation, the next flush brings the picture and the current back, without a flash.
        pub async fn detect_faults(
            &mut self,
            delay: &mut impl DelayNs,
        ) -> Result<Faults<C>, Error<I2C::Error>> {
            // A slave's master is likely to be shut down when the slave is.
            wait!(self.test_leds(!self.is_shut_down(), delay))
        }
    );

    io_fn!(
        pub(super) async fn test_leds(
            &mut self,
            has_master: bool,
            delay: &mut impl DelayNs,
        ) -> Result<Faults<C>, Error<I2C::Error>> {
            self.require_init()?;
            if self.state.has(Flags::SDB_LOW) {
                return Err(Error::HardwareShutdown);
            }
            // The chip tests the LEDs that it has switched on, not those of the image.
            wait!(self.flush())?;
            let faults = wait!(self.run_test(has_master, delay)).map_err(Error::Bus)?;
            wait!(self.flush())?;
            Ok(faults)
        }
    );

    io_fn!(
        /// Tests a flushed chip, and leaves what that borrowed marked.
        async fn run_test(
            &mut self,
            has_master: bool,
            delay: &mut impl DelayNs,
        ) -> Result<Faults<C>, I2C::Error> {
            for (cell, slot) in slot::PWM.enumerate() {
                if self.state.is_enabled(cell) && self.state.image.get(slot) != u8::MAX {
                    self.state.image.marks.insert(slot);
                }
            }
            let borrowed = self.state.image.marks;
            self.state.image.marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
            self.state.restart_breathing();
            // The current must not come back while the test picture is still there.
            self.state.send_picture_first();
            self.state.raise(Flags::GLOWING);

            wait!(self.write_function(register::GLOBAL_CURRENT, TEST_CURRENT))?;
            // The datasheets do not say whether a dark LED is tested.
            wait!(self.write_unmarked(borrowed, Some(u8::MAX)))?;
            // The test begins on a rising edge of OSD. A breathing LED could be dark just then.
            let mut testing = self.state.config() & !config::BREATHE | config::RUN;
            if !has_master {
                // A slave would not scan, so it runs on its own clock.
                testing &= !((ClockRole::Slave as u8) << config::SYNC_SHIFT);
            }
            wait!(self.write_function(register::CONFIG, testing))?;
            wait!(self.write_function(register::CONFIG, testing | config::DETECT))?;
            wait!(delay.delay_us(test_micros(self.timebase().frequency())));

            let mut faults = Faults::testing(Led::all().filter(|&led| self.is_enabled(led)));
            wait!(self.read_flags(register::OPEN, &faults.tested, &mut faults.open))?;
            wait!(self.read_flags(register::SHORT, &faults.tested, &mut faults.short))?;
            Ok(faults)
        }
    );

    io_fn!(
        /// Reads the flags of the `tested` cells. Those of the others are stale.
        async fn read_flags(
            &mut self,
            first_register: u8,
            tested: &CellFlags,
            flags: &mut CellFlags,
        ) -> Result<(), I2C::Error> {
            for ((&tested, flags), register) in
                tested.iter().zip(flags).zip(first_register..u8::MAX)
            {
                if tested != 0 {
                    *flags = wait!(self.link.read(page::CONTROL, register))? & tested;
                }
            }
            Ok(())
        }
    );
}
