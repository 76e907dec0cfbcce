//! An auto-breath pattern: its times, and its four registers.

use core::time::Duration;

use super::config::PwmFrequency;
use crate::{ValueError, nearest::nearest_of};

/// A part of a breath.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Phase {
    /// From dark to the peak (T1).
    #[default]
    Rise,
    /// At the peak (T2).
    Hold,
    /// From the peak to dark (T3).
    Fall,
    /// Dark (T4).
    Off,
}

/// How an LED is left when its pattern has run all its loops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum EndState {
    /// Dark, after the last fall.
    #[default]
    Off,
    /// At its peak, after one more off time and one more rise.
    On,
}

/// How often a pattern runs. The chip counts a loop at the end of each fall.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Loops(u16);

impl Loops {
    /// Until it is stopped.
    pub const ENDLESS: Self = Self(0);
    /// One loop.
    pub const ONCE: Self = Self(1);

    /// A number of loops.
    ///
    /// # Errors
    /// [`ValueError::LoopCount`] outside 1 to 4095.
    pub const fn new(count: u16) -> Result<Self, ValueError> {
        match count {
            1..=4095 => Ok(Self(count)),
            _ => Err(ValueError::LoopCount(count)),
        }
    }

    /// `COUNT` loops. A count outside 1 to 4095 fails the build.
    pub const fn exactly<const COUNT: u16>() -> Self {
        const {
            match Self::new(COUNT) {
                Ok(loops) => loops,
                Err(_) => panic!("a pattern runs 1 to 4095 loops"),
            }
        }
    }

    /// The number of loops, or `None` if endless.
    pub const fn count(self) -> Option<u16> {
        if self.0 == 0 { None } else { Some(self.0) }
    }
}

/// A breath that the chip runs by itself: rise, hold, fall and off, over and over.
///
/// The datasheets give no way to set the peak: it is taken to be full brightness, scaled by the
/// global current.
///
/// ```
/// use core::time::Duration;
/// use is31fl::matrix::{HoldTime, Loops, Pattern, RampTime, Timebase};
///
/// const RAMP: RampTime = RampTime::nearest(Duration::from_secs(1), Timebase::DEFAULT);
/// const THRICE: Pattern = Pattern {
///     rise: RAMP,
///     fall: RAMP,
///     hold: HoldTime::X1,
///     loops: Loops::exactly::<3>(),
///     ..Pattern::DEFAULT
/// };
/// assert_eq!(RAMP.duration(Timebase::DEFAULT), Duration::from_millis(840));
/// assert_eq!(THRICE.total_duration(Timebase::DEFAULT), Some(Duration::from_millis(6090)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pattern {
    /// The time from dark to the peak.
    pub rise: RampTime,
    /// The time at the peak.
    pub hold: HoldTime,
    /// The time from the peak to dark.
    pub fall: RampTime,
    /// The time in the dark.
    pub off: OffTime,
    /// Where the first loop begins.
    pub start: Phase,
    /// How the last loop ends.
    pub end: EndState,
    /// How many loops there are.
    pub loops: Loops,
}

impl Pattern {
    /// An endless breath of about two seconds, legal at every PWM frequency. `init` gives it to
    /// all three slots.
    pub const DEFAULT: Self = Self {
        rise: RampTime::X4,
        hold: HoldTime::Zero,
        fall: RampTime::X4,
        off: OffTime::X1,
        start: Phase::Rise,
        end: EndState::Off,
        loops: Loops::ENDLESS,
    };

    /// How long one whole loop takes.
    pub const fn loop_duration(&self, timebase: Timebase) -> Duration {
        timebase.times(self.loop_steps())
    }

    /// How long it takes from its start phase to its end state, or `None` if it is endless.
    pub const fn total_duration(&self, timebase: Timebase) -> Option<Duration> {
        let Some(loops) = self.loops.count() else {
            return None;
        };
        let (rise, hold, fall) = (self.rise.steps(), self.hold.steps(), self.fall.steps());
        let first_loop = match self.start {
            Phase::Off => self.loop_steps(),
            Phase::Rise => rise + hold + fall,
            Phase::Hold => hold + fall,
            Phase::Fall => fall,
        };
        let ending = match self.end {
            EndState::Off => 0,
            EndState::On => self.off.steps() + rise,
        };
        Some(timebase.times(first_loop + (loops as u32 - 1) * self.loop_steps() + ending))
    }

    const fn loop_steps(&self) -> u32 {
        self.rise.steps() + self.hold.steps() + self.fall.steps() + self.off.steps()
    }

    pub(super) const fn to_bytes(self) -> [u8; 4] {
        let [loops_high, loops_low] = self.loops.0.to_be_bytes();
        [
            (self.rise as u8) << 5 | (self.hold as u8) << 1,
            (self.fall as u8) << 5 | (self.off as u8) << 1,
            (self.end as u8) << 6 | (self.start as u8) << 4 | loops_high,
            loops_low,
        ]
    }

    /// Whether a pattern with this second register has no off time.
    pub(super) const fn lacks_off_time(fall_and_off: u8) -> bool {
        fall_and_off & 0b1_1110 == 0
    }
}

impl Default for Pattern {
    fn default() -> Self {
        Self::DEFAULT
    }
}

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

    const fn times(self, steps: u32) -> Duration {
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

            const fn steps(self) -> u32 {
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
