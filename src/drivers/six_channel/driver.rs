//! The driver, and its methods that change only its image. Those that do I/O are in `io`.

use core::fmt;

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    config::{Channel, ClockRole, Colors, Config, Current, Group},
    map::{Slots, field, slot},
    pattern::{Pattern, Ramping},
    repair::Repair,
};
use crate::{
    Error, ValueError,
    address::{AdPin, Address},
    drivers::audio::Audio,
    mode::{self, Async, Blocking},
    registers::{Image, Link, Transport},
    values::ColorOrder,
};

/// The driver of an IS31FL3196A on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// ```
/// use is31fl::is31fl3196a::{Address, Channel, Config, Is31fl3196a};
/// # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
///
/// let mut leds = Is31fl3196a::new(i2c, Address::default());
/// leds.init(Config::default(), &mut delay)?;
/// leds.set(Channel::Out1, 128);
/// leds.flush()?;
/// # Ok(()) }
/// ```
///
/// The [module's page](crate::is31fl3196a) builds an RGB status light.
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes its work. Methods that need more than that say so.
///
/// After an error of any kind the chip may have lost its power, and it cannot be asked. So the next
/// flush sends your changes, and then everything else, and at last starts a breath again. While
/// errors go on, each flush takes that repair further, and your changes still go first.
#[repr(C)] // Cortex-M0 reaches only the first 32 bytes of a struct in one instruction.
pub struct Is31fl3196a<I2C, M = Blocking> {
    link: Link<I2C, M>,
    /// A current from `set_current` that is not in the image yet, since it may have to wait.
    new_current: Option<Current>,
    initialized: bool,
    repair: Repair,
    image: Image<Slots>,
    colors: Colors,
}

/// Which of the marked slots a call sends.
#[derive(Clone, Copy)]
enum Scope {
    Everything,
    AllButDataLatch,
    OnlyShutdown,
}

// The reference lists the methods of these modules in order, and then the rest of this file's.
mod making {
    use super::*;

    /// # Making a driver
    impl<I2C> Is31fl3196a<I2C, Blocking> {
        /// A blocking driver. It does not touch the bus: call [`init`](Self::init) next.
        pub const fn new(i2c: I2C, address: Address<AdPin>) -> Self
        where
            I2C: mode::blocking::ModeBus,
        {
            Self::in_any_mode(i2c, address)
        }
    }

    impl<I2C> Is31fl3196a<I2C, Async> {
        /// An async driver. It does not touch the bus: call [`init`](Self::init) next.
        pub const fn new_async(i2c: I2C, address: Address<AdPin>) -> Self
        where
            I2C: mode::asynch::ModeBus,
        {
            Self::in_any_mode(i2c, address)
        }
    }

    impl<I2C, M> Is31fl3196a<I2C, M> {
        const fn in_any_mode(i2c: I2C, address: Address<AdPin>) -> Self {
            let link = Link::new(i2c, address.get(), Transport::SINGLE_REGISTER);
            Self {
                link,
                image: Image::ZERO,
                new_current: None,
                repair: Repair::NONE,
                colors: Colors::PLAIN,
                initialized: false,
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
    impl<I2C, M> Is31fl3196a<I2C, M> {
        /// Sets the brightness of one channel, from 0 (dark) to 255. A breath peaks there.
        ///
        /// This is the plain PWM value of that pin: no colour order, gamma or white balance applies.
        pub fn set(&mut self, channel: Channel, brightness: u8) {
            self.set_latched(slot::PWM + channel as usize, brightness);
        }

        /// The brightness that one channel was set to.
        pub fn get(&self, channel: Channel) -> u8 {
            self.image.get(slot::PWM + channel as usize)
        }

        /// [Sets](Self::set) the brightness of every channel.
        pub fn fill(&mut self, brightness: u8) {
            Channel::ALL.iter().for_each(|&channel| self.set(channel, brightness));
        }

        /// Sets the red, green and blue of a group, through the [gamma](Self::set_gamma), the
        /// [white balance](Self::set_white_balance) and its [colour order](Self::set_color_order). A
        /// breath peaks there.
        pub fn set_color(&mut self, group: Group, color: impl Into<[u8; 3]>) {
            let mut color = color.into();
            self.colors.correct(&mut color);
            for (&channel, &brightness) in self.colors.channels(group).iter().zip(&color) {
                self.set(channel, brightness);
            }
        }

        /// The red, green and blue that a group was set to, after gamma and white balance.
        pub fn color(&self, group: Group) -> [u8; 3] {
            self.colors.channels(group).map(|channel| self.get(channel))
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

        /// Says which colour is on each of a group's channels, lowest first. If green is on OUT1 and
        /// red on OUT2, RGB1 is [`ColorOrder::Grb`]. The default is [`ColorOrder::Rgb`].
        ///
        /// It acts on the colours and the [patterns](Self::set_pattern) that are set from now on.
        /// The setting outlasts `init`.
        pub fn set_color_order(&mut self, group: Group, order: ColorOrder) {
            self.colors.set_order(group, order);
        }

        /// Passes every value that [`set_color`](Self::set_color) is given from now on through
        /// `curve`, such as [`gamma::correct`](crate::gamma::correct). The setting outlasts `init`.
        ///
        /// It shapes the peak of a breath. The chip makes the ramps itself.
        pub fn set_gamma(&mut self, curve: Option<fn(u8) -> u8>) {
            self.colors.set_gamma(curve);
        }

        /// Scales red, green and blue, after gamma, each by its `scale / 255`. Lower the primaries
        /// that tint your board's white.
        ///
        /// It acts on what [`set_color`](Self::set_color) is given from now on, in both groups. The
        /// setting outlasts `init`.
        pub fn set_white_balance(&mut self, scales: [u8; 3]) {
            self.colors.set_white_balance(scales);
        }

        /// Sets a register that takes effect with the data latch.
        fn set_latched(&mut self, slot: usize, value: u8) {
            const { assert!(slot::LATCHED.end <= slot::DATA_LATCH) };
            if self.image.set(slot, value) {
                self.image.marks.insert(slot::DATA_LATCH);
            }
        }
    }
}

#[path = "io"]
mod blocking {
    use crate::{mode::blocking as mode, registers::blocking::raise_sdb};
    mod flush;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::{mode::asynch as mode, registers::asynch::raise_sdb};
    mod flush;
    mod init;
}

/// # Breathing
impl<I2C, M> Is31fl3196a<I2C, M> {
    /// Gives a group its pattern. If the group is breathing and the pattern is new, the next flush
    /// starts both groups' patterns again. The exception is a change of nothing but
    /// [`Ramping::HoldAtPeak`] to [`Ramping::HoldDark`]: the group then fades out from its peak.
    pub fn set_pattern(&mut self, group: Group, pattern: Pattern) {
        let mut is_new = self.image.set(slot::SHAPE + group as usize, pattern.shape());
        let times = pattern.delay.iter().zip(&pattern.off);
        for (&channel, (delay, off)) in self.colors.channels(group).iter().zip(times) {
            is_new |= self.image.set(slot::DELAY + channel as usize, delay.code());
            is_new |= self.image.set(slot::OFF_TIME + channel as usize, off.code());
        }
        let fields = field::RAMP | field::HOLD_DARK;
        let before = self.image.get(slot::RAMPING) >> group as u8 & fields;
        let ramping = match pattern.ramping {
            Ramping::Disabled => 0,
            Ramping::HoldAtPeak => field::RAMP,
            Ramping::HoldDark => fields,
        };
        self.image.set_bits(slot::RAMPING, fields << group as u8, ramping << group as u8);
        is_new |= ramping != before && (before, ramping) != (field::RAMP, fields);
        if is_new && self.is_breathing(group) {
            self.restart_breathing();
        }
    }

    /// Whether a group's breathing was started and not stopped. A ramp that has ended still counts.
    pub fn is_breathing(&self, group: Group) -> bool {
        self.image.get(slot::MODE) & field::ONE_SHOT << group as u8 != 0
    }

    /// Makes the CLK/V_BM pin mark the breaths of one channel, or with `None` makes it the cascade
    /// clock again.
    ///
    /// The pin falls at the end of each rise, and rises at the end of each fall. It is push-pull at
    /// the chip's supply, so connect it to a microcontroller through 10 kΩ.
    ///
    /// # Errors
    /// [`ValueError::MarkOnSlave`].
    pub fn set_mark(&mut self, channel: Option<Channel>) -> Result<(), ValueError> {
        if channel.is_some() && self.is_slave() {
            return Err(ValueError::MarkOnSlave);
        }
        self.image.set(slot::MARK, channel.map_or(0, |channel| field::MARK | channel as u8));
        Ok(())
    }

    fn has_mark(&self) -> bool {
        self.image.get(slot::MARK) != 0
    }

    /// Makes the next flush start or stop a group's pattern.
    fn stage_breathing(&mut self, group: Group, breathing: bool) {
        let bit = field::ONE_SHOT << group as u8;
        self.image.set_bits(slot::MODE, bit, if breathing { bit } else { 0 });
        if breathing {
            self.restart_breathing();
        }
    }

    /// Marks the time latch, if a group should be breathing.
    fn restart_breathing(&mut self) {
        // It loads the times and starts the groups, so it follows every other register.
        const { assert!(slot::TIME_LATCH + 1 == slot::COUNT) };
        if Group::ALL.iter().any(|&group| self.is_breathing(group)) {
            self.image.marks.insert(slot::TIME_LATCH);
        }
    }
}

impl<I2C: I2c> Is31fl3196a<I2C, Async> {
    /// Changes colour between two breaths: [`stage`](Self::stage)s what was set, waits until the
    /// `mark` pin rises at the end of a fall, and latches.
    ///
    /// It waits for ever if the marked channel does not breathe, or never falls.
    ///
    /// # Errors
    /// [`ValueError::NoMark`] without [`set_mark`](Self::set_mark); [`Error::Pin`]; or as
    /// [`flush`](Self::flush). After an error or cancellation, call it again, or flush to latch at
    /// once.
    pub async fn flush_at_mark<P: Wait>(
        &mut self,
        mark: &mut P,
    ) -> Result<(), Error<I2C::Error, P::Error>> {
        self.require_init().map_err(Error::with_pin)?;
        if !self.has_mark() {
            return Err(ValueError::NoMark.into());
        }
        self.stage().await.map_err(Error::with_pin)?;
        mark.wait_for_rising_edge().await.map_err(Error::Pin)?;
        self.flush().await.map_err(Error::with_pin)
    }
}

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
        self.link.release()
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
    ///
    /// A flush lowers the current before it shows new colours, and raises it after, so that nothing
    /// flashes.
    pub fn set_current(&mut self, current: Current) {
        if self.new_current.is_some() || current as u8 != self.current_code() {
            self.new_current = Some(current);
        }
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
        self.link.needs_recovery()
            || self.repair.is_under_way()
            || self.new_current.is_some()
            || !self.image.marks.is_empty()
    }

    /// Has the next flush send the colours and the settings again.
    ///
    /// Call it every few seconds against noise on the bus, or a HAL that hides errors. A breath
    /// goes on undisturbed. If the chip has lost its power unseen, steady colours come back, and a
    /// group that should breathe stays dark until [`restore`](Self::restore): the one write that
    /// starts a lost breath would also restart a running one.
    pub fn refresh(&mut self) {
        // A chip that leaves shutdown in one-shot mode waits for the time latch. So one that has lost
        // its power does not breathe with its blank times.
        const { assert!(slot::MODE < slot::RUN) };
        if self.repair.is_under_way() {
            // As marks, these would hold up the program's changes on a bad bus.
            self.repair.doubt_everything();
        } else {
            self.image.marks.insert_bits(0, slot::STEADY);
        }
    }

    /// Whether the chip is in software [`shutdown`](Self::shutdown), or not yet initialized.
    pub fn is_shut_down(&self) -> bool {
        !self.initialized || self.image.get(slot::RUN) == 0
    }

    fn current_code(&self) -> u8 {
        (self.image.get(slot::DRIVE) & field::CURRENT) >> field::CURRENT_SHIFT
    }

    fn store_current(&mut self, current: Current) {
        self.image.set_bits(slot::DRIVE, field::CURRENT, (current as u8) << field::CURRENT_SHIFT);
    }

    /// Puts a new current into the image, unless it is a higher one and a colour waits for its latch.
    /// So the image's current is never too high for the colours on either side of that latch.
    fn admit_new_current(&mut self) {
        const { assert!(slot::DRIVE < slot::DATA_LATCH) };
        if let Some(current) = self.new_current
            && (current.milliamps() <= Current::milliamps_of(self.current_code())
                || !self.image.marks.contains(slot::DATA_LATCH))
        {
            self.new_current = None;
            self.store_current(current);
            self.image.marks.insert(slot::DRIVE);
        }
    }

    fn store_clock_role(&mut self, role: ClockRole) {
        self.image.set_bits(slot::DRIVE, field::SLAVE, field::SLAVE * role as u8);
    }

    fn is_slave(&self) -> bool {
        self.image.get(slot::DRIVE) & field::SLAVE != 0
    }

    /// Makes the image that of a dark chip running with `config`, with marks where that differs
    /// from one that was just reset.
    fn start_over(&mut self, config: Config) {
        (self.image, self.new_current, self.repair) = (Image::ZERO, None, Repair::NONE);
        self.image.store(slot::ON_OFF, field::ALL_ON);
        self.store_current(config.current);
        self.store_clock_role(config.clock_role);
        self.set_audio(config.audio);
        self.image.set(slot::RUN, 1);
    }

    /// Forgets all that the chip was known to hold.
    #[inline(never)] // It saves 190 bytes at `opt-level = 3`.
    fn stage_restore(&mut self) {
        self.link.take_contents();
        self.repair = Repair::NONE;
        self.image.marks.insert_bits(0, slot::STEADY);
        self.restart_breathing();
    }

    fn require_init<E>(&self) -> Result<(), Error<E>> {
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
