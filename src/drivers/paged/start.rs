//! What `init` does to the driver, apart from its I/O.

use super::{
    bounds::AnyMatrix,
    driver::{Driver, Pages},
    kind::{Sequences, Start, StartConfig},
    resend::Resend,
    state::{Caveats, Status},
};
use crate::registers::CutPlan;

/// # Starting without I/O
impl<C, I2C, M, Config> Driver<C, I2C, M, C::Kind>
where
    C: AnyMatrix<Config = Config>,
    Config: StartConfig<C::Kind, Chip = C>,
{
    /// Takes the chip to be just as `init(config)` leaves it, and does no I/O. What follows sends
    /// exactly what it would after that call, so a [test against a mock](crate::manual::testing)
    /// need not list the transfers of `init`.
    ///
    /// On real hardware it is safe only if `init` with the same `config` was the last thing sent to
    /// the chip, perhaps by a bootloader. If you cannot be sure, call [`restore`](Self::restore) next.
    pub fn assume_initialized(&mut self, config: Config) {
        self.start_over(config, Start::Alone);
        self.state.rewind();
        self.assume_reset_and_sent();
        self.note_initialized();
    }
}

impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Makes the image that of a dark chip running with `config`.
    pub(crate) fn start_over(&mut self, config: C::Config, start: Start) {
        // A reset that is under way, and a dropped transfer, are facts about the bus.
        let resetting = self.state.status & Status::RESETTING;
        let short_writes = self.state.caveats & Caveats::SHORT_WRITES;
        C::Kind::clear(&mut self.state);
        (self.state.status, self.state.caveats) = (resetting, short_writes);
        self.state.resend = Resend::No;
        config.start(&mut self.state, start);
    }

    pub(crate) fn note_initialized(&mut self) {
        self.state.status.insert(Status::INITIALIZED);
    }

    /// Leaves the driver as it would be after resetting the chip and sending all that is marked.
    pub(crate) fn assume_reset_and_sent(&mut self) {
        self.link.assume_reset();
        self.state.status.remove(Status::RESETTING);
        let mut plan = CutPlan::new(true);
        while let Some(due) = self.state.everything()
            && let Some(burst) = self.next_burst(&due, false, &mut plan, None)
        {
            self.link.assume_written::<Pages<C>>(&burst);
            self.note_sent(&burst, &due);
        }
    }
}
