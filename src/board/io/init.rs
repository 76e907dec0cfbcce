//! Resetting and starting a panel's chips.

use super::mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, io_fn, wait};
use crate::{
    board::{
        call::Call,
        canvas::Canvas,
        layout::LedKind,
        panel::{Flags, Panel},
        record::Presence,
        saved_scalings::SavedScalings,
        step::Step,
    },
    drivers::paged::{
        AnyMatrix, Driver, State,
        kind::{Load, Start, StartConfig},
    },
    error::Error,
    registers::RESET_US,
};

impl<C, I2C: I2c, K: LedKind, const CHIPS: usize, Config> Panel<C, I2C, K, CHIPS, Mode, C::Kind>
where
    C: AnyMatrix<Config = Config>,
    Config: StartConfig<C::Kind, Chip = C>,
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
        ) -> Result<(), Error<I2C::Error>> {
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
            for (record, driver) in self.chips.iter_mut() {
                driver.note_initialized();
                if !record.is_ready(driver) {
                    driver.assume_lost();
                }
            }
            self.flags.remove(Flags::IN_CALL);
            self.flags.insert(Flags::INITIALIZED);
            self.note_new_settings();
            call.outcome
        }
    );
}

impl<C: AnyMatrix, I2C: I2c, K: LedKind, const CHIPS: usize>
    Panel<C, I2C, K, CHIPS, Mode, C::Kind>
{
    /// Makes the canvas and the drivers' images those of a dark panel that runs with `config`.
    fn start_over(&mut self, config: C::Config) {
        self.chips.canvas = Canvas::DARK;
        self.saved_scalings = [SavedScalings::NONE; CHIPS];
        let chips = self.chips.records.iter_mut().zip(&mut self.chips.drivers);
        for (chip, (record, driver)) in chips.enumerate() {
            if record.presence == Presence::Present {
                // Until it is reset, the chip shows a picture that its driver now forgets. If no
                // power limit has counted that, a later one must assume the worst.
                record.presence = Presence::MustShutDown;
                if driver.is_initialized() && (self.limit.is_none() || driver.is_uncounted()) {
                    let is_dark = !driver.has_marks()
                        && driver.is_load_steady()
                        && self.chips.canvas.is_on(chip, driver);
                    record.share.set_load(if is_dark { 0 } else { C::Kind::full_load::<C>() });
                    record.share.current = u8::MAX;
                }
            }
            driver.start_over(
                config,
                if chip == 0 { Start::FirstInPanel } else { Start::LaterInPanel },
            );
            self.global_current = driver.held_current();
        }
        self.layout.table().iter().for_each(|led| self.switch_on_afresh(led));
        if let Some(limit) = &mut self.limit {
            limit.state.start_over();
        }
    }

    io_fn!(
        async fn start_chips(&mut self, delay: &mut impl DelayNs, call: &mut Call<I2C::Error>) {
            // Earlier firmware may have left any chip as the master, so all are reset first.
            let shares_clock = self.chips.drivers.first().is_some_and(Driver::is_starting_clock);
            for (chip, (record, driver)) in self.chips.present_mut() {
                let outcome = wait!(driver.reset_chip(delay));
                if call.note(chip, outcome).is_none() {
                    // The reset may have landed.
                    wait!(delay.delay_us(RESET_US));
                    continue;
                }
                record.presence = Presence::Present;
                record.share.clear_load();
                if !shares_clock {
                    let outcome =
                        wait!(driver.send(State::everything_ready, Some(&mut call.budget)));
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
