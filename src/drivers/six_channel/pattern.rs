//! The breath pattern of one group, and its times, which the chip counts in steps of 260 ms.

use core::time::Duration;

use crate::{
    ValueError,
    nearest::{distance, nearest_of},
};

const STEP_MICROS: u32 = 260_000;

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
/// Each channel peaks at the brightness that was set for it. Red, green and blue are the group's
/// channels in its [colour order](super::Is31fl3196a::set_color_order).
///
/// ```
/// use core::time::Duration;
/// use is31fl::is31fl3196a::{HoldTime, OffTime, Pattern, RampTime};
///
/// const SECOND: Duration = Duration::from_secs(1);
/// const CALM: Pattern = Pattern::keeping_color(RampTime::nearest(SECOND), HoldTime::Zero, OffTime::nearest(SECOND));
/// assert_eq!(CALM.loop_durations(), [Duration::from_millis(3120); 3]);
///
/// const RAINBOW: Pattern = CALM.cycling_colors();
/// assert_eq!(RAINBOW.delay.map(|delay| delay.duration().as_millis()), [0, 1040, 2080]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pattern {
    /// The time before the first rise, for red, green and blue.
    pub delay: [OffTime; 3],
    /// The time from dark to the peak.
    pub rise: RampTime,
    /// The time at the peak.
    pub hold: HoldTime,
    /// The time from the peak to dark.
    pub fall: FallTime,
    /// The time in the dark, for red, green and blue.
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
    pub const fn cycling_colors(self) -> Self {
        let [first_off, ..] = self.off;
        let third = self.loop_micros(first_off) / 3;
        let delay =
            [OffTime::ZERO, OffTime::nearest(micros(third)), OffTime::nearest(micros(2 * third))];
        Self { delay, ..self }
    }

    /// How long one whole loop takes, for red, green and blue.
    pub fn loop_durations(&self) -> [Duration; 3] {
        self.off.map(|off| micros(self.loop_micros(off)))
    }

    const fn loop_micros(&self, off: OffTime) -> u32 {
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

/// How long a group takes to rise (T1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum RampTime {
    /// 0.1 ms, which makes a blink of a breath.
    Instant = 7,
    /// 0.26 s.
    X1 = 0,
    /// 0.52 s.
    X2 = 1,
    /// 1.04 s.
    X4 = 2,
    /// 2.08 s.
    X8 = 3,
    /// 4.16 s.
    X16 = 4,
    /// The group does not breathe.
    NoBreathing = 5,
    /// The same again: the datasheet gives this setting two codes.
    NoBreathingAlternative = 6,
}

impl RampTime {
    /// Every setting that breathes, shortest first.
    pub const ALL: &[Self] = &[Self::Instant, Self::X1, Self::X2, Self::X4, Self::X8, Self::X16];

    /// The setting that breathes and comes closest to `wanted`.
    pub const fn nearest(wanted: Duration) -> Self {
        nearest_of!(wanted, Self::Instant, Self::ALL, time => time.duration())
    }

    /// How long it really takes: zero if the group does not breathe.
    pub const fn duration(self) -> Duration {
        micros(self.micros())
    }

    const fn micros(self) -> u32 {
        match self {
            Self::Instant => 100,
            Self::NoBreathing | Self::NoBreathingAlternative => 0,
            _ => STEP_MICROS << self as u8,
        }
    }
}

/// How long a group stays at its peak (T2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum HoldTime {
    /// Not at all.
    Zero,
    /// 0.26 s.
    X1,
    /// 0.52 s.
    X2,
    /// 1.04 s.
    X4,
    /// 2.08 s.
    X8,
    /// 4.16 s.
    X16,
    /// 8.32 s.
    X32,
    /// 16.64 s.
    X64,
}

impl HoldTime {
    /// Every setting, shortest first.
    pub const ALL: &[Self] =
        &[Self::Zero, Self::X1, Self::X2, Self::X4, Self::X8, Self::X16, Self::X32, Self::X64];

    /// The setting that comes closest to `wanted`.
    pub const fn nearest(wanted: Duration) -> Self {
        nearest_of!(wanted, Self::Zero, Self::ALL, time => time.duration())
    }

    /// How long it really takes.
    pub const fn duration(self) -> Duration {
        micros(self.micros())
    }

    const fn micros(self) -> u32 {
        STEP_MICROS * ((1 << self as u8) >> 1)
    }
}

/// How long a channel stays dark, before its first breath (T0) or after each one (T4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct OffTime {
    steps: u8,
    doublings: u8,
}

impl OffTime {
    /// Not at all.
    pub const ZERO: Self = Self { steps: 0, doublings: 0 };
    /// 31.2 s.
    pub const MAX: Self = Self { steps: 15, doublings: 3 };

    /// `steps` of 260 ms, doubled `doublings` times: the datasheet's A and B.
    ///
    /// # Errors
    /// [`ValueError::OffSteps`] above 15, or [`ValueError::OffDoublings`] above 3.
    pub const fn new(steps: u8, doublings: u8) -> Result<Self, ValueError> {
        if steps > Self::MAX.steps {
            Err(ValueError::OffSteps(steps))
        } else if doublings > Self::MAX.doublings {
            Err(ValueError::OffDoublings(doublings))
        } else {
            Ok(Self { steps, doublings })
        }
    }

    /// The setting that comes closest to `wanted`.
    pub const fn nearest(wanted: Duration) -> Self {
        // The codes are counted, since a table of them would take 128 bytes of flash.
        let (mut best, mut code) = (Self::ZERO, 0);
        while code <= Self::MAX.code() {
            let time = Self { steps: code % 16, doublings: code / 16 };
            if distance(time.duration(), wanted) < distance(best.duration(), wanted) {
                best = time;
            }
            code += 1;
        }
        best
    }

    /// How long it really takes.
    pub const fn duration(self) -> Duration {
        micros(self.micros())
    }

    const fn micros(self) -> u32 {
        (STEP_MICROS * self.steps as u32) << self.doublings
    }

    pub(super) const fn code(self) -> u8 {
        self.doublings << 4 | self.steps
    }
}

const fn micros(micros: u32) -> Duration {
    Duration::from_micros(micros as u64)
}
