//! What open/short detection found.

use core::{fmt, marker::PhantomData, slice};

use super::{
    chip::{AutoBreath, Pinout, Shape},
    led::Led,
};
use crate::storage::Array;

/// What is wrong with an LED.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum FaultKind {
    /// No current flows: the LED is missing, reversed or badly soldered.
    Open,
    /// Its pins are bridged.
    Short,
}

impl FaultKind {
    pub(crate) const BOTH: [Self; 2] = [Self::Open, Self::Short];

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Short => "short",
        }
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What a test says about one LED.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Health {
    /// It was switched off, or its row was not scanned, so nothing is known.
    Untested,
    /// It was tested, and is neither open nor shorted.
    Good,
    /// It was tested, and has this fault.
    Faulty(FaultKind),
}

/// A faulty LED. It prints as `SW3/CS7 open`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fault<C: Pinout> {
    /// Where it is.
    pub led: Led<C>,
    /// What is wrong with it.
    pub kind: FaultKind,
}

impl<C: Pinout> fmt::Display for Fault<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.led, self.kind)
    }
}

/// The result of [`detect_faults`](crate::matrix::Driver::detect_faults).
///
/// It prints as `SW3/CS7 open, SW9/CS1 short`, or as `no faults`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Faults<C, S: Shape = AutoBreath> {
    /// Set for each LED that was tested. The others are subsets of it.
    pub(crate) tested: S::Flags,
    pub(crate) open: S::Flags,
    pub(crate) short: S::Flags,
    chip: PhantomData<C>,
}

impl<C: Pinout> Faults<C, C::Kind> {
    /// No LED was tested.
    pub(crate) const UNTESTED: Self =
        Self { tested: Array::ZEROS, open: Array::ZEROS, short: Array::ZEROS, chip: PhantomData };

    /// A result in which all of `leds` are good.
    pub(crate) fn testing(leds: impl Iterator<Item = Led<C>>) -> Self {
        let mut faults = Self::UNTESTED;
        for (byte, bit) in leds.map(Led::flag) {
            if let Some(flags) = faults.tested.items_mut().get_mut(byte) {
                *flags |= 1 << bit;
            }
        }
        faults
    }

    /// What the test says about `led`. Should the chip flag it both open and short, this says open.
    pub fn health(&self, led: Led<C>) -> Health {
        match self.kinds(led).next() {
            Some(kind) => Health::Faulty(kind),
            None if Self::is_flagged(&self.tested, led) => Health::Good,
            None => Health::Untested,
        }
    }

    /// Whether `led` was tested and found open.
    pub fn is_open(&self, led: Led<C>) -> bool {
        Self::is_flagged(&self.open, led)
    }

    /// Whether `led` was tested and found shorted.
    pub fn is_short(&self, led: Led<C>) -> bool {
        Self::is_flagged(&self.short, led)
    }

    /// Whether no fault was found.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The faults, row by row.
    pub fn iter(&self) -> impl Iterator<Item = Fault<C>> + Clone {
        self.into_iter()
    }

    pub(crate) fn kinds(&self, led: Led<C>) -> impl Iterator<Item = FaultKind> + Clone {
        FaultKind::BOTH.into_iter().filter(move |&kind| self.has(led, kind))
    }

    fn has(&self, led: Led<C>, kind: FaultKind) -> bool {
        match kind {
            FaultKind::Open => self.is_open(led),
            FaultKind::Short => self.is_short(led),
        }
    }

    fn is_flagged(flags: &impl Array<u8>, led: Led<C>) -> bool {
        let (byte, bit) = led.flag();
        flags.items().get(byte).is_some_and(|flags| flags >> bit & 1 != 0)
    }
}

impl<'a, C: Pinout> IntoIterator for &'a Faults<C, C::Kind> {
    type Item = Fault<C>;
    type IntoIter = FaultsIter<'a, C>;

    fn into_iter(self) -> FaultsIter<'a, C> {
        FaultsIter { faults: self, x: 0, y: 0, kinds: FaultKind::BOTH.iter() }
    }
}

/// What `for fault in &faults` goes through: the [`Faults`], row by row.
#[derive(Clone, Debug)]
pub struct FaultsIter<'a, C: Pinout> {
    faults: &'a Faults<C, C::Kind>,
    x: u8,
    y: u8,
    /// The kinds that are left to look for at the LED in column `x` and row `y`.
    kinds: slice::Iter<'static, FaultKind>,
}

impl<C: Pinout> Iterator for FaultsIter<'_, C> {
    type Item = Fault<C>;

    fn next(&mut self) -> Option<Fault<C>> {
        loop {
            let led = Led::from_xy(self.x, self.y).ok()?;
            if let Some(&kind) = self.kinds.find(|&&kind| self.faults.has(led, kind)) {
                return Some(Fault { led, kind });
            }
            let ends_row = self.x + 1 == C::CS_COUNT;
            (self.x, self.y) = if ends_row { (0, self.y + 1) } else { (self.x + 1, self.y) };
            self.kinds = FaultKind::BOTH.iter();
        }
    }
}

/// Prints `faults` with commas between them, or says that there are none.
pub(crate) fn write_list(
    f: &mut fmt::Formatter<'_>,
    mut faults: impl Iterator<Item = impl fmt::Display>,
) -> fmt::Result {
    match faults.next() {
        Some(first) => write!(f, "{first}")?,
        None => f.write_str("no faults")?,
    }
    faults.try_for_each(|fault| write!(f, ", {fault}"))
}

/// Like [`write_list`].
#[cfg(feature = "defmt")]
pub(crate) fn log_list(
    f: defmt::Formatter<'_>,
    mut faults: impl Iterator<Item = impl defmt::Format>,
) {
    match faults.next() {
        Some(first) => defmt::write!(f, "{}", first),
        None => defmt::write!(f, "no faults"),
    }
    faults.for_each(|fault| defmt::write!(f, ", {}", fault));
}

impl<C: Pinout> fmt::Display for Faults<C, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, self.iter())
    }
}

impl<C: Pinout> fmt::Debug for Faults<C, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Faults({self})")
    }
}

#[cfg(feature = "defmt")]
impl<C: Pinout> defmt::Format for Fault<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{} {=str}", self.led, self.kind.name());
    }
}

#[cfg(feature = "defmt")]
impl<C: Pinout> defmt::Format for Faults<C, C::Kind> {
    fn format(&self, f: defmt::Formatter<'_>) {
        log_list(f, self.iter());
    }
}
