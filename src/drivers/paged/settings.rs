//! The driver's methods for the driver itself, and its steps into and out of shutdown.

use core::fmt;

use super::{
    bounds::AnyMatrix,
    driver::Driver,
    kind::{RegisterMap, Sequences, Start, StartConfig},
    state::{Caveats, Resend, Status},
};
use crate::{error::Error, registers::Transport};

impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Gives the bus back, and leaves the chip as it is.
    pub fn release(self) -> I2C {
        self.link.i2c
    }

    /// Fits the driver's writes to the bus. The setting outlasts `init`.
    pub const fn set_transport(&mut self, transport: Transport) {
        self.link.set_transport(transport);
    }

    /// Whether an `init` has completed, with no `reset` since.
    pub fn is_initialized(&self) -> bool {
        self.state.status.contains(Status::INITIALIZED)
    }

    /// Whether the chip is in software [`shutdown`](Self::shutdown), or not yet initialized.
    pub fn is_shut_down(&self) -> bool {
        !self.is_initialized() || !self.state.is_running()
    }

    /// Whether the driver holds changes that the chip may not have yet.
    pub fn needs_flush(&self) -> bool {
        self.has_unmarked_work() || self.has_marks()
    }

    pub(crate) fn has_marks(&self) -> bool {
        !self.state.image.marks.is_empty()
    }

    /// Whether it has more to send than is marked.
    pub(crate) fn has_unmarked_work(&self) -> bool {
        self.link.needs_recovery() || self.state.resend != Resend::No
    }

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

    /// Makes the next flush shut the chip down.
    pub(crate) fn stage_shutdown(&mut self) {
        C::Kind::set_running(&mut self.state, false);
    }

    /// Makes the next flush leave shutdown, after it has sent the picture and the current.
    pub(crate) fn stage_wake(&mut self) {
        if self.is_shut_down() {
            C::Kind::set_running(&mut self.state, true);
            // The datasheets do not say that breathing outlasts a shutdown.
            C::Kind::restart(&mut self.state);
            self.state.send_picture_first();
            self.state.caveats.insert(Caveats::SETTINGS_FIRST);
        }
    }

    pub(crate) fn note_sdb(&mut self, is_high: bool) {
        self.state.status.set(Status::SDB_LOW, !is_high);
    }

    /// Fails if SDB is low on a chip that then takes no transfer.
    pub(crate) fn require_bus_access<E>(&self) -> Result<(), Error<E>> {
        let is_cut_off =
            !C::Kind::MAP.answers_without_sdb && self.state.status.contains(Status::SDB_LOW);
        if is_cut_off { Err(Error::HardwareShutdown) } else { Ok(()) }
    }

    pub(in crate::drivers) fn require_init<E>(&self) -> Result<(), Error<E>> {
        self.require_bus_access()?;
        if self.is_initialized() { Ok(()) } else { Err(Error::NotInitialized) }
    }
}

impl<C: AnyMatrix, I2C, M> fmt::Debug for Driver<C, I2C, M, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.link.describe(f, C::PART, self.is_initialized(), self.needs_flush())
    }
}
