//! Starting and stopping all the chips.

use super::mode::{DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    Error,
    board::{LedKind, Panel, failures::Failures},
    matrix::{ClockRole, Config, Driver, Frame, Led, MatrixChip},
    registers::RESET_US,
};

impl<C: MatrixChip, I2C: I2c, K: LedKind, const CHIPS: usize> Panel<C, I2C, K, CHIPS, Mode> {
    io_fn!(
        /// Resets every chip and starts it dark, with only the layout's channels switched on.
        ///
        /// If `config` has [`ClockRole::Master`], chip 0 is the master and the others are its
        /// slaves, which go dark without it. If the board has an SDB line, raise it afterwards.
        ///
        /// # Errors
        /// [`Error::Chip`]. The panel is usable all the same, and every flush tries to start the
        /// missing chips. After cancellation, call `init` again.
        pub async fn init(
            &mut self,
            config: Config<C>,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error>> {
            self.start_over(config);
            let mut failures = Failures::NONE;
            for (chip, driver) in self.drivers.iter_mut().enumerate() {
                let outcome = wait!(driver.reset_and_send(delay));
                if failures.note(&mut self.failed, chip, outcome).is_none() {
                    // The reset may have landed.
                    wait!(delay.delay_us(RESET_US));
                    driver.go_on_without_reset();
                }
            }
            self.restart_counting();
            self.initialized = true;
            failures.into_result()
        }
    );

    io_fn!(
        /// Sends every chip its whole state again, as [`Driver::restore`] does.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn restore(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(Driver::distrust_chip))
        }
    );

    io_fn!(
        /// Switches every chip's outputs off, at once.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn shutdown(&mut self) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.drivers.iter_mut().for_each(Driver::stage_shutdown);
            let mut failures = Failures::NONE;
            for (chip, driver) in self.drivers.iter_mut().enumerate() {
                if let Err(error) = wait!(driver.shutdown()) {
                    failures.note::<()>(&mut self.failed, chip, Err(error));
                }
            }
            failures.into_result()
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

    io_fn!(
        /// Flushes, and starts the patterns on one chip after another.
        ///
        /// For the closest start, flush first. To stay in step the chips need a clock master.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn start_breathing(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(|driver| driver.stage_breathing(true)))
        }
    );

    io_fn!(
        /// Flushes, and stops the patterns.
        ///
        /// # Errors
        /// As [`flush`](Self::flush), also when cancelled.
        pub async fn stop_breathing(&mut self) -> Result<(), Error<I2C::Error>> {
            wait!(self.flush_after(|driver| driver.stage_breathing(false)))
        }
    );

    io_fn!(
        /// Changes every driver before any I/O, so that a cut cannot leave some of them out.
        async fn flush_after(
            &mut self,
            change: fn(&mut Driver<C, I2C, Mode>),
        ) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.drivers.iter_mut().for_each(change);
            wait!(self.flush())
        }
    );

    fn start_over(&mut self, mut config: Config<C>) {
        self.initialized = false;
        self.frames.fill(Frame::new());
        self.global_current = config.global_current;
        for driver in &mut self.drivers {
            driver.start_over(config);
            Led::all().for_each(|led| driver.set_enabled(led, false));
            if config.clock_role == ClockRole::Master {
                config.clock_role = ClockRole::Slave;
            }
        }
        for (chip, led) in self.layout.leds().flatten() {
            if let Some(driver) = self.drivers.get_mut(usize::from(chip)) {
                driver.set_enabled(led, true);
            }
        }
    }
}
