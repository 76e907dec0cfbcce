//! The driver, and the methods that change its picture and settings without I/O.

use core::{fmt, marker::PhantomData};

use super::{
    ClockRole, Config, Frame, Led, MatrixChip,
    map::{config, slot},
    resistor::Code,
    state::{Stage, State},
};
use crate::{Async, Blocking, Error, Transport, address::Address, registers::Link};

/// The driver of the matrix chip `C` on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// Each chip's module has an alias for it, such as [`Is31fl3737`](crate::is31fl3737::Is31fl3737).
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes or undoes its work. Methods that need more than that say so.
#[repr(C)] // Small offsets make short instructions.
pub struct Driver<C, I2C, M = Blocking> {
    pub(crate) link: Link<I2C, M>,
    pub(crate) state: State,
    chip: PhantomData<C>,
}

impl<C: MatrixChip, I2C: embedded_hal::i2c::I2c> Driver<C, I2C, Blocking> {
    /// A blocking driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new(i2c: I2C, address: Address<C::AddressScheme>) -> Self {
        Self::in_any_mode(i2c, address)
    }
}

impl<C: MatrixChip, I2C: embedded_hal_async::i2c::I2c> Driver<C, I2C, Async> {
    /// An async driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new_async(i2c: I2C, address: Address<C::AddressScheme>) -> Self {
        Self::in_any_mode(i2c, address)
    }
}

impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
    const fn in_any_mode(i2c: I2C, address: Address<C::AddressScheme>) -> Self {
        Self {
            link: Link::new(i2c, address.get(), Transport::new()),
            state: State::NEW,
            chip: PhantomData,
        }
    }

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
        self.state.stage == Stage::Ready
    }

    /// Sets the brightness of one LED, from 0 (dark) to 255.
    pub fn set(&mut self, led: Led<C>, brightness: u8) {
        led.cells().for_each(|cell| self.state.set_pwm(cell, brightness));
    }

    /// The brightness that one LED was set to.
    pub fn get(&self, led: Led<C>) -> u8 {
        led.mean_of(self.pwm())
    }

    /// Sets the brightness of every LED.
    pub fn fill(&mut self, brightness: u8) {
        Led::all().for_each(|led| self.set(led, brightness));
    }

    /// Sets the whole picture. Only what differs from the last one will be sent.
    pub fn set_frame(&mut self, frame: &Frame<C>) {
        self.state.image.set_many(slot::PWM.start, &frame.grid);
    }

    /// A copy of the picture that was set.
    pub fn frame(&self) -> Frame<C> {
        let mut frame = Frame::new();
        for (cell, &value) in self.pwm().iter().enumerate() {
            frame.set_cell(cell, value);
        }
        frame
    }

    /// Switches one LED on or off, and keeps its brightness. `init` switches all of them on.
    ///
    /// Switch off the places where no LED is fitted, or `detect_faults` reports them as open.
    pub fn set_enabled(&mut self, led: Led<C>, enabled: bool) {
        led.cells().for_each(|cell| self.state.set_enabled(cell, enabled));
    }

    /// Whether one LED is switched on.
    pub fn is_enabled(&self, led: Led<C>) -> bool {
        self.state.is_enabled(led.cell())
    }

    /// Scales the current of every LED by `global_current / 256`.
    pub fn set_global_current(&mut self, global_current: u8) {
        self.state.image.set(slot::GLOBAL_CURRENT, global_current);
    }

    /// The global current that was set.
    pub fn global_current(&self) -> u8 {
        self.state.image.get(slot::GLOBAL_CURRENT)
    }

    /// Chooses what the SYNC pin does.
    pub fn set_clock_role(&mut self, role: ClockRole) {
        self.state.set_config(config::SYNC, (role as u8) << config::SYNC_SHIFT);
    }

    /// Chooses the de-ghosting resistor of the SW pins.
    pub fn set_sw_pull_up(&mut self, resistor: C::Resistor) {
        self.state.image.set(slot::SW_PULL_UP, resistor.code());
    }

    /// Chooses the de-ghosting resistor of the CS pins.
    pub fn set_cs_pull_down(&mut self, resistor: C::Resistor) {
        self.state.image.set(slot::CS_PULL_DOWN, resistor.code());
    }

    /// Whether the driver holds changes that the chip may not have yet.
    pub fn needs_flush(&self) -> bool {
        self.state.image.marks.first_from(0).is_some()
    }

    /// Whether the chip is in software [`shutdown`](Self::shutdown), or not yet initialized.
    pub fn is_shut_down(&self) -> bool {
        !self.is_initialized() || self.state.config() & config::RUN == 0
    }

    /// Makes the next flush shut the chip down.
    pub(crate) fn stage_shutdown(&mut self) {
        self.state.set_config(config::RUN, 0);
    }

    /// Makes the next flush leave shutdown, after it has sent the picture.
    pub(crate) fn stage_wake(&mut self) {
        if self.is_shut_down() {
            self.state.set_config(config::RUN, config::RUN);
            // The datasheets do not say that breathing outlasts a shutdown.
            self.state.restart_breathing();
            self.state.send_picture_first();
        }
    }

    pub(crate) fn pwm(&self) -> &[u8] {
        self.state.image.slice(slot::PWM)
    }

    /// Makes the image that of a dark chip running with `settings`.
    pub(crate) fn start_over(&mut self, settings: Config<C>) {
        self.state.start_over(C::COLUMN_BITS);
        let bits = (settings.clock_role as u8) << config::SYNC_SHIFT
            | (settings.pwm_frequency as u8) << config::FREQUENCY_SHIFT
            | config::RUN;
        let image = &mut self.state.image;
        image.store(slot::CONFIG, bits);
        image.store(slot::CONFIG_NOT_BREATHING, bits);
        image.store(slot::GLOBAL_CURRENT, settings.global_current);
        image.store(slot::SW_PULL_UP, settings.sw_pull_up.code());
        image.store(slot::CS_PULL_DOWN, settings.cs_pull_down.code());
    }

    /// Forgets all that the chip was known to hold.
    pub(crate) fn distrust_chip(&mut self) {
        self.link.forget_page();
        self.state.mark_all(C::COLUMN_BITS);
    }

    pub(crate) fn require_init<E>(&self) -> Result<(), Error<E>> {
        if self.is_initialized() { Ok(()) } else { Err(Error::NotInitialized) }
    }
}

impl<C: MatrixChip, I2C, M> fmt::Debug for Driver<C, I2C, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.link.describe(f, C::NAME, self.is_initialized(), self.needs_flush())
    }
}
