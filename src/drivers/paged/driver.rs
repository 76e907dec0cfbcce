//! The driver, and its methods that do no I/O.

use core::{fmt, marker::PhantomData};

use super::{
    bounds::{AnyMatrix, HasGlobalCurrent, HasOnOffBits},
    kind::{Due, Kind, Painting, RegisterMap, SendOrder, Sequences, Start, StartConfig},
    repair::Resend,
    state::{Caveats, State, Status},
};
use crate::{
    address::Address,
    error::Error,
    mode::{Async, Blocking},
    registers::{Burst, CutPlan, Link, Transport},
    values::{
        chip::{AutoBreath, Pinout},
        frame::Frame,
        led::Led,
    },
};

/// How the chip `C` selects its pages.
pub(super) type Pages<C> = <<C as Pinout>::Kind as RegisterMap>::Pages;

/// The driver of the matrix chip `C` on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// ```
/// use is31fl::is31fl3737::{Address, Config, Is31fl3737, Led};
/// # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
///
/// let mut leds = Is31fl3737::new(i2c, Address::default());
/// leds.init(Config::default(), &mut delay)?;
/// leds.set(Led::from_pins(1, 7)?, 128);
/// leds.flush()?;
/// # Ok(()) }
/// ```
///
/// This page has the methods of every chip. To see only those of yours, open its alias, such as
/// [`Is31fl3737`](crate::is31fl3737::Is31fl3737). That also fills in `S`, which is the chip's
/// [kind](crate::matrix::Pinout::Kind).
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes or undoes its work. Methods that need more than that say so. After an error of any
/// kind the chip may have lost its power, and that flush puts this right too.
#[repr(C)] // Cortex-M0 reaches only the first 32 bytes of a struct in one instruction.
pub struct Driver<C, I2C, M = Blocking, S: Kind = AutoBreath> {
    pub(super) link: Link<I2C, M>,
    pub(in crate::drivers) state: State<S>,
    chip: PhantomData<C>,
}

// The reference lists the methods of these modules in their order, and then those of this one. On
// a chip's own page it sorts them by their type parameters, so `new`, `init`, `set` and `flush` name
// theirs `AnyChip` and `Bus`.
mod making {
    use super::*;
    use crate::mode::{asynch, blocking};

    /// # Making a driver
    impl<AnyChip: AnyMatrix, Bus> Driver<AnyChip, Bus, Blocking, AnyChip::Kind> {
        /// A blocking driver. It does not touch the bus: call [`init`](Self::init) next.
        pub const fn new(i2c: Bus, address: Address<AnyChip::Addresses>) -> Self
        where
            Bus: blocking::ModeBus,
        {
            Self::in_any_mode(i2c, address)
        }
    }

    impl<AnyChip: AnyMatrix, I2C> Driver<AnyChip, I2C, Async, AnyChip::Kind> {
        /// An async driver. It does not touch the bus: call [`init`](Self::init) next.
        pub const fn new_async(i2c: I2C, address: Address<AnyChip::Addresses>) -> Self
        where
            I2C: asynch::ModeBus,
        {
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
    }
}

#[path = "io"]
mod blocking_init {
    use crate::mode::blocking as mode;
    mod init;
}

mod drawing {
    use super::*;

    /// # Drawing
    ///
    /// These change only the driver's image. A flush sends the difference.
    impl<AnyChip: AnyMatrix, I2C, M> Driver<AnyChip, I2C, M, AnyChip::Kind> {
        /// Sets the brightness of one LED, from 0 (dark) to 255.
        pub fn set(&mut self, led: Led<AnyChip>, brightness: u8) {
            led.cells().for_each(|cell| self.state.set_pwm(cell, brightness));
        }

        /// Sets the brightness of every LED.
        pub fn fill(&mut self, brightness: u8) {
            let mut frame = Frame::new();
            frame.fill(brightness);
            self.set_frame(&frame);
        }

        /// Sets the whole picture. Only what differs from the last one will be sent.
        pub fn set_frame(&mut self, frame: &Frame<AnyChip, AnyChip::Kind>) {
            self.state.set_picture(&frame.grid);
        }
    }
}

#[path = "io"]
mod blocking {
    use crate::{mode::blocking as mode, registers::blocking::raise_sdb};
    mod flush;

    mod faults;
    mod recovery;
    mod sleep;

    mod registers;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::{mode::asynch as mode, registers::asynch::raise_sdb};
    mod faults;
    mod flush;
    mod init;
    mod recovery;
    mod sleep;

    mod registers;
}

only_on!(
    [auto_breath, scaling],
    /// # Dimming
    impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
        /// Scales the current of every LED by `global_current / 256`.
        pub fn set_global_current(&mut self, global_current: u8)
        where
            C: HasGlobalCurrent,
        {
            self.take_uncounted_current(global_current);
        }

        /// The global current that was set.
        pub fn global_current(&self) -> u8
        where
            C: HasGlobalCurrent,
        {
            self.held_current()
        }
    }
);

only_on!(
    [auto_breath, charlieplexed],
    /// # Switching LEDs off
    impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
        /// Switches one LED on or off, and keeps its brightness. `init` switches all of them on.
        ///
        /// Switch off the places where no LED is fitted. Otherwise `detect_faults` reports them as
        /// open, and on the IS31FL3731 they disturb other LEDs.
        pub fn set_enabled(&mut self, led: Led<C>, enabled: bool)
        where
            C: HasOnOffBits,
        {
            self.set_led_scaling(led, u8::MAX * u8::from(enabled));
        }

        /// Whether one LED is switched on.
        pub fn is_enabled(&self, led: Led<C>) -> bool
        where
            C: HasOnOffBits,
        {
            C::Kind::can_light(&self.state, led.cell())
        }
    }
);

/// # Guarding against noise
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Has the next flush, or run of slices, send the picture and the settings again.
    ///
    /// Call it every few seconds against noise on the bus or a HAL that hides errors, and after a
    /// timeout. Nothing flickers. A breath goes on undisturbed, or starts if the chip has lost it.
    /// Slices take it a row at a time, between new pictures. Unlike [`restore`](Self::restore), it
    /// does not start a movie that the chip has lost.
    pub fn refresh(&mut self) {
        if self.state.resend.request_refresh(C::Kind::RESEND_PARTS) {
            self.link.forget_page_if_idle();
        }
    }
}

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
        self.link.release()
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
        self.state.resend = Resend::NONE;
        config.start(&mut self.state, start);
    }

    pub(crate) fn note_initialized(&mut self) {
        self.state.status.insert(Status::INITIALIZED);
    }

    /// Leaves the driver as it would be after resetting the chip and sending all that is marked.
    pub(crate) fn assume_reset_and_sent(&mut self) {
        self.link.assume_reset();
        self.state.status.remove(Status::RESETTING);
        let mut plan = self.link.plan_cuts(true);
        while let Some(due) = self.state.everything()
            && let Some(burst) = self.next_burst(&due, false, &mut plan, None)
        {
            self.link.assume_written::<Pages<C>>(&burst);
            self.note_sent(&burst, &due);
        }
    }
}

/// The most registers in a burst after a dropped future.
const SHORT_BURST: usize = 16;

// Choosing the next write, and noting that the chip has it.
impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// The first write of what is `due`, unless `budget` is too small.
    fn next_burst(
        &mut self,
        due: &Due,
        can_be_dropped: bool,
        plan: &mut CutPlan,
        budget: Option<&mut usize>,
    ) -> Option<Burst> {
        let mut burst = Burst::over(due.slots.clone(), C::Kind::SEGMENTS)?;
        if can_be_dropped && self.state.caveats.contains(Caveats::SHORT_WRITES) {
            // A single register is sent from a buffer that outlives the future.
            let registers = if burst.start < C::Kind::MAP.image_end { SHORT_BURST } else { 1 };
            burst.end = burst.end.min(burst.start + registers);
        }
        let streamed_page = C::Kind::streamed_page(&self.state, burst.start);
        burst.page = streamed_page.unwrap_or(burst.page);
        let marks = streamed_page.is_none().then_some(&mut self.state.image.marks);
        self.link.cut::<Pages<C>>(burst, marks, plan, budget)
    }

    fn note_sent(&mut self, burst: &Burst, due: &Due) {
        self.state.image.marks.remove_all(burst.slots());
        if due.moves_cursor {
            self.state.move_cursor(burst.page, burst.end);
        }
        C::Kind::note_sent(&mut self.state, burst.end);
    }
}
