//! The times of a breath pattern: powers of two of a step that the chip's clock sets.

use core::time::Duration;

use super::frequency::PwmFrequency;
use crate::nearest::nearest_of;

/// The length of one step of breath time on a chip: 0.21 s, unless its PWM frequency was changed.
///
/// Get it from [`Driver::timebase`](crate::matrix::Driver::timebase), or from a [`PwmFrequency`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timebase(PwmFrequency);

impl Timebase {
    /// The timebase of a chip whose PWM frequency is fixed, or at its default.
    pub const DEFAULT: Self = Self(PwmFrequency::Hz8400);

    /// The shortest time besides 0.
    pub const fn step(self) -> Duration {
        self.times(1)
    }

    pub(super) const fn times(self, steps: u32) -> Duration {
        let millis = match self.0 {
            PwmFrequency::Hz26700 => 70,
            PwmFrequency::Hz8400 => 210,
            PwmFrequency::Hz4200 => 420,
            PwmFrequency::Hz2100 => 840,
            PwmFrequency::Hz1050 => 1680,
        };
        Duration::from_millis(millis * steps as u64)
    }

    /// The IS31FL3723's datasheet forbids an off time of 0 at 26.7 kHz.
    pub(super) const fn allows(self, off: OffTime) -> bool {
        !matches!((self.0, off), (PwmFrequency::Hz26700, OffTime::Zero))
    }
}

impl PwmFrequency {
    /// The timebase of a chip at this frequency.
    pub const fn timebase(self) -> Timebase {
        Timebase(self)
    }
}

/// Defines a time whose variants, in order, have the register codes 0, 1, 2 and so on.
macro_rules! time {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $steps:literal),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub enum $name {
            $(#[doc = concat!("The step of the [`Timebase`] times ", $steps, ".")] $variant),*
        }

        impl $name {
            /// Every setting, shortest first.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// How long it really takes.
            pub const fn duration(self, timebase: Timebase) -> Duration {
                timebase.times(self.steps())
            }

            pub(super) const fn steps(self) -> u32 {
                match self {
                    $(Self::$variant => $steps),*
                }
            }
        }
    };
}

time! {
    /// How long an LED takes to rise (T1) or to fall (T3).
    RampTime { X1 = 1, X2 = 2, X4 = 4, X8 = 8, X16 = 16, X32 = 32, X64 = 64, X128 = 128 }
}
time! {
    /// How long an LED stays at its peak (T2).
    HoldTime { Zero = 0, X1 = 1, X2 = 2, X4 = 4, X8 = 8, X16 = 16, X32 = 32, X64 = 64, X128 = 128 }
}
time! {
    /// How long an LED stays dark (T4).
    OffTime {
        Zero = 0, X1 = 1, X2 = 2, X4 = 4, X8 = 8, X16 = 16, X32 = 32, X64 = 64, X128 = 128,
        X256 = 256, X512 = 512
    }
}

impl RampTime {
    /// The setting that comes closest to `wanted`.
    pub const fn nearest(wanted: Duration, timebase: Timebase) -> Self {
        nearest_of!(wanted, Self::X1, Self::ALL, time => time.duration(timebase))
    }
}

impl HoldTime {
    /// The setting that comes closest to `wanted`.
    pub const fn nearest(wanted: Duration, timebase: Timebase) -> Self {
        nearest_of!(wanted, Self::Zero, Self::ALL, time => time.duration(timebase))
    }
}

impl OffTime {
    /// The setting that comes closest to `wanted`. At 26.7 kHz that is never [`Zero`](Self::Zero).
    pub const fn nearest(wanted: Duration, timebase: Timebase) -> Self {
        let allowed = match Self::ALL {
            [_zero, others @ ..] if !timebase.allows(Self::Zero) => others,
            all => all,
        };
        nearest_of!(wanted, Self::X1, allowed, time => time.duration(timebase))
    }
}
