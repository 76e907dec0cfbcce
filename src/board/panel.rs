//! The panel: how one is made, and whether it has anything to send.

use core::fmt;

use super::{
    canvas::Canvas,
    chips::{Chips, DriverOf, Presence, Record, RecordOf, is_recovering},
    layout::{Layout, LedKind, Rotation},
    limit::Limit,
    paint::Painter,
    switches::SavedScalings,
};
use crate::{
    drivers::paged::{AnyMatrix, Driver, kind::Kind},
    error::Error,
    mode::Blocking,
    values::chip::AutoBreath,
};

/// `CHIPS` chips of type `C`, whose [`Mono`](super::Mono) or [`Rgb`](super::Rgb) LEDs (`K`) act as one
/// display.
///
/// ```
/// use is31fl::board::{Cs, Layout, Rgb, Sw};
/// use is31fl::is31fl3737::{Address, Chip, Config, Is31fl3737, Panel};
/// # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
///
/// const KEYS: Layout<Chip, Rgb, 1> = is31fl::layout![Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1))];
///
/// let mut keys = Panel::new([Is31fl3737::new(i2c, Address::default())], KEYS);
/// keys.init(Config::default(), &mut delay)?;
/// keys.set(0, [255, 80, 0])?;
/// keys.flush()?;
/// # Ok(()) }
/// ```
///
/// The manual's [page on boards](crate::manual::boards) shows what else a panel can do.
///
/// As on a [`Driver`], `set_*` and `fill` do no I/O, and a flush sends the difference. The picture
/// is compared only then, so clearing it and drawing the same again sends nothing.
///
/// `S` is the chips' [kind](crate::matrix::Pinout::Kind). Each chip's module has an alias that
/// fills it in.
///
/// With the feature `embedded-graphics` it is a `DrawTarget` of `Gray8` or `Rgb888`. With
/// `smart-leds` an RGB panel is a `SmartLedsWrite` or `SmartLedsWriteAsync`.
///
/// # Errors and cancellation
/// A chip that fails does not stop the others. The call goes on, and then returns [`Error::Chip`]
/// for the first that failed; [`failed_chips`](Self::failed_chips) lists them all. After an error
/// or cancellation, the next successful `flush` finishes the job, unless the method says otherwise.
/// That includes putting right a chip that has lost its power, whatever the error was.
#[repr(C)] // Cortex-M0 reaches small offsets in fewer instructions.
pub struct Panel<C, I2C, K: 'static, const CHIPS: usize, M = Blocking, S: Kind = AutoBreath> {
    pub(super) flags: Flags,
    /// The chip that the next slice begins with.
    pub(super) turn: u8,
    /// The state of a pseudo-random sequence.
    pub(super) dice: u8,
    pub(super) global_current: u8,
    pub(super) rotation: Rotation,
    pub(super) limit: Option<Limit<C, I2C, CHIPS, M, S>>,
    pub(super) layout: Layout<C, K, CHIPS>,
    pub(super) painter: Painter<S, K, CHIPS>,
    pub(super) chips: Chips<C, I2C, CHIPS, M, S>,
    pub(super) saved_scalings: [SavedScalings<S>; CHIPS],
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    pub(super) struct Flags: u8 {
        const INITIALIZED = 1 << 0;
        /// Something may be left to send. Without this, a flush looks at nothing else.
        const BUSY = 1 << 1;
        /// Something other than the picture has changed, or a chip has failed or come back.
        const SETTINGS_CHANGED = 1 << 2;
        /// A chip may need a retry, a repair or a refresh. Without this, the chips are not asked.
        const MAY_BE_RECOVERING = 1 << 3;
        /// The next slice begins by trying the failed chips again.
        const RETRY_DUE = 1 << 4;
        /// A call has begun and not ended. Between calls, that means its future was dropped.
        const IN_CALL = 1 << 5;
    }
}

impl<AnyChip: AnyMatrix, Bus, K: LedKind, const CHIPS: usize, M>
    Panel<AnyChip, Bus, K, CHIPS, M, AnyChip::Kind>
{
    /// A panel of blocking or async drivers. It does not touch the bus: call [`init`](Self::init)
    /// next.
    #[inline(always)] // The panel is then built in place, which spares the 700 bytes of `memcpy`.
    pub const fn new(
        drivers: [Driver<AnyChip, Bus, M, AnyChip::Kind>; CHIPS],
        layout: Layout<AnyChip, K, CHIPS>,
    ) -> Self {
        Self {
            flags: Flags::BUSY,
            turn: 0,
            dice: 0,
            global_current: 0,
            rotation: Rotation::Deg0,
            limit: None,
            painter: Painter::new::<AnyChip>(layout.is_mixed()),
            layout,
            chips: Chips { records: [Record::NEW; CHIPS], canvas: Canvas::DARK, drivers },
            saved_scalings: [SavedScalings::NONE; CHIPS],
        }
    }
}

impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    pub(super) fn note_new_settings(&mut self) {
        self.flags.insert(Flags::BUSY | Flags::SETTINGS_CHANGED);
    }

    pub(super) fn require_init<E>(&self) -> Result<(), Error<E>> {
        self.require_bus_access()?;
        if self.is_initialized() { Ok(()) } else { Err(Error::NotInitialized) }
    }

    pub(super) fn require_bus_access<E>(&self) -> Result<(), Error<E>> {
        self.chips.drivers.iter().try_for_each(Driver::require_bus_access)
    }
}

// What is left to send.
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// It is quicker than `needs_flush`, and holds only straight after a pass.
    pub(super) fn has_work_after_pass(&self) -> bool {
        let may_be_recovering = self.flags.contains(Flags::MAY_BE_RECOVERING);
        self.flags.contains(Flags::SETTINGS_CHANGED)
            || self.has_work(|record, driver| {
                record.is_pending || may_be_recovering && is_recovering(driver)
            })
    }

    /// `has_more` says whether a chip has something to be sent besides what is on the canvas.
    pub(super) fn has_work(
        &self,
        has_more: impl Fn(&RecordOf<C>, &DriverOf<C, I2C, M>) -> bool,
    ) -> bool {
        self.limit.as_ref().is_some_and(|limit| !limit.state.is_last_pass())
            || self.chips.iter().enumerate().any(|(chip, (record, driver))| match record.presence {
                Presence::Absent => false,
                Presence::MustShutDown => true,
                Presence::Present => {
                    has_more(record, driver)
                        || record.is_drawn && !self.chips.canvas.is_on(chip, driver)
                }
            })
    }

    pub(super) fn needs_another_current(&self) -> bool {
        let highest =
            self.limit.as_ref().map_or(u8::MAX, |limit| limit.highest_current(&self.chips));
        let due = highest.min(self.global_current);
        self.chips.ready_drivers().any(|driver| driver.held_current() != due)
    }
}

impl<C: AnyMatrix, I2C, K, const CHIPS: usize, M> fmt::Debug
    for Panel<C, I2C, K, CHIPS, M, C::Kind>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Panel").field("drivers", &self.chips.drivers).finish_non_exhaustive()
    }
}

/// Needs the feature `defmt`.
#[cfg(feature = "defmt")]
impl<C: AnyMatrix, I2C, K, const CHIPS: usize, M> defmt::Format
    for Panel<C, I2C, K, CHIPS, M, C::Kind>
{
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Panel {{ drivers: {}, .. }}", self.chips.drivers.as_slice());
    }
}
