//! Resetting and starting a panel's chips.

use super::mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, ModeBus, io_fn, wait};
use crate::{
    board::{
        layout::LedKind,
        panel::{Flags, Panel},
        step::{Call, Step},
    },
    drivers::paged::{AnyMatrix, Driver, State, kind::StartConfig},
    error::Error,
    registers::RESET_US,
};

/// # Starting
///
/// On a panel of async drivers, this and every other method that does I/O is an `async fn`, with the
/// same name and arguments.
impl<AnyChip, I2C, K: LedKind, const CHIPS: usize, Config>
    Panel<AnyChip, I2C, K, CHIPS, Mode, AnyChip::Kind>
where
    AnyChip: AnyMatrix<Config = Config>,
    Config: StartConfig<AnyChip::Kind, Chip = AnyChip>,
{
    io_fn!(
        /// Resets every chip and starts it dark, with only the layout's channels switched on.
        ///
        /// If `config` has [`ClockRole::Master`](crate::matrix::ClockRole), chip 0 is the master and
        /// the others are its slaves, which go dark without it. All are then reset first, and the
        /// master starts last. If the board has an SDB line, call
        /// [`hardware_wake`](Self::hardware_wake) first.
        ///
        /// # Errors
        /// [`Error::Chip`]. The panel is usable all the same, and every flush tries to start the
        /// missing chips. After cancellation, call `init` again.
        pub async fn init(
            &mut self,
            config: Config,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error<I2C::Error>>
        where
            I2C: ModeBus,
        {
            self.require_bus_access()?;
            let mut call = Call::WHOLE;
            self.flags.remove(Flags::INITIALIZED);
            if CAN_BE_DROPPED {
                // A dropped transfer may have been a reset, which needs its time.
                if self.chips.drivers.iter().any(Driver::is_resetting) {
                    wait!(delay.delay_us(RESET_US));
                }
                wait!(self.begin(&mut call));
            }
            self.start_over(config);
            wait!(self.start_chips(delay, &mut call));
            self.note_initialized();
            call.outcome
        }
    );
}

impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    io_fn!(
        async fn start_chips(&mut self, delay: &mut impl DelayNs, call: &mut Call<I2C::Error>) {
            // Earlier firmware may have left any chip as the master, so all are reset first.
            let shares_clock = self.shares_clock();
            for (chip, (record, driver)) in self.chips.present_mut() {
                let outcome = wait!(driver.reset_chip(delay));
                if call.note(chip, outcome).is_none() {
                    // The reset may have landed.
                    wait!(delay.delay_us(RESET_US));
                    continue;
                }
                record.note_reset();
                if !shares_clock {
                    let outcome = wait!(driver.send_within(State::everything, None));
                    call.note(chip, outcome);
                }
            }
            if shares_clock {
                self.chips.note_all_pending();
                wait!(self.send_step(&Step::EVERYTHING, 0, call));
            }
        }
    );
}
