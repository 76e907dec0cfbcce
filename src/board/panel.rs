//! The panel, and the methods that change its picture and settings without I/O.

use core::fmt;

use super::{
    Layout, LedKind,
    failures::ChipSet,
    layout::ChannelValues,
    limit::{Draw, Limit},
};
use crate::{
    Blocking, Error, ValueError,
    matrix::{Driver, Frame, Led, LedMode, MatrixChip, Pattern, PatternSlot, Timebase},
};

/// `CHIPS` chips of type `C`, whose [`Mono`](super::Mono) or [`Rgb`](super::Rgb) LEDs (`K`) act as one
/// display.
///
/// As on a [`Driver`], `set_*` and `fill` do no I/O, and a flush sends the difference. The picture
/// is compared only then, so clearing it and drawing the same again sends nothing.
///
/// With the feature `embedded-graphics` it is a `DrawTarget` of `Gray8` or `Rgb888`. With
/// `smart-leds` an RGB panel is a `SmartLedsWrite` or `SmartLedsWriteAsync`.
///
/// # Errors and cancellation
/// A chip that fails does not stop the others. The call goes on, and then returns [`Error::Chip`]
/// for the first that failed; [`failed_chips`](Self::failed_chips) lists them all. After an error
/// or cancellation, the next successful `flush` finishes the job, unless the method says otherwise.
/// A chip that lost power needs [`restore`](Self::restore).
pub struct Panel<C, I2C, K: 'static, const CHIPS: usize, M = Blocking> {
    pub(super) drivers: [Driver<C, I2C, M>; CHIPS],
    /// What is being drawn. A flush hands it to the drivers.
    pub(super) frames: [Frame<C>; CHIPS],
    pub(super) layout: Layout<C, K, CHIPS>,
    pub(super) limit: Option<Limit<Self>>,
    pub(super) draws: [Draw; CHIPS],
    /// The chips whose last transfer failed.
    pub(super) failed: ChipSet,
    /// The chip that the next slice begins with.
    pub(super) turn: u8,
    pub(super) global_current: u8,
    pub(super) initialized: bool,
    gamma: Option<fn(u8) -> u8>,
}

impl<C: MatrixChip, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M> {
    /// A panel of blocking or async drivers. It does not touch the bus: call [`init`](Self::init)
    /// next.
    pub const fn new(drivers: [Driver<C, I2C, M>; CHIPS], layout: Layout<C, K, CHIPS>) -> Self {
        Self {
            drivers,
            frames: [Frame::new(); CHIPS],
            layout,
            limit: None,
            draws: [Draw::NONE; CHIPS],
            failed: ChipSet::EMPTY,
            turn: 0,
            global_current: 0,
            initialized: false,
            gamma: None,
        }
    }

    /// Gives the drivers back, and leaves the chips as they are.
    pub fn release(self) -> [Driver<C, I2C, M>; CHIPS] {
        self.drivers
    }

    /// The drivers, to see what each chip was given.
    pub fn drivers(&self) -> &[Driver<C, I2C, M>; CHIPS] {
        &self.drivers
    }

    /// The drivers, for what concerns one chip: interrupts, pins and resistors.
    ///
    /// Every flush overwrites their pictures and global currents. The power limit does not cover
    /// what they send by themselves.
    pub fn drivers_mut(&mut self) -> &mut [Driver<C, I2C, M>; CHIPS] {
        &mut self.drivers
    }

    /// Its layout.
    pub const fn layout(&self) -> Layout<C, K, CHIPS> {
        self.layout
    }

    /// Whether an `init` has run to its end, even if some chips failed.
    pub fn is_initialized(&self) -> bool {
        self.initialized
    }

    /// The chips whose last transfer failed.
    pub fn failed_chips(&self) -> impl Iterator<Item = u8> + Clone + use<C, I2C, K, CHIPS, M> {
        let failed = self.failed;
        (0..CHIPS as u8).filter(move |&chip| failed.contains(chip.into()))
    }

    /// Sets the colour of the LED at `index` in the layout.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set(&mut self, index: usize, color: impl Into<K::Color>) -> Result<(), ValueError> {
        self.paint(self.layout.channels(index)?, color.into());
        Ok(())
    }

    /// The colour that one LED was set to, after gamma.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn get(&self, index: usize) -> Result<K::Color, ValueError> {
        let mut color = K::Color::default();
        for ((chip, led), value) in self.layout.channels(index)?.zip(color.values()) {
            *value = self.frames.get(usize::from(chip)).map_or(0, |frame| frame.get(led));
        }
        Ok(color)
    }

    /// Sets the LEDs in the layout's order, until they or the `colors` run out.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item: Into<K::Color>>) {
        for (channels, color) in self.layout.leds().zip(colors) {
            self.paint(channels, color.into());
        }
    }

    /// Sets the colour of every LED.
    pub fn fill(&mut self, color: impl Into<K::Color>) {
        self.set_colors(core::iter::repeat(color.into()));
    }

    /// Passes every value that is set from now on through `curve`, such as
    /// [`gamma::correct`](crate::gamma::correct). The setting outlasts `init`.
    pub const fn set_gamma(&mut self, curve: Option<fn(u8) -> u8>) {
        self.gamma = curve;
    }

    /// Sets the brightness of the whole panel: every LED's current is scaled by
    /// `global_current / 256`. A power limit may lower it.
    #[doc(alias = "set_brightness")]
    pub fn set_global_current(&mut self, global_current: u8) {
        self.global_current = global_current;
    }

    /// The global current that was set.
    pub fn global_current(&self) -> u8 {
        self.global_current
    }

    /// Gives every chip a pattern, as [`Driver::set_pattern`] does.
    ///
    /// # Errors
    /// [`ValueError::ZeroOffTimeAt26kHz`].
    pub fn set_pattern(&mut self, slot: PatternSlot, pattern: Pattern) -> Result<(), ValueError> {
        self.drivers.iter_mut().try_for_each(|driver| driver.set_pattern(slot, pattern))
    }

    /// The step of the chips' breath times.
    pub fn timebase(&self) -> Timebase {
        self.drivers.first().map_or(Timebase::DEFAULT, Driver::timebase)
    }

    /// Chooses what decides the brightness of all channels of one LED.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_mode(&mut self, index: usize, mode: LedMode) -> Result<(), ValueError> {
        self.set_channel_modes(index, [mode; 3])
    }

    /// Whether the panel holds changes that a chip may not have yet.
    pub fn needs_flush(&self) -> bool {
        // The marks go first: they are cheap to look at, and the limit's sums are not.
        self.drivers.iter().any(Driver::needs_flush) || {
            let global_current = self.allowed_current(false).min(self.global_current);
            self.drivers.iter().zip(&self.frames).any(|(driver, frame)| {
                driver.pwm() != frame.grid || driver.global_current() != global_current
            })
        }
    }

    fn set_channel_modes(&mut self, index: usize, modes: [LedMode; 3]) -> Result<(), ValueError> {
        for ((chip, led), mode) in self.layout.channels(index)?.zip(modes) {
            if let Some(driver) = self.drivers.get_mut(usize::from(chip)) {
                driver.set_mode(led, mode);
            }
        }
        Ok(())
    }

    fn paint(&mut self, channels: impl Iterator<Item = (u8, Led<C>)>, mut color: K::Color) {
        for ((chip, led), &mut value) in channels.zip(color.values()) {
            if let Some(frame) = self.frames.get_mut(usize::from(chip)) {
                frame.set(led, self.gamma.map_or(value, |curve| curve(value)));
            }
        }
    }

    pub(super) fn require_init<E>(&self) -> Result<(), Error<E>> {
        if self.initialized { Ok(()) } else { Err(Error::NotInitialized) }
    }
}

impl<C: MatrixChip, I2C, const CHIPS: usize, M> Panel<C, I2C, super::Rgb, CHIPS, M> {
    /// Chooses a mode for each of one LED's red, green and blue, so that it can breathe in colour.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_rgb_modes(&mut self, index: usize, modes: [LedMode; 3]) -> Result<(), ValueError> {
        self.set_channel_modes(index, modes)
    }
}

impl<C: MatrixChip, I2C, K, const CHIPS: usize, M> fmt::Debug for Panel<C, I2C, K, CHIPS, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Panel").field("drivers", &self.drivers).finish_non_exhaustive()
    }
}
