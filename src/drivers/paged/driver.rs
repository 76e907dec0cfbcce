//! The driver, and the methods that change its picture and settings without I/O.

use core::{fmt, marker::PhantomData, ops::Range};

use super::{AnyMatrix, Flags, HasGlobalCurrent, HasOnOffBits, Kind, RUN, Settings, State};
use crate::{
    Async, Blocking, Error, Transport,
    address::Address,
    matrix::{
        Frame, Led,
        pinout::AutoBreath,
        seam::{Change, PanelDriver},
    },
    registers::Link,
};

/// The driver of the matrix chip `C` on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// Each chip's module has an alias for it, such as [`Is31fl3737`](crate::is31fl3737::Is31fl3737).
/// `S` is the chip's [kind](crate::matrix::Pinout::Kind). Methods that need
/// [`MatrixChip`](crate::matrix::MatrixChip) or [`ScalingChip`](crate::scaling::ScalingChip) are
/// for that kind alone.
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes or undoes its work. Methods that need more than that say so. A chip that did not
/// acknowledge its address may have lost power, so that flush sends it everything.
#[repr(C)] // Small offsets make short instructions.
pub struct Driver<C, I2C, M = Blocking, S: Kind = AutoBreath> {
    pub(in crate::drivers) link: Link<I2C, M>,
    pub(in crate::drivers) state: State<S>,
    chip: PhantomData<C>,
}

impl<C: AnyMatrix, I2C: embedded_hal::i2c::I2c> Driver<C, I2C, Blocking, C::Kind> {
    /// A blocking driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new(i2c: I2C, address: Address<C::Addresses>) -> Self {
        Self::in_any_mode(i2c, address)
    }
}

impl<C: AnyMatrix, I2C: embedded_hal_async::i2c::I2c> Driver<C, I2C, Async, C::Kind> {
    /// An async driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new_async(i2c: I2C, address: Address<C::Addresses>) -> Self {
        Self::in_any_mode(i2c, address)
    }
}

impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    const fn in_any_mode(i2c: I2C, address: Address<C::Addresses>) -> Self {
        Self {
            link: Link::new(i2c, address.get(), C::Kind::MAP.transport),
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
    pub fn set_frame(&mut self, frame: &Frame<C, C::Kind>) {
        self.state.set_picture(&frame.grid);
    }

    /// A copy of the picture that was set.
    pub fn frame(&self) -> Frame<C, C::Kind> {
        let mut frame = Frame::new();
        (0..State::<C::Kind>::PWM.len())
            .for_each(|cell| frame.set_cell(cell, self.state.pwm(cell)));
        frame
    }

    /// Switches one LED on or off, and keeps its brightness. `init` switches all of them on.
    ///
    /// Switch off the places where no LED is fitted. Otherwise `detect_faults` reports them as
    /// open, and on the IS31FL3731 they disturb other LEDs.
    pub fn set_enabled(&mut self, led: Led<C>, enabled: bool)
    where
        C: HasOnOffBits,
    {
        self.stage(Change::Switch(led, enabled.then_some(u8::MAX)));
    }

    /// Whether one LED is switched on.
    pub fn is_enabled(&self, led: Led<C>) -> bool
    where
        C: HasOnOffBits,
    {
        self.is_on(led)
    }

    /// Scales the current of every LED by `global_current / 256`.
    pub fn set_global_current(&mut self, global_current: u8)
    where
        C: HasGlobalCurrent,
    {
        self.take_current(global_current, false);
    }

    /// The global current that was set.
    pub fn global_current(&self) -> u8
    where
        C: HasGlobalCurrent,
    {
        self.current()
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
            self.link.parts_to_refresh = C::Kind::MAP.refresh_parts;
            self.link.doubt_page();
        }
    }

    /// A [`Part`](crate::matrix::seam::Part): everything.
    pub(super) fn in_turn(&mut self) -> Range<usize> {
        let slots = C::Kind::in_turn(&mut self.state);
        if slots.is_empty() && !self.state.has(Flags::REPAIRING) {
            self.state.settle();
            self.link.relax();
        }
        slots
    }

    /// Marks all of a refresh, if one is under way, or everything if the chip is lost.
    pub(super) fn refresh_at_once(&mut self) {
        self.act_on_doubt();
        if self.link.parts_to_refresh > 0 {
            self.mark_all(self.link.is_lost());
        }
    }

    /// Begins a repair after an error, unless the chip can be asked whether it needs one.
    pub(super) fn act_on_doubt(&mut self) {
        if self.link.is_in_doubt() && !self.link.is_lost() && !self.must_ask_witness() {
            self.link.end_doubt();
            self.link.parts_to_refresh = C::Kind::MAP.refresh_parts;
            self.state.raise(Flags::REPAIRING);
        }
    }

    pub(super) fn must_ask_witness(&self) -> bool {
        self.link.is_in_doubt() && C::Kind::witness(&self.state).is_some()
    }

    fn finish_repair(&mut self) {
        if self.state.has(Flags::REPAIRING) {
            self.state.lower(Flags::REPAIRING);
            C::Kind::mark_repair(&mut self.state);
        }
    }

    pub(super) fn is_refreshing(&self) -> bool {
        (1..=C::Kind::MAP.refresh_parts).contains(&self.link.parts_to_refresh)
    }

    /// Marks the next part of a refresh. Returns whether there was one.
    pub(super) fn refresh_further(&mut self) -> bool {
        let has_more = self.is_refreshing();
        let parts = if self.state.has(Flags::REPAIRING) { 4 } else { 1 };
        for _ in 0..parts {
            if self.is_refreshing() {
                self.link.parts_to_refresh -= 1;
                C::Kind::mark_part::<C>(&mut self.state, self.link.parts_to_refresh);
            }
        }
        if has_more && !self.is_refreshing() {
            self.finish_repair();
        }
        has_more
    }

    /// Whether the chip is in software [`shutdown`](Self::shutdown), or not yet initialized.
    pub fn is_shut_down(&self) -> bool {
        !self.is_initialized() || self.state.config() & RUN == 0
    }

    /// Makes the next flush shut the chip down.
    pub(super) fn stage_shutdown(&mut self) {
        self.state.set_config(RUN, 0);
    }

    /// Makes the next flush leave shutdown, after it has sent the picture and the current.
    pub(super) fn stage_wake(&mut self) {
        if self.is_shut_down() {
            self.state.set_config(RUN, RUN);
            // The datasheets do not say that breathing outlasts a shutdown.
            C::Kind::restart(&mut self.state);
            self.state.send_picture_first();
            self.state.raise(Flags::SETTINGS_FIRST);
        }
    }

    /// Makes the image that of a dark chip running with `config`.
    pub(super) fn start_over(&mut self, config: C::Config, all_on: bool, is_first: bool) {
        self.state.clear();
        config.start(&mut self.state, all_on, is_first);
    }

    /// Forgets all that the chip was known to hold.
    pub(super) fn distrust_chip(&mut self) {
        self.mark_all(true);
    }

    fn mark_all(&mut self, restarts: bool) {
        // A refresh does not settle whether the chip has kept its power.
        if restarts {
            self.link.end_doubt();
        }
        self.link.start_afresh();
        C::Kind::mark_all::<C>(&mut self.state, restarts);
        self.finish_repair();
    }

    pub(in crate::drivers) fn require_init<E>(&self) -> Result<(), Error<E>> {
        self.require_hearing()?;
        if self.is_initialized() { Ok(()) } else { Err(Error::NotInitialized) }
    }

    pub(super) fn is_deaf(&self) -> bool {
        !C::Kind::HEARS_WITHOUT_SDB && self.state.has(Flags::SDB_LOW)
    }

    pub(super) fn require_hearing<E>(&self) -> Result<(), Error<E>> {
        if self.is_deaf() { Err(Error::HardwareShutdown) } else { Ok(()) }
    }
}

impl<C: AnyMatrix, I2C, M> fmt::Debug for Driver<C, I2C, M, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.link.describe(f, C::PART, self.is_initialized(), self.needs_flush())
    }
}
