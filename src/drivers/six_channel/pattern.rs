//! The breath pattern of one group.

use core::time::Duration;

use super::{HoldTime, OffTime, RampTime, time::micros};

/// How long a group takes to fall (T3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum FallTime {
    /// As long as it takes to rise.
    #[default]
    AsRise,
    /// Twice as long: the datasheet's double time.
    TwiceRise,
}

/// Whether a pattern stops part of the way through its first loop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Ramping {
    /// It loops until it is stopped.
    #[default]
    Disabled,
    /// It rises, and stays at its peak (holds T2).
    HoldAtPeak,
    /// It breathes once, and stays dark (holds T4).
    HoldDark,
}

/// A breath that a group runs by itself: a delay, and then rise, hold, fall and off, over and over.
///
/// Each channel peaks at the brightness that was set for it.
///
/// ```
/// use core::time::Duration;
/// use is31fl::is31fl3196a::{HoldTime, OffTime, Pattern, RampTime};
///
/// let second = Duration::from_secs(1);
/// let calm = Pattern::keeping_color(RampTime::nearest(second), HoldTime::Zero, OffTime::nearest(second));
/// assert_eq!(calm.loop_durations(), [Duration::from_millis(3120); 3]);
///
/// let rainbow = calm.cycling_colors();
/// assert_eq!(rainbow.delay.map(|delay| delay.duration().as_millis()), [0, 1040, 2080]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pattern {
    /// The time before the first rise, for each of the group's channels.
    pub delay: [OffTime; 3],
    /// The time from dark to the peak.
    pub rise: RampTime,
    /// The time at the peak.
    pub hold: HoldTime,
    /// The time from the peak to dark.
    pub fall: FallTime,
    /// The time in the dark, for each of the group's channels.
    pub off: [OffTime; 3],
    /// Whether it stops in its first loop.
    pub ramping: Ramping,
}

impl Pattern {
    /// The chip's own: an endless breath of 0.52 s. `init` gives it to both groups.
    pub const DEFAULT: Self = Self::keeping_color(RampTime::X1, HoldTime::Zero, OffTime::ZERO);

    /// An endless breath in which the three channels move together, so that the colour stays.
    pub const fn keeping_color(ramp: RampTime, hold: HoldTime, off: OffTime) -> Self {
        Self {
            delay: [OffTime::ZERO; 3],
            rise: ramp,
            hold,
            fall: FallTime::AsRise,
            off: [off; 3],
            ramping: Ramping::Disabled,
        }
    }

    /// The same breath with each channel about a third of a loop behind the one before it, so that
    /// the colour goes round. Set the group to white to see all of it.
    #[must_use]
    pub fn cycling_colors(self) -> Self {
        let [first_off, ..] = self.off;
        let third = self.loop_micros(first_off) / 3;
        let delay = [0, third, 2 * third].map(|delay| OffTime::nearest(micros(delay)));
        Self { delay, ..self }
    }

    /// How long one whole loop takes, for each of the group's channels.
    pub fn loop_durations(&self) -> [Duration; 3] {
        self.off.map(|off| micros(self.loop_micros(off)))
    }

    fn loop_micros(&self, off: OffTime) -> u32 {
        self.rise.micros() * (2 + self.fall as u32) + self.hold.micros() + off.micros()
    }

    /// The register for T1 to T3.
    pub(super) fn shape(&self) -> u8 {
        (self.fall as u8) << 7 | (self.hold as u8) << 4 | self.rise as u8
    }
}

impl Default for Pattern {
    fn default() -> Self {
        Self::DEFAULT
    }
}
