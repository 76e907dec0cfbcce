//! The matrix chips that have auto-breath: the IS31FL3723 to the IS31FL3740.

mod breath;
mod config;
mod interrupts;
mod kind;
mod levels;
mod load;
mod map;
mod order;
mod settings;
mod state;

pub use breath::{
    EndState, HoldTime, LedMode, Loops, OffTime, Pattern, PatternSlot, Phase, RampTime, Timebase,
};
pub use config::{Config, PwmFrequency};
pub use interrupts::{InterruptMask, InterruptStatus};

use super::paged::Driver;

type State = super::paged::State<crate::matrix::pinout::AutoBreath>;

#[path = "io"]
mod blocking {
    use crate::mode::blocking as mode;
    mod breath;
    mod interrupts;
}

#[path = "io"]
mod asynch {
    use crate::mode::asynch as mode;
    mod breath;
    mod interrupts;
}
