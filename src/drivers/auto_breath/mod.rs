//! The matrix chips that have auto-breath: the IS31FL3723 to the IS31FL3740.

mod breath;
mod config;
mod driver;
mod load;
mod map;
mod pattern;
mod repair;
mod sequences;

pub use config::{Config, PwmFrequency};
pub use driver::{InterruptMask, InterruptStatus, LedMode, PatternSlot};
pub use pattern::{EndState, HoldTime, Loops, OffTime, Pattern, Phase, RampTime, Timebase};

#[path = "."]
mod blocking {
    use crate::mode::blocking as mode;
    mod io;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "."]
mod asynch {
    use crate::mode::asynch as mode;
    mod io;
}
