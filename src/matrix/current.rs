//! LED current, from the resistor that sets it.

use core::{marker::PhantomData, num::NonZeroU32};

use super::{Frame, MatrixChip};
use crate::ValueError;

/// The datasheets' 840 V, which a source's full current is this over the resistor, in µV.
const SOURCE_MICROVOLTS: u64 = 840_000_000;
/// Global current and PWM each count in 256ths.
const FULL_SCALE: u64 = 256;
/// A row is lit for 1/12.75 of the time, which is 4/51.
const DUTY: (u64, u64) = (4, 51);

/// The resistor on the RSET (or ISET) pin of the chip `C`, and the currents that follow from it.
///
/// The results are the datasheets' formulas, rounded up to a µA. Real chips differ by up to 9.5%.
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

impl<C: MatrixChip> ExternalResistor<C> {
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
        let sources = u64::from(C::COLUMN_BITS.count_ones() / u32::from(C::CS_PINS));
        self.microamps(SOURCE_MICROVOLTS * sources * u64::from(global_current), FULL_SCALE)
    }

    /// The average current of one LED at `brightness`.
    pub fn led_microamps(self, brightness: u8, global_current: u8) -> u32 {
        self.load_microamps(u32::from(brightness) * C::CELLS.len() as u32, global_current)
    }

    /// The average current of all LEDs together, with every one switched on and showing `frame`.
    pub fn frame_microamps(self, frame: &Frame<C>, global_current: u8) -> u32 {
        self.load_microamps(load_of(frame), global_current)
    }

    /// The highest global current at which [`peak_microamps`](Self::peak_microamps) is at most
    /// `microamps`.
    pub fn global_current_for_peak(self, microamps: u32) -> u8 {
        highest(|global_current| self.peak_microamps(global_current) <= microamps)
    }

    /// The highest global current at which [`frame_microamps`](Self::frame_microamps) is at most
    /// `microamps`.
    pub fn global_current_for_frame(self, frame: &Frame<C>, microamps: u32) -> u8 {
        let load = load_of(frame);
        highest(|global_current| self.load_microamps(load, global_current) <= microamps)
    }

    /// The highest product of a sum of PWM bytes and a global current that stays within `milliamps`.
    pub(crate) fn capacity(self, milliamps: u32) -> u32 {
        let millivolts = u64::from(milliamps.saturating_mul(self.ohms.get()));
        (millivolts * FULL_SCALE * FULL_SCALE * DUTY.1 / (SOURCE_MICROVOLTS / 1000 * DUTY.0)) as u32
    }

    fn load_microamps(self, load: u32, global_current: u8) -> u32 {
        let microvolts = SOURCE_MICROVOLTS * DUTY.0 * u64::from(load) * u64::from(global_current);
        self.microamps(microvolts, FULL_SCALE * FULL_SCALE * DUTY.1)
    }

    /// `microvolts / divisor` across the resistor.
    fn microamps(self, microvolts: u64, divisor: u64) -> u32 {
        let ohms = divisor * u64::from(self.ohms.get());
        let rounded_up = (microvolts + (ohms - 1)).checked_div(ohms);
        rounded_up.and_then(|microamps| microamps.try_into().ok()).unwrap_or(u32::MAX)
    }
}

fn load_of<C>(frame: &Frame<C>) -> u32 {
    frame.grid.iter().map(|&value| u32::from(value)).sum()
}

/// The highest setting that `fits`, given that all lower ones do.
fn highest(fits: impl Fn(u8) -> bool) -> u8 {
    (0..8).rev().fold(0, |found, bit| {
        let higher = found | 1 << bit;
        if fits(higher) { higher } else { found }
    })
}
