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
/// It prints as `SW3/CS7 open, SW9/CS1 short`, and then the number of LEDs that could not be tested.
/// Only if there is neither does it print `no faults`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Faults<C, S: Shape = AutoBreath> {
    /// Set for each LED that was tested. The others are subsets of it.
    tested: S::Flags,
    open: S::Flags,
    short: S::Flags,
    /// The number of LEDs that are switched on, and could not be tested.
    missed: u16,
    chip: PhantomData<C>,
}

impl<C: Pinout> Faults<C, C::Kind> {
    /// No LED was tested.
    pub(crate) const UNTESTED: Self = Self {
        tested: Array::ZEROS,
        open: Array::ZEROS,
        short: Array::ZEROS,
        missed: 0,
        chip: PhantomData,
    };

    /// A result with no fault yet, for a test of those LEDs that are `switched_on` and can light.
    pub(crate) fn testing(
        switched_on: impl Iterator<Item = Led<C>>,
        can_light: impl Fn(Led<C>) -> bool,
    ) -> Self {
        let mut faults = Self::UNTESTED;
        for led in switched_on {
            let (byte, bit) = led.flag();
            match faults.tested.items_mut().get_mut(byte) {
                Some(flags) if can_light(led) => *flags |= 1 << bit,
                _ => faults.missed += 1,
            }
        }
        faults
    }

    /// The bits of the LEDs that are tested, and the flags of one `kind`, to be filled in within those.
    pub(crate) fn flags_mut(&mut self, kind: FaultKind) -> (&[u8], &mut [u8]) {
        let flags = match kind {
            FaultKind::Open => &mut self.open,
            FaultKind::Short => &mut self.short,
        };
        (self.tested.items(), flags.items_mut())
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

    /// Whether every LED that is switched on was tested. Those in a row that is
    /// [not scanned](crate::scaling::Config::with_scanned_rows) are not.
    pub fn is_complete(&self) -> bool {
        self.missed == 0
    }

    /// Whether no fault was found. For a board to pass, the test must also be
    /// [complete](Self::is_complete).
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

/// Prints `faults` and the number of LEDs that the test `missed`, or says that there is neither.
pub(crate) fn write_list(
    f: &mut fmt::Formatter<'_>,
    faults: impl Iterator<Item = impl fmt::Display>,
    missed: usize,
) -> fmt::Result {
    let mut comma = "";
    for fault in faults {
        write!(f, "{comma}{fault}")?;
        comma = ", ";
    }
    match (missed, comma) {
        (0, "") => f.write_str("no faults"),
        (0, _) => Ok(()),
        _ => write!(f, "{comma}{missed} of the LEDs untested"),
    }
}

/// Like [`write_list`].
#[cfg(feature = "defmt")]
pub(crate) fn log_list(
    f: defmt::Formatter<'_>,
    faults: impl Iterator<Item = impl defmt::Format>,
    missed: usize,
) {
    let mut comma = "";
    for fault in faults {
        defmt::write!(f, "{=str}{}", comma, fault);
        comma = ", ";
    }
    match (missed, comma) {
        (0, "") => defmt::write!(f, "no faults"),
        (0, _) => {}
        _ => defmt::write!(f, "{=str}{=usize} of the LEDs untested", comma, missed),
    }
}

impl<C: Pinout> fmt::Display for Faults<C, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, self.iter(), self.missed.into())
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
        log_list(f, self.iter(), self.missed.into());
    }
}
