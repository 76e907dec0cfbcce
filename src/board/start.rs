//! What `init` does to a panel, apart from its I/O.

use super::{
    canvas::Canvas,
    chips::Presence,
    layout::LedKind,
    panel::{Flags, Panel},
    switches::SavedScalings,
};
use crate::drivers::paged::{
    AnyMatrix, Driver,
    kind::{Start, StartConfig},
};

/// # Starting without I/O
impl<C, I2C, K: LedKind, const CHIPS: usize, M, Config> Panel<C, I2C, K, CHIPS, M, C::Kind>
where
    C: AnyMatrix<Config = Config>,
    Config: StartConfig<C::Kind, Chip = C>,
{
    /// Takes the chips to be just as `init(config)` leaves them, and does no I/O. What follows sends
    /// exactly what it would after that call, so a [test against a mock](crate::manual::testing)
    /// need not list the transfers of `init`.
    ///
    /// On real hardware it is safe only if `init` with the same `config` was the last thing sent to
    /// the chips, perhaps by a bootloader. If you cannot be sure, call [`restore`](Self::restore) next.
    pub fn assume_initialized(&mut self, config: Config) {
        self.start_over(config);
        let shares_clock = self.shares_clock();
        for (_, (record, driver)) in self.chips.present_mut() {
            record.note_reset();
            driver.assume_reset_and_sent();
            // `init` then starts the chips as a flush would, which ends with this.
            if shares_clock {
                driver.rewind();
            }
        }
        self.note_initialized();
    }
}

impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Makes the canvas and the drivers' images those of a dark panel that runs with `config`.
    pub(super) fn start_over(&mut self, config: C::Config) {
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
                    record.share.note_forgotten::<C>(is_dark);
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

    /// Whether the first chip is about to be started as the clock master of the others.
    pub(super) fn shares_clock(&self) -> bool {
        self.chips.drivers.first().is_some_and(Driver::is_starting_clock)
    }

    pub(super) fn note_initialized(&mut self) {
        for (record, driver) in self.chips.iter_mut() {
            driver.note_initialized();
            if !record.is_ready(driver) {
                driver.assume_lost();
            }
        }
        self.flags.remove(Flags::IN_CALL);
        self.flags.insert(Flags::INITIALIZED);
        self.note_new_settings();
    }
}
