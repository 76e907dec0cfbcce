//! The panel, and the methods that change its settings without I/O.

use core::fmt;

use super::{
    Layout, LedKind,
    limit::Limit,
    paint::{Canvas, Shade},
    seats::{Seat, SeatFlags},
    switches::SwitchedOff,
};
use crate::{
    Blocking, Error,
    drivers::paged::Kind,
    matrix::{
        AnyMatrix, Driver, Pinout,
        pinout::AutoBreath,
        seam::{Change, Condition, PanelDriver},
    },
};

/// `CHIPS` chips of type `C`, whose [`Mono`](super::Mono) or [`Rgb`](super::Rgb) LEDs (`K`) act as one
/// display.
///
/// As on a [`Driver`], `set_*` and `fill` do no I/O, and a flush sends the difference. The picture
/// is compared only then, so clearing it and drawing the same again sends nothing.
///
/// `S` is the chips' [kind](Pinout::Kind). A [scaling chip](crate::scaling)'s module has an alias
/// that fills it in.
///
/// With the feature `embedded-graphics` it is a `DrawTarget` of `Gray8` or `Rgb888`. With
/// `smart-leds` an RGB panel is a `SmartLedsWrite` or `SmartLedsWriteAsync`.
///
/// # Errors and cancellation
/// A chip that fails does not stop the others. The call goes on, and then returns [`Error::Chip`]
/// for the first that failed; [`failed_chips`](Self::failed_chips) lists them all. After an error
/// or cancellation, the next successful `flush` finishes the job, unless the method says otherwise.
/// That includes restoring a chip that did not acknowledge its address.
#[repr(C)] // Small offsets make short instructions.
pub struct Panel<C, I2C, K: 'static, const CHIPS: usize, M = Blocking, S: Kind = AutoBreath> {
    pub(super) flags: Flags,
    /// The chip that the next slice begins with.
    pub(super) turn: u8,
    pub(super) global_current: u8,
    pub(super) white_balance: [u8; 3],
    // The layout is taken apart, since it has padding.
    width: u16,
    pub(super) seats: [Seat<S::Load>; CHIPS],
    pub(super) table: &'static [K],
    pub(super) limit: Option<Limit<Self, Driver<C, I2C, M, S>>>,
    pub(super) shade: Option<Shade<Self, K>>,
    pub(super) gamma: Option<fn(u8) -> u8>,
    pub(super) canvas: Canvas<S::Cells, CHIPS>,
    pub(super) drivers: [Driver<C, I2C, M, S>; CHIPS],
    pub(super) switched_off: [SwitchedOff<S>; CHIPS],
}

type SeatOf<C> = Seat<<<C as Pinout>::Kind as Kind>::Load>;
type ChipMut<'a, C, I2C, M> = (&'a mut SeatOf<C>, &'a mut Driver<C, I2C, M, <C as Pinout>::Kind>);

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    pub(super) struct Flags: u8 {
        const INITIALIZED = 1 << 0;
        /// LEDs with fewer channels are among the RGB ones.
        const MIXED = 1 << 1;
        /// Something may be left to send. Without this, a flush looks at nothing else.
        const BUSY = 1 << 2;
        /// Something other than the picture has changed since the last plan.
        const STALE = 1 << 3;
        /// The last plan needs another after it.
        const UNFINISHED = 1 << 4;
        /// A call has begun and not ended. Between calls, that means its future was dropped.
        const IN_CALL = 1 << 5;
        /// The last slice had no room to try the failed chips again.
        const RETRY_DUE = 1 << 6;
        /// A chip may have failed, or be refreshing. Without this, the chips are not asked.
        const AILING = 1 << 7;

        const CHANGED = Self::BUSY.bits() | Self::STALE.bits();
    }
}

impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// A panel of blocking or async drivers. It does not touch the bus: call [`init`](Self::init)
    /// next.
    #[inline(always)] // The drivers are then built in place, with no `memcpy`.
    pub const fn new(
        drivers: [Driver<C, I2C, M, C::Kind>; CHIPS],
        layout: Layout<C, K, CHIPS>,
    ) -> Self {
        let (table, width, is_mixed) = layout.into_parts();
        Self {
            flags: if is_mixed { Flags::BUSY.union(Flags::MIXED) } else { Flags::BUSY },
            turn: 0,
            global_current: 0,
            white_balance: [u8::MAX; 3],
            width,
            seats: [Seat::NEW; CHIPS],
            table,
            limit: None,
            shade: if is_mixed { Some(Self::shade) } else { None },
            gamma: None,
            canvas: Canvas::DARK,
            drivers,
            switched_off: [SwitchedOff::NONE; CHIPS],
        }
    }

    /// Gives the drivers back, and leaves the chips as they are.
    pub fn release(self) -> [Driver<C, I2C, M, C::Kind>; CHIPS] {
        self.drivers
    }

    /// The drivers, to see what each chip was given.
    pub fn drivers(&self) -> &[Driver<C, I2C, M, C::Kind>; CHIPS] {
        &self.drivers
    }

    /// The drivers, for what concerns one chip: interrupts, pins and resistors.
    ///
    /// The next flush overwrites their pictures and global currents. The power limit does not
    /// cover what they send by themselves.
    pub fn drivers_mut(&mut self) -> &mut [Driver<C, I2C, M, C::Kind>; CHIPS] {
        self.flags.insert(Flags::CHANGED);
        self.touch_every_chip();
        &mut self.drivers
    }

    /// Its layout.
    pub const fn layout(&self) -> Layout<C, K, CHIPS> {
        Layout::from_parts(self.table, self.width, self.flags.contains(Flags::MIXED))
    }

    /// Whether an `init` has run to its end, even if some chips failed.
    pub fn is_initialized(&self) -> bool {
        self.flags.contains(Flags::INITIALIZED)
    }

    /// Sets the brightness of the whole panel: every LED's current is scaled by
    /// `global_current / 256`. A power limit may lower it.
    ///
    /// The IS31FL3731 has no global current, so there the PWM values are scaled, and rounded up.
    /// After `init` it is 255, which changes none.
    #[doc(alias = "set_brightness")]
    pub fn set_global_current(&mut self, global_current: u8) {
        if global_current != self.global_current {
            self.global_current = global_current;
            self.flags.insert(Flags::CHANGED);
        }
    }

    /// The global current that was set.
    pub fn global_current(&self) -> u8 {
        self.global_current
    }

    /// The global current that the last flush or slice chose: what was set, or less under a power
    /// limit. Every setting from here up looks the same, so start a fade here.
    pub fn effective_global_current(&self) -> u8 {
        self.live_drivers().next().map_or(self.global_current, PanelDriver::current)
    }

    /// Has the next flush, or run of slices, send every chip its picture and settings again, as
    /// [`Driver::refresh`] does. Slices take one row of one chip with each picture.
    pub fn refresh(&mut self) {
        self.drivers.iter_mut().for_each(|driver| driver.stage(Change::Refresh));
        self.flags.insert(Flags::CHANGED);
    }

    /// Whether the panel holds changes that a chip may not have yet.
    pub fn needs_flush(&self) -> bool {
        if !self.flags.contains(Flags::BUSY) {
            return false;
        }
        let has_another_current = || {
            let due = self.settled_current();
            self.live_drivers().any(|driver| driver.current() != due)
        };
        self.has_work(|_, driver| is_ailing(driver) || driver.is(Condition::Pending))
            || self.flags.contains(Flags::STALE) && has_another_current()
    }

    /// Like `needs_flush`, and quicker, given that the plan is not stale.
    pub(super) fn is_busy(&self) -> bool {
        let may_ail = self.flags.contains(Flags::AILING);
        self.has_work(|seat, driver| seat.is(SeatFlags::PENDING) || may_ail && is_ailing(driver))
    }

    #[inline(always)]
    fn has_work(&self, has_more: impl Fn(&SeatOf<C>, &Driver<C, I2C, M, C::Kind>) -> bool) -> bool {
        self.flags.contains(Flags::UNFINISHED)
            || self.chips().enumerate().any(|(chip, (seat, driver))| {
                !seat.is(SeatFlags::ABSENT)
                    && (has_more(seat, driver)
                        || seat.is(SeatFlags::MUST_SHUT_DOWN)
                        || seat.is(SeatFlags::DRAWN) && !self.canvas.is_on(chip, driver))
            })
    }

    pub(super) fn ask_every_chip(&mut self) {
        self.seats.iter_mut().for_each(|seat| seat.flags.insert(SeatFlags::PENDING));
    }

    pub(super) fn chips(&self) -> impl Iterator<Item = (&SeatOf<C>, &Driver<C, I2C, M, C::Kind>)> {
        self.seats.iter().zip(&self.drivers)
    }

    pub(super) fn chip_mut(&mut self, chip: usize) -> Option<ChipMut<'_, C, I2C, M>> {
        self.seats.get_mut(chip).zip(self.drivers.get_mut(chip))
    }

    pub(super) fn present_drivers(
        &mut self,
    ) -> impl Iterator<Item = (usize, &mut Driver<C, I2C, M, C::Kind>)> {
        let seats = &self.seats;
        let is_present =
            |chip| seats.get(chip).is_some_and(|seat: &SeatOf<C>| !seat.is(SeatFlags::ABSENT));
        self.drivers.iter_mut().enumerate().filter(move |(chip, _)| is_present(*chip))
    }

    pub(super) fn live_drivers(&self) -> impl Iterator<Item = &Driver<C, I2C, M, C::Kind>> {
        self.chips().filter_map(|(seat, driver)| seat.is_live(driver).then_some(driver))
    }

    pub(super) fn require_init<E>(&self) -> Result<(), Error<E>> {
        self.require_hearing()?;
        if self.is_initialized() { Ok(()) } else { Err(Error::NotInitialized) }
    }

    pub(super) fn require_hearing<E>(&self) -> Result<(), Error<E>> {
        let is_deaf = !Driver::<C, I2C, M, C::Kind>::HEARS_WITHOUT_SDB
            && self.drivers.iter().any(|driver| driver.is(Condition::Deaf));
        if is_deaf { Err(Error::HardwareShutdown) } else { Ok(()) }
    }
}

fn is_ailing(driver: &impl PanelDriver) -> bool {
    driver.is(Condition::Failed) || driver.is(Condition::Untidy)
}

impl<C: AnyMatrix, I2C, K, const CHIPS: usize, M> fmt::Debug
    for Panel<C, I2C, K, CHIPS, M, C::Kind>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Panel").field("drivers", &self.drivers).finish_non_exhaustive()
    }
}
