//! LED current, from the resistor that sets it.

use core::{marker::PhantomData, num::NonZeroU32};

use super::{
    chip::{Pinout, Shape},
    frame::Frame,
};
use crate::{ValueError, storage::Array};

/// Global current and PWM each count in 256ths.
const FULL_SCALE: u64 = 256;

/// The resistor on the RSET (or ISET) pin of the chip `C`, and the currents that follow from it.
///
/// The results are the datasheets' formulas, rounded up to a µA. Real chips differ by up to 9.5%.
/// On a [scaling chip](crate::scaling) they are for a scaling of 255, with every row scanned.
/// The IS31FL3731 has no global current: give its panel's, or 255 for a driver alone. Its peak does
/// not depend on that.
///
/// ```
/// use is31fl::is31fl3723::{ExternalResistor, Frame};
///
/// const RESISTOR: ExternalResistor = ExternalResistor::ohms::<20_000>();
/// let mut white = Frame::new();
/// white.fill(255);
/// assert_eq!(RESISTOR.frame_microamps(&white, 255) / 1000, 627);
/// assert_eq!(RESISTOR.global_current_for_frame(&white, 400_000), 162);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ExternalResistor<C> {
    ohms: NonZeroU32,
    chip: PhantomData<C>,
}

impl<C: Pinout> ExternalResistor<C> {
    /// A resistor of `OHMS`. 0 fails the build.
    pub const fn ohms<const OHMS: u32>() -> Self {
        const {
            match Self::new(OHMS) {
                Ok(resistor) => resistor,
                Err(_) => panic!("the external resistor must be above 0 ohms"),
            }
        }
    }

    /// A resistor of `ohms`.
    ///
    /// # Errors
    /// [`ValueError::ZeroResistance`].
    pub const fn new(ohms: u32) -> Result<Self, ValueError> {
        match NonZeroU32::new(ohms) {
            Some(ohms) => Ok(Self { ohms, chip: PhantomData }),
            None => Err(ValueError::ZeroResistance),
        }
    }

    /// The current of one CS pin while its LED is lit, which the LED must be rated for.
    pub fn peak_microamps(self, global_current: u8) -> u32 {
        // The IS31FL3740 joins the sources of two grid columns in each pin.
        let sources = u64::from(C::COLUMN_BITS.count_ones() / u32::from(C::CS_COUNT)).max(1);
        let steps = if C::Kind::HAS_GLOBAL_CURRENT { global_current.into() } else { FULL_SCALE };
        self.microamps(C::Kind::MICROVOLTS * sources * steps, FULL_SCALE)
    }

    /// The average current of one LED at `brightness`.
    pub fn led_microamps(self, brightness: u8, global_current: u8) -> u32 {
        self.load_microamps(u32::from(brightness) * C::CELLS.len() as u32, global_current)
    }

    /// The average current of all LEDs together, with every one switched on and showing `frame`.
    pub fn frame_microamps(self, frame: &Frame<C, C::Kind>, global_current: u8) -> u32 {
        self.load_microamps(load_of(frame), global_current)
    }

    /// The highest global current at which [`peak_microamps`](Self::peak_microamps) is at most
    /// `microamps`.
    pub fn global_current_for_peak(self, microamps: u32) -> u8 {
        highest(|global_current| self.peak_microamps(global_current) <= microamps)
    }

    /// The highest global current at which [`frame_microamps`](Self::frame_microamps) is at most
    /// `microamps`.
    pub fn global_current_for_frame(self, frame: &Frame<C, C::Kind>, microamps: u32) -> u8 {
        let load = load_of(frame);
        highest(|global_current| self.load_microamps(load, global_current) <= microamps)
    }

    /// The highest product of a sum of PWM bytes and a global current that stays within `milliamps`.
    #[inline(always)] // With constant arguments, this spares a 64-bit division of 1,300 bytes.
    pub(crate) fn capacity(self, milliamps: u32) -> u32 {
        let millivolts = u64::from(milliamps.saturating_mul(self.ohms.get()));
        let capacity = millivolts * FULL_SCALE * FULL_SCALE * C::Kind::DUTY.1
            / (C::Kind::MICROVOLTS.div_ceil(1000) * C::Kind::DUTY.0);
        capacity.min(u32::MAX.into()) as u32
    }

    fn load_microamps(self, load: u32, global_current: u8) -> u32 {
        let is_unscaled = !C::Kind::HAS_GLOBAL_CURRENT && global_current == u8::MAX;
        let steps = if is_unscaled { FULL_SCALE } else { global_current.into() };
        let microvolts = C::Kind::MICROVOLTS * C::Kind::DUTY.0 * u64::from(load) * steps;
        self.microamps(microvolts, FULL_SCALE * FULL_SCALE * C::Kind::DUTY.1)
    }

    /// `microvolts / divisor` across the resistor.
    pub(crate) fn microamps(self, microvolts: u64, divisor: u64) -> u32 {
        let ohms = divisor * u64::from(self.ohms.get());
        let rounded_up = (microvolts + (ohms - 1)).checked_div(ohms);
        rounded_up.and_then(|microamps| microamps.try_into().ok()).unwrap_or(u32::MAX)
    }
}

fn load_of<C: Pinout>(frame: &Frame<C, C::Kind>) -> u32 {
    frame.grid.items().iter().map(|&value| u32::from(value)).sum()
}

/// The highest setting that `fits`, given that all lower ones do.
fn highest(fits: impl Fn(u8) -> bool) -> u8 {
    (0..8).rev().fold(0, |found, bit| {
        let higher = found | 1 << bit;
        if fits(higher) { higher } else { found }
    })
}
