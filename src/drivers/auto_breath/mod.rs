//! The driver of the matrix chips that have auto-breath: the IS31FL3723 to the IS31FL3740.

mod breath;
mod config;
mod driver;
mod interrupts;
mod levels;
mod load;
mod map;
mod order;
mod seam;
mod state;

pub use breath::{
    EndState, HoldTime, LedMode, Loops, OffTime, Pattern, PatternSlot, Phase, RampTime, Timebase,
};
pub use config::{ClockRole, Config, PwmFrequency};
pub use driver::Driver;
pub use interrupts::{InterruptMask, InterruptStatus};

#[path = "io"]
mod blocking {
    use crate::{
        matrix::seam::blocking::Io, mode::blocking as mode, registers::blocking::raise_sdb,
    };
    mod breath;
    mod faults;
    mod flush;
    mod interrupts;
    mod power;
    mod recovery;
    mod seam;
}

#[path = "io"]
mod asynch {
    use crate::{matrix::seam::asynch::Io, mode::asynch as mode, registers::asynch::raise_sdb};
    mod breath;
    mod faults;
    mod flush;
    mod interrupts;
    mod power;
    mod recovery;
    mod seam;
}
