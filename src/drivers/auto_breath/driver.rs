//! The driver, and the methods that change its picture and settings without I/O.

use core::{fmt, marker::PhantomData, ops::Range};

use super::{
    ClockRole, Config,
    map::{config, slot},
    state::{Flags, REFRESH_PARTS, State},
};
use crate::{
    Async, Blocking, Error, Transport,
    address::Address,
    matrix::{Frame, Led, MatrixChip, chip::GRID_CELLS, resistor::Code},
    registers::Link,
};

/// The driver of the matrix chip `C` on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// Each chip's module has an alias for it, such as [`Is31fl3737`](crate::is31fl3737::Is31fl3737).
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes or undoes its work. Methods that need more than that say so. A chip that did not
/// acknowledge its address may have lost power, so that flush sends it everything.
#[repr(C)] // Small offsets make short instructions.
pub struct Driver<C, I2C, M = Blocking> {
    pub(super) link: Link<I2C, M>,
    pub(super) state: State,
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
        self.state.has(Flags::INITIALIZED)
    }

    /// Sets the brightness of one LED, from 0 (dark) to 255.
    pub fn set(&mut self, led: Led<C>, brightness: u8) {
        led.cells().for_each(|cell| self.state.set_pwm(cell, brightness));
    }

    /// The brightness that one LED was set to.
    pub fn get(&self, led: Led<C>) -> u8 {
        led.mean_of(|cell| self.state.pwm(cell))
    }

    /// Sets the brightness of every LED.
    pub fn fill(&mut self, brightness: u8) {
        let mut frame = Frame::new();
        frame.fill(brightness);
        self.set_frame(&frame);
    }

    /// Sets the whole picture. Only what differs from the last one will be sent.
    pub fn set_frame(&mut self, frame: &Frame<C>) {
        self.state.set_picture(&frame.grid);
    }

    /// A copy of the picture that was set.
    pub fn frame(&self) -> Frame<C> {
        let mut frame = Frame::new();
        (0..GRID_CELLS).for_each(|cell| frame.set_cell(cell, self.state.pwm(cell)));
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
        if self.state.image.set(slot::GLOBAL_CURRENT, global_current) {
            self.state.raise(Flags::UNCOUNTED);
        }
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
        self.link.has_unmarked_work() || !self.state.image.marks.is_empty()
    }

    /// Has the next flush, or run of slices, send the picture and the settings again.
    ///
    /// Call it every few seconds against noise on the bus, or a HAL that hides errors. Nothing
    /// flickers, and a breath goes on undisturbed. Slices take it a row at a time, between new
    /// pictures. Unlike [`restore`](Self::restore), it does not start a breath that the chip lost.
    pub fn refresh(&mut self) {
        // One that is under way goes on, or frequent calls would never let it reach its end.
        if self.link.parts_to_refresh == 0 {
            self.link.parts_to_refresh = REFRESH_PARTS;
            self.link.doubt_page();
        }
    }

    /// A [`Part`](crate::matrix::seam::Part): everything.
    pub(super) fn in_turn(&mut self) -> Range<usize> {
        let slots = self.state.in_turn();
        if slots.is_empty() {
            self.state.settle();
            self.link.relax();
        }
        slots
    }

    /// Marks all of a refresh, if one is under way, or everything if the chip is lost.
    pub(super) fn refresh_at_once(&mut self) {
        if self.link.parts_to_refresh > 0 {
            self.mark_all(self.link.is_lost());
        }
    }

    pub(super) fn is_refreshing(&self) -> bool {
        (1..=REFRESH_PARTS).contains(&self.link.parts_to_refresh)
    }

    /// Marks the next part of a refresh. Returns whether there was one.
    pub(super) fn refresh_further(&mut self) -> bool {
        let has_more = self.is_refreshing();
        if has_more {
            self.link.parts_to_refresh -= 1;
            self.state.mark_part(self.link.parts_to_refresh, C::COLUMN_BITS);
        }
        has_more
    }

    /// Whether the chip is in software [`shutdown`](Self::shutdown), or not yet initialized.
    pub fn is_shut_down(&self) -> bool {
        !self.is_initialized() || self.state.config() & config::RUN == 0
    }

    /// Makes the next flush shut the chip down.
    pub(super) fn stage_shutdown(&mut self) {
        self.state.set_config(config::RUN, 0);
    }

    /// Makes the next flush leave shutdown, after it has sent the picture and the current.
    pub(super) fn stage_wake(&mut self) {
        if self.is_shut_down() {
            self.state.set_config(config::RUN, config::RUN);
            // The datasheets do not say that breathing outlasts a shutdown.
            self.state.restart_breathing();
            self.state.send_picture_first();
            self.state.raise(Flags::SETTINGS_FIRST);
        }
    }

    /// Makes the image that of a dark chip running with `settings`.
    pub(super) fn start_over(&mut self, settings: Config<C>, enabled_columns: u16) {
        self.state.start_over(C::COLUMN_BITS, enabled_columns);
        let bits = (settings.clock_role as u8) << config::SYNC_SHIFT
            | (settings.pwm_frequency as u8) << config::FREQUENCY_SHIFT
            | config::RUN;
        let (pull_up, pull_down) = (settings.sw_pull_up.code(), settings.cs_pull_down.code());
        let values = [pull_up, pull_down, 0, bits, bits, settings.global_current];
        let image = &mut self.state.image;
        if let Some(slots) =
            image.values_mut(slot::SW_PULL_UP..slot::PATTERN_LATCH).first_chunk_mut()
        {
            *slots = values;
        }
    }

    /// Forgets all that the chip was known to hold.
    pub(super) fn distrust_chip(&mut self) {
        self.mark_all(true);
    }

    fn mark_all(&mut self, restarts: bool) {
        self.link.start_afresh();
        self.state.mark_all(C::COLUMN_BITS, restarts);
    }

    pub(super) fn require_init<E>(&self) -> Result<(), Error<E>> {
        if self.is_initialized() { Ok(()) } else { Err(Error::NotInitialized) }
    }
}

impl<C: MatrixChip, I2C, M> fmt::Debug for Driver<C, I2C, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.link.describe(f, C::NAME, self.is_initialized(), self.needs_flush())
    }
}
