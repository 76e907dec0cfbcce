//! The driver, and the methods that change its colours and settings without I/O.

use core::fmt;

use super::{
    Audio, Channel, ClockRole, Config, Current, Group,
    map::{Slots, field, slot},
};
use crate::{
    Async, Blocking, Error, Transport, ValueError,
    address::{AdPin, Address},
    registers::{Contents, Image, Link},
};

/// The driver of an IS31FL3196A on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes its work. Methods that need more than that say so.
///
/// After an error of any kind the chip may have lost its power, and it cannot be asked. So that
/// flush sends it everything, which starts a breath again.
pub struct Is31fl3196a<I2C, M = Blocking> {
    pub(super) link: Link<I2C, M>,
    pub(super) image: Image<Slots>,
    pub(super) initialized: bool,
}

impl<I2C: embedded_hal::i2c::I2c> Is31fl3196a<I2C, Blocking> {
    /// A blocking driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new(i2c: I2C, address: Address<AdPin>) -> Self {
        Self::in_any_mode(i2c, address)
    }
}

impl<I2C: embedded_hal_async::i2c::I2c> Is31fl3196a<I2C, Async> {
    /// An async driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new_async(i2c: I2C, address: Address<AdPin>) -> Self {
        Self::in_any_mode(i2c, address)
    }
}

impl<I2C, M> Is31fl3196a<I2C, M> {
    const fn in_any_mode(i2c: I2C, address: Address<AdPin>) -> Self {
        let link = Link::new(i2c, address.get(), Transport::SINGLE_REGISTER);
        Self { link, image: Image::ZERO, initialized: false }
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

    /// Sets the brightness of one channel, from 0 (dark) to 255. A breath peaks there.
    pub fn set(&mut self, channel: Channel, brightness: u8) {
        self.set_latched(slot::PWM + channel as usize, brightness);
    }

    /// The brightness that one channel was set to.
    pub fn get(&self, channel: Channel) -> u8 {
        self.image.get(slot::PWM + channel as usize)
    }

    /// Sets the brightness of every channel.
    pub fn fill(&mut self, brightness: u8) {
        Channel::ALL.iter().for_each(|&channel| self.set(channel, brightness));
    }

    /// Sets the three [`channels`](Group::channels) of a group.
    pub fn set_color(&mut self, group: Group, color: impl Into<[u8; 3]>) {
        for (channel, brightness) in group.channels().into_iter().zip(color.into()) {
            self.set(channel, brightness);
        }
    }

    /// The colour that a group was set to.
    pub fn color(&self, group: Group) -> [u8; 3] {
        group.channels().map(|channel| self.get(channel))
    }

    /// Switches one channel on or off, and keeps its brightness. `init` switches all of them on.
    pub fn set_enabled(&mut self, channel: Channel, enabled: bool) {
        let (others, bit) = (self.image.get(slot::ON_OFF), channel.on_off_bit());
        self.set_latched(slot::ON_OFF, if enabled { others | bit } else { others & !bit });
    }

    /// Whether one channel is switched on.
    pub fn is_enabled(&self, channel: Channel) -> bool {
        self.image.get(slot::ON_OFF) & channel.on_off_bit() != 0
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

    /// Sets a register that takes effect with the data latch.
    fn set_latched(&mut self, slot: usize, value: u8) {
        if self.image.set(slot, value) {
            self.image.marks.insert(slot::DATA_LATCH);
        }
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
