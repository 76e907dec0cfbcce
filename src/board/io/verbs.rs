//! Starting the chips, and changing all of them at once.

use super::{
    Io,
    mode::{CAN_BE_DROPPED, DelayNs, I2c, Mode, io_fn, wait},
};
use crate::{
    Error,
    board::{
        LedKind, Panel, call::Call, limit::Step, paint::Canvas, panel::Flags, seats::SeatFlags,
        switches::SwitchedOff,
    },
    drivers::paged::Settings,
    matrix::{
        AnyMatrix, Driver,
        seam::{Change, Condition, PanelDriver},
    },
    registers::RESET_US,
    storage::Number,
};

impl<C, I2C: I2c, K: LedKind, const CHIPS: usize, Config> Panel<C, I2C, K, CHIPS, Mode, C::Kind>
where
    C: AnyMatrix<Config = Config>,
    Config: Settings<C::Kind, Chip = C>,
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
            self.require_hearing()?;
            let mut call = Call::WHOLE;
            self.flags.remove(Flags::INITIALIZED);
            if CAN_BE_DROPPED {
                wait!(self.begin_after_reset(&mut call, delay));
            }
            self.start_over(&config);
            let shares_clock =
                self.drivers.first().is_some_and(|first| first.is(Condition::StartingClock));
            for (chip, (seat, driver)) in self.seats.iter_mut().zip(&mut self.drivers).enumerate() {
                if !seat.is(SeatFlags::ABSENT) {
                    let outcome = wait!(driver.restart(delay));
                    if call.note(chip, outcome).is_none() {
                        // The reset may have landed.
                        wait!(delay.delay_us(RESET_US));
                        continue;
                    }
                    seat.flags.remove(SeatFlags::MUST_SHUT_DOWN);
                    (seat.load, seat.excess) = (Number::ZERO, Number::ZERO);
                    if !shares_clock {
                        let outcome = wait!(driver.send(Driver::EVERYTHING, &mut call.budget));
                        call.note(chip, outcome);
                    }
                }
            }
            if shares_clock {
                self.ask_every_chip();
                wait!(self.send_round(Step::EVERYTHING, 0, &mut call));
            }
            for (seat, driver) in self.seats.iter().zip(&mut self.drivers) {
                driver.stage(Change::Started);
                if !seat.is_live(driver) {
                    driver.stage(Change::Unplugged);
                }
            }
            self.flags.remove(Flags::IN_CALL);
            self.flags.insert(Flags::INITIALIZED | Flags::CHANGED);
            call.outcome
        }
    );

    io_fn!(
        /// Like `begin`, but a dropped transfer may have been a reset, which needs its time.
        async fn begin_after_reset(
            &mut self,
            call: &mut Call<I2C::Error>,
            delay: &mut impl DelayNs,
        ) {
            if self.drivers.iter().any(|driver| driver.is(Condition::Resetting)) {
                wait!(delay.delay_us(RESET_US));
            }
            wait!(self.begin(call));
        }
    );

    fn start_over(&mut self, config: &Config) {
        self.canvas = Canvas::DARK;
        for (chip, (seat, driver)) in self.seats.iter_mut().zip(&mut self.drivers).enumerate() {
            if !seat.is(SeatFlags::ABSENT | SeatFlags::MUST_SHUT_DOWN) {
                // Until it is reset the chip shows its old picture, which the driver now forgets.
                seat.flags.insert(SeatFlags::MUST_SHUT_DOWN);
                if driver.is_initialized()
                    && (self.limit.is_none() || driver.is(Condition::Uncounted))
                {
                    let is_dark = !driver.is(Condition::Pending)
                        && driver.is(Condition::Plain)
                        && self.canvas.is_on(chip, driver);
                    let load =
                        if is_dark { 0 } else { Driver::<C, I2C, Mode, C::Kind>::full_load() };
                    (seat.load, seat.current) = (Number::new(load), u8::MAX);
                }
            }
            driver.prepare(config, chip == 0);
            self.global_current = driver.current();
        }
        self.switched_off = [SwitchedOff::NONE; CHIPS];
        self.table.iter().for_each(|led| self.switch_on_afresh(led));
        if let Some(limit) = &mut self.limit {
            limit.state.start_over();
        }
    }

    io_fn!(
        /// Changes every driver before any I/O, so that a cut cannot leave some of them out.
        pub(super) async fn flush_after(
            &mut self,
            change: fn(&mut Driver<C, I2C, Mode, C::Kind>),
        ) -> Result<(), Error<I2C::Error>> {
            self.require_init()?;
            self.drivers.iter_mut().for_each(change);
            self.flags.insert(Flags::CHANGED);
            wait!(self.flush())
        }
    );
}
