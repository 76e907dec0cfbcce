//! The open/short test, and the interrupts that report it.

use super::mode::{DelayNs, I2c, Mode, io_fn, io_result, wait};
use crate::{
    drivers::paged::{
        bounds::{AnyMatrix, HasFaultTest},
        driver::{Driver, Pages},
        kind::{FaultTest, Load, Painting, RegisterMap},
        state::{Caveats, State, Status},
    },
    error::Error,
    registers::ANY_PAGE,
    values::{
        faults::{FaultKind, Faults},
        led::Led,
    },
};

const INTERRUPT_STATUS: u8 = 0xF1;

only_on!(
    [auto_breath, scaling],
    /// # Finding broken LEDs
    impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
        io_fn!(
            /// Tests every LED that is switched on for an open or a short, and leaves the chip flushed.
            ///
            /// ```
            /// # fn run<I: embedded_hal::i2c::I2c>(mut leds: is31fl::is31fl3737::Is31fl3737<I>, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
            /// let faults = leds.detect_faults(&mut delay)?;
            /// for fault in &faults {
            ///     println!("{fault}"); // SW3/CS7 open
            /// }
            /// # Ok(()) }
            /// ```
            ///
            /// Meanwhile the picture gives way to an even glow at 1/256 of the full current, or 15/256
            /// on the IS31FL3743A and IS31FL3746A. On the simulator at 400 kHz the call takes from 9 ms
            /// (IS31FL3746A) to 27 ms (IS31FL3741), and longer at a low PWM frequency or with scalings
            /// below 255. It also works in shutdown. Breath patterns start again afterwards.
            ///
            /// **A chip that is not scanning sets no flag, and so looks perfect.** The driver cannot
            /// always know that. SDB must be high, so call [`hardware_wake`](Self::hardware_wake) first
            /// if you drive it, and a clock slave that is running needs its master running too. A
            /// factory test should also prove that the test ran: leave a crossing with no LED switched
            /// on, and require it to come back open, as [the recipe](crate::manual::recipes) does.
            ///
            /// # Errors
            /// [`Error::HardwareShutdown`], or as [`flush`](Self::flush). After a bus error or
            /// cancellation, the next flush brings the picture and the current back, without a flash.
            pub async fn detect_faults(
                &mut self,
                delay: &mut impl DelayNs,
            ) -> Result<Faults<C, C::Kind>, Error<I2C::Error>>
            where
                C: HasFaultTest,
            {
                // A slave's master is likely to be shut down when the slave is.
                wait!(self.test_leds(!self.is_shut_down(), delay))
            }
        );
    }
);

impl<C: HasFaultTest, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    io_fn!(
        pub(crate) async fn test_leds(
            &mut self,
            has_master: bool,
            delay: &mut impl DelayNs,
        ) -> Result<Faults<C, C::Kind>, Error<I2C::Error>> {
            self.require_init()?;
            if self.state.status.contains(Status::SDB_LOW) {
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
        /// Tests a flushed chip, and leaves what that overwrote marked.
        async fn run_test(
            &mut self,
            has_master: bool,
            delay: &mut impl DelayNs,
        ) -> Result<Faults<C, C::Kind>, I2C::Error> {
            let map = C::Kind::MAP;
            for (cell, slot) in
                (0..State::<C::Kind>::PWM.len()).cycle().zip(map.pwm_slot..map.brightness_end)
            {
                if C::Kind::can_light(&self.state, cell) && self.state.image.get(slot) != u8::MAX {
                    self.state.image.marks.insert(slot);
                }
            }
            let overwritten = self.state.image.marks;
            let test = C::Kind::plan_test(&mut self.state, has_master);
            // The current must not come back while the test picture is still there.
            self.state.send_picture_first();
            self.state.caveats.insert(Caveats::TEST_PATTERN_LIT);

            wait!(self.write_function(map.config_register + 1, C::Kind::TEST_CURRENT))?;
            for [register, value] in test.preparations.into_iter().flatten() {
                wait!(self.write_function(register, value))?;
            }
            // The datasheets do not say whether a dark LED is tested.
            wait!(self.write_unmarked(overwritten, Some(u8::MAX)))?;

            let switched_on = Led::all().filter(|&led| self.led_scaling(led) != 0);
            let mut faults =
                Faults::testing(switched_on, |led| C::Kind::can_light(&self.state, led.cell()));
            let results = FaultKind::BOTH.into_iter().zip(test.first_flags);
            for (trigger, (kind, register)) in test.triggers.into_iter().zip(results) {
                // A test begins on an edge.
                if let Some(trigger) = trigger {
                    wait!(self.write_function(map.config_register, test.idle))?;
                    wait!(self.write_function(map.config_register, trigger))?;
                    wait!(delay.delay_us(test.micros));
                }
                let (tested, flags) = faults.flags_mut(kind);
                wait!(self.read_flags(test.flag_page, register, tested, flags))?;
            }
            Ok(faults)
        }
    );

    io_fn!(
        pub(in crate::drivers) async fn take_status(&mut self) -> Result<u8, Error<I2C::Error>> {
            wait!(self.recover());
            wait!(self.read_status()).map_err(Error::Bus)
        }
    );

    pub(crate) fn read_status(&mut self) -> io_result!(Result<u8, I2C::Error>) {
        self.link.read::<Pages<C>>(ANY_PAGE, INTERRUPT_STATUS)
    }

    io_fn!(
        /// Reads the flags of the `tested` cells. Those of the others are stale.
        async fn read_flags(
            &mut self,
            page: u8,
            first_register: u8,
            tested: &[u8],
            flags: &mut [u8],
        ) -> Result<(), I2C::Error> {
            for ((&tested, flags), register) in
                tested.iter().zip(flags).zip(first_register..u8::MAX)
            {
                if tested != 0 {
                    *flags = wait!(self.link.read::<Pages<C>>(page, register))? & tested;
                }
            }
            Ok(())
        }
    );
}
