//! What the open/short test of a panel found.

use core::fmt;

use super::layout::{Layout, LedKind, Place, Primary};
use crate::{
    error::{AnyError, Error, ValueError},
    values::{
        chip::{AutoBreath, Pinout, Shape},
        faults::{FaultKind, Faults, Health, write_list},
        led::Led,
    },
};

/// A faulty channel of a logical LED. It prints as `LED 12 green open (chip 1 SW3/CS7)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PanelFault<C: Pinout> {
    /// The LED's place in the layout.
    pub index: usize,
    /// Which of its channels, unless it has only one.
    pub primary: Option<Primary>,
    /// What is wrong with it.
    pub kind: FaultKind,
    /// The chip that drives the channel.
    pub chip: u8,
    /// Where the channel is on that chip.
    pub led: Led<C>,
}

impl<C: Pinout> fmt::Display for PanelFault<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LED {} ", self.index)?;
        if let Some(primary) = self.primary {
            write!(f, "{primary} ")?;
        }
        write!(f, "{} (chip {} {})", self.kind, self.chip, self.led)
    }
}

/// The result of [`detect_faults`](super::Panel::detect_faults).
///
/// It prints as a list of its faults, and then the number of LEDs that could not be tested. Only if
/// there is neither does it print `no faults`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PanelFaults<C, K: 'static, const CHIPS: usize, S: Shape = AutoBreath> {
    layout: Layout<C, K, CHIPS>,
    chips: [Faults<C, S>; CHIPS],
    /// The number of LEDs that are switched on, and have a channel that could not be tested.
    missed: usize,
}

impl<C: Pinout, K: LedKind, const CHIPS: usize> PanelFaults<C, K, CHIPS, C::Kind> {
    pub(super) fn untested(layout: Layout<C, K, CHIPS>) -> Self {
        Self { layout, chips: [Faults::UNTESTED; CHIPS], missed: 0 }
    }

    /// The result of each chip, for the test to fill in.
    pub(super) fn chips_mut(&mut self) -> &mut [Faults<C, C::Kind>; CHIPS] {
        &mut self.chips
    }

    /// Ends the test. A channel that it left untested is missed only if it `is_switched_on`.
    pub(super) fn count_missed(&mut self, is_switched_on: impl Fn(Place) -> bool) {
        let is_missed = |&place: &Place| {
            let health = self.chips.get(place.chip::<C>()).map(|chip| chip.health(place.led()));
            health == Some(Health::Untested) && is_switched_on(place)
        };
        let leds = self.layout.table().iter();
        self.missed = leds.filter(|led| led.places().iter().any(is_missed)).count();
    }

    /// What the test says about one LED: its first fault, or good only if all its channels are.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn health(&self, index: usize) -> Result<Health, ValueError> {
        let channels =
            self.layout.channels(index)?.filter_map(|(chip, led)| Some(self.of(chip)?.health(led)));
        let worst = channels.reduce(|worst, next| match (worst, next) {
            (Health::Faulty(_), _) | (_, Health::Good) => worst,
            _ => next,
        });
        Ok(worst.unwrap_or(Health::Untested))
    }

    /// Whether every LED that is switched on was tested. Those of a chip that is absent or has
    /// failed are not, and nor are those in a row that is not scanned.
    pub fn is_complete(&self) -> bool {
        self.missed == 0
    }

    /// Whether no fault was found. For a board to pass, the test must also be
    /// [complete](Self::is_complete).
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The faults, in the layout's order.
    pub fn iter(&self) -> impl Iterator<Item = PanelFault<C>> + Clone {
        self.into_iter()
    }

    /// The faults of the LED at `index`, unless the layout ends before that.
    fn of_led(&self, index: usize) -> Option<impl Iterator<Item = PanelFault<C>>> {
        let channels = self.layout.colored_channels(index).ok()?;
        Some(channels.flat_map(move |(primary, chip, led)| {
            let kinds = self.of(chip).into_iter().flat_map(move |faults| faults.kinds(led));
            kinds.map(move |kind| PanelFault { index, primary, kind, chip, led })
        }))
    }

    fn of(&self, chip: u8) -> Option<&Faults<C, C::Kind>> {
        self.chips.get(usize::from(chip))
    }
}

impl<'a, C: Pinout, K: LedKind, const CHIPS: usize> IntoIterator
    for &'a PanelFaults<C, K, CHIPS, C::Kind>
{
    type Item = PanelFault<C>;
    type IntoIter = PanelFaultsIter<'a, C, K, CHIPS>;

    fn into_iter(self) -> Self::IntoIter {
        PanelFaultsIter { faults: self, index: 0, given: 0 }
    }
}

/// What `for fault in &faults` goes through: the [`PanelFaults`], in the layout's order.
#[derive(Clone, Debug)]
pub struct PanelFaultsIter<'a, C: Pinout, K: LedKind, const CHIPS: usize> {
    faults: &'a PanelFaults<C, K, CHIPS, C::Kind>,
    index: usize,
    /// How many faults of the LED at `index` it has given.
    given: usize,
}

impl<C: Pinout, K: LedKind, const CHIPS: usize> Iterator for PanelFaultsIter<'_, C, K, CHIPS> {
    type Item = PanelFault<C>;

    fn next(&mut self) -> Option<PanelFault<C>> {
        loop {
            if let Some(fault) = self.faults.of_led(self.index)?.nth(self.given) {
                self.given += 1;
                return Some(fault);
            }
            (self.index, self.given) = (self.index + 1, 0);
        }
    }
}

impl<C: Pinout, K: LedKind, const CHIPS: usize> fmt::Display for PanelFaults<C, K, CHIPS, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, self.iter(), self.missed)
    }
}

impl<C: Pinout, K: LedKind, const CHIPS: usize> fmt::Debug for PanelFaults<C, K, CHIPS, C::Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PanelFaults({self})")
    }
}

/// A test of a panel that met an error. `?` turns it into that [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IncompleteTest<C: Pinout, K: LedKind, const CHIPS: usize, E> {
    /// The first thing that went wrong.
    pub error: Error<E>,
    /// What was found all the same. The LEDs of the chips that failed are untested.
    pub faults: PanelFaults<C, K, CHIPS, C::Kind>,
}

impl<C: Pinout, K: LedKind, const CHIPS: usize, E> From<IncompleteTest<C, K, CHIPS, E>>
    for Error<E>
{
    fn from(test: IncompleteTest<C, K, CHIPS, E>) -> Self {
        test.error
    }
}

impl<C: Pinout, K: LedKind, const CHIPS: usize, E> From<IncompleteTest<C, K, CHIPS, E>>
    for AnyError<E>
{
    fn from(test: IncompleteTest<C, K, CHIPS, E>) -> Self {
        test.error.into()
    }
}

impl<C: Pinout, K: LedKind, const CHIPS: usize, E: fmt::Debug> fmt::Display
    for IncompleteTest<C, K, CHIPS, E>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl<C: Pinout, K: LedKind, const CHIPS: usize, E: fmt::Debug> core::error::Error
    for IncompleteTest<C, K, CHIPS, E>
{
}

#[cfg(feature = "defmt")]
mod logging {
    use defmt::{Format, Formatter, write};

    use super::{IncompleteTest, LedKind, PanelFault, PanelFaults, Pinout};

    impl<C: Pinout> Format for PanelFault<C> {
        fn format(&self, f: Formatter<'_>) {
            write!(f, "LED {=usize} ", self.index);
            if let Some(primary) = self.primary {
                write!(f, "{=str} ", primary.name());
            }
            write!(f, "{=str} (chip {=u8} {})", self.kind.name(), self.chip, self.led);
        }
    }

    impl<C: Pinout, K: LedKind, const CHIPS: usize> Format for PanelFaults<C, K, CHIPS, C::Kind> {
        fn format(&self, f: Formatter<'_>) {
            crate::values::faults::log_list(f, self.iter(), self.missed);
        }
    }

    impl<C: Pinout, K: LedKind, const CHIPS: usize, E: Format> Format
        for IncompleteTest<C, K, CHIPS, E>
    {
        fn format(&self, f: Formatter<'_>) {
            write!(f, "{}; {}", self.error, self.faults);
        }
    }
}
