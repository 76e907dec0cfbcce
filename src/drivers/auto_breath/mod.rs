//! The matrix chips that have auto-breath: the IS31FL3723 to the IS31FL3740.

mod breath;
mod config;
mod fault_test;
mod frequency;
mod interrupts;
mod levels;
mod load;
mod map;
mod order;
mod pattern;
mod repair;
mod sequences;
mod settings;
mod state;
mod time;

pub use breath::{LedMode, PatternSlot};
pub use config::Config;
pub use frequency::PwmFrequency;
pub use interrupts::{InterruptMask, InterruptStatus};
pub use pattern::{EndState, Loops, Pattern, Phase};
pub use time::{HoldTime, OffTime, RampTime, Timebase};

#[path = "io"]
mod blocking {
    use crate::mode::blocking as mode;
    mod breath;
    mod interrupts;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::mode::asynch as mode;
    mod breath;
    mod interrupts;
}
