//! The driver's methods for its settings and for itself. None does I/O.

use core::fmt;

use super::{
    config::{ClockRole, Config, Current},
    driver::Is31fl3196a,
    map::{field, slot},
};
use crate::{
    drivers::audio::Audio,
    error::{Error, ValueError},
    registers::{Contents, Image, Transport},
};

/// # Settings, and the driver itself
impl<I2C, M> Is31fl3196a<I2C, M> {
    /// Takes the chip to be just as `init(config)` leaves it, and does no I/O. What follows sends
    /// exactly what it would after that call, so a [test against a mock](crate::manual::testing)
    /// need not list the transfers of `init`.
    ///
    /// On real hardware it is safe only if `init` with the same `config` was the last thing sent to
    /// the chip, perhaps by a bootloader. If you cannot be sure, call [`restore`](Self::restore) next.
    pub fn assume_initialized(&mut self, config: Config) {
        self.link.assume_reset();
        self.start_over(config);
        self.image.marks.remove_all(0..slot::COUNT);
        self.initialized = true;
    }

    /// Gives the bus back, and leaves the chip as it is.
    pub fn release(self) -> I2C {
        self.link.i2c
    }

    /// Fits the driver's writes to the bus. The setting outlasts `init`.
    ///
    /// The default is [`Transport::SINGLE_REGISTER`], because the datasheet promises no
    /// auto-increment. If your chips have it, [`Transport::new`] opts in to bursts.
    pub const fn set_transport(&mut self, transport: Transport) {
        self.link.set_transport(transport);
    }

    /// Whether an `init` has completed, with no `reset` since.
    pub fn is_initialized(&self) -> bool {
        self.initialized
    }

    /// Chooses the current of a channel at full brightness.
    pub fn set_current(&mut self, current: Current) {
        self.image.set_bits(slot::DRIVE, field::CURRENT, (current as u8) << field::CURRENT_SHIFT);
    }

    /// Lets the audio input modulate the LED current, or with `None` stops it.
    pub fn set_audio(&mut self, audio: Option<Audio>) {
        let mode = audio.map_or(0, |audio| field::AUDIO | audio.agc as u8);
        self.image.set_bits(slot::MODE, field::AUDIO | field::AGC, mode);
        if let Some(audio) = audio {
            self.image.set_bits(slot::DRIVE, field::GAIN, audio.gain as u8);
        }
    }

    /// Chooses the chip's place in a cascade.
    ///
    /// # Errors
    /// [`ValueError::MarkOnSlave`] while a breathing mark is set.
    pub fn set_clock_role(&mut self, role: ClockRole) -> Result<(), ValueError> {
        if role == ClockRole::Slave && self.has_mark() {
            return Err(ValueError::MarkOnSlave);
        }
        self.store_clock_role(role);
        Ok(())
    }

    /// Whether the driver holds changes that the chip may not have yet.
    pub fn needs_flush(&self) -> bool {
        self.link.needs_recovery() || !self.image.marks.is_empty()
    }

    /// Has the next flush send the colours and the settings again.
    ///
    /// Call it every few seconds against noise on the bus, or a HAL that hides errors. A breath
    /// goes on undisturbed. Unlike [`restore`](Self::restore), it does not start one that the chip
    /// lost.
    pub fn refresh(&mut self) {
        self.image.marks.insert_all(slot::PWM..slot::NO_MARK);
        self.image.marks.insert_all(slot::MODE..slot::TIME_LATCH);
    }

    /// Whether the chip is in software [`shutdown`](Self::shutdown), or not yet initialized.
    pub fn is_shut_down(&self) -> bool {
        !self.initialized || self.image.get(slot::RUN) == 0
    }

    fn store_clock_role(&mut self, role: ClockRole) {
        self.image.set_bits(slot::DRIVE, field::SLAVE, field::SLAVE * role as u8);
    }

    pub(super) fn is_slave(&self) -> bool {
        self.image.get(slot::DRIVE) & field::SLAVE != 0
    }

    /// Makes the image that of a dark chip running with `config`, with marks where that differs
    /// from one that was just reset.
    pub(super) fn start_over(&mut self, config: Config) {
        self.image = Image::ZERO;
        self.image.store(slot::ON_OFF, field::ALL_ON);
        self.set_current(config.current);
        self.store_clock_role(config.clock_role);
        self.set_audio(config.audio);
        self.image.set(slot::RUN, 1);
    }

    /// Forgets all that the chip was known to hold.
    pub(super) fn stage_restore(&mut self) {
        self.link.contents = Contents::AsSent;
        self.refresh();
        self.restart_breathing();
    }

    pub(super) fn require_init<E>(&self) -> Result<(), Error<E>> {
        if self.initialized { Ok(()) } else { Err(Error::NotInitialized) }
    }
}

impl<I2C, M> fmt::Debug for Is31fl3196a<I2C, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.link.describe(f, "IS31FL3196A", self.initialized, self.needs_flush())
    }
}

/// Needs the feature `defmt`.
#[cfg(feature = "defmt")]
impl<I2C, M> defmt::Format for Is31fl3196a<I2C, M> {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.link.log(f, "IS31FL3196A", self.initialized, self.needs_flush());
    }
}
