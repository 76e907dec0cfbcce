//! The driver's methods for the driver itself, and its steps into and out of shutdown.

use core::fmt;

use super::{
    bounds::AnyMatrix,
    driver::Driver,
    kind::{RegisterMap, Sequences},
    state::{Caveats, State, Status},
};
use crate::{
    error::Error,
    registers::Transport,
    values::{frame::Frame, led::Led},
};

/// # The driver itself
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// The brightness that one LED was set to.
    pub fn get(&self, led: Led<C>) -> u8 {
        led.mean_of(|cell| self.state.pwm(cell))
    }

    /// A copy of the picture that was set.
    pub fn frame(&self) -> Frame<C, C::Kind> {
        let mut frame = Frame::new();
        (0..State::<C::Kind>::PWM.len())
            .for_each(|cell| frame.set_cell(cell, self.state.pwm(cell)));
        frame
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

    /// Gives the bus back, and leaves the chip as it is.
    pub fn release(self) -> I2C {
        self.link.i2c
    }

    /// Fits the driver's writes to the bus. The setting outlasts `init`.
    pub const fn set_transport(&mut self, transport: Transport) {
        self.link.set_transport(transport);
    }

    pub(crate) fn has_marks(&self) -> bool {
        !self.state.image.marks.is_empty()
    }

    /// Whether it has more to send than is marked.
    pub(crate) fn has_unmarked_work(&self) -> bool {
        self.link.needs_recovery() || self.is_resending()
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

/// Needs the feature `defmt`.
#[cfg(feature = "defmt")]
impl<C: AnyMatrix, I2C, M> defmt::Format for Driver<C, I2C, M, C::Kind> {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.link.log(f, C::PART, self.is_initialized(), self.needs_flush());
    }
}
