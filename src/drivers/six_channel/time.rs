//! The times of a breath pattern, which the chip counts in steps of 260 ms.

use core::time::Duration;

use crate::{ValueError, nearest::nearest};

const STEP_MICROS: u32 = 260_000;

pub(super) const fn micros(micros: u32) -> Duration {
    Duration::from_micros(micros as u64)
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
    pub fn nearest(wanted: Duration) -> Self {
        nearest(wanted, Self::Instant, Self::ALL.iter().copied(), Self::duration)
    }

    /// How long it really takes: zero if the group does not breathe.
    pub const fn duration(self) -> Duration {
        micros(self.micros())
    }

    pub(super) const fn micros(self) -> u32 {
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
    pub fn nearest(wanted: Duration) -> Self {
        nearest(wanted, Self::Zero, Self::ALL.iter().copied(), Self::duration)
    }

    /// How long it really takes.
    pub const fn duration(self) -> Duration {
        micros(self.micros())
    }

    pub(super) const fn micros(self) -> u32 {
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
    pub fn nearest(wanted: Duration) -> Self {
        let all = (0..64).map(|code| Self { steps: code % 16, doublings: code / 16 });
        nearest(wanted, Self::ZERO, all, Self::duration)
    }

    /// How long it really takes.
    pub const fn duration(self) -> Duration {
        micros(self.micros())
    }

    pub(super) const fn micros(self) -> u32 {
        (STEP_MICROS * self.steps as u32) << self.doublings
    }

    pub(super) const fn code(self) -> u8 {
        self.doublings << 4 | self.steps
    }
}
