//! The driver of the IS31FL3196A.

mod breath;
mod channel;
mod config;
mod driver;
mod map;
mod pattern;
mod time;

pub use super::audio::{Agc, Audio, AudioGain};
pub use channel::{Channel, Group};
pub use config::{ClockRole, Config, Current};
pub use driver::Is31fl3196a;
pub use pattern::{FallTime, Pattern, Ramping};
pub use time::{HoldTime, OffTime, RampTime};

#[path = "io"]
mod blocking {
    use crate::{mode::blocking as mode, registers::blocking::raise_sdb};
    mod flush;
    mod power;
}

#[path = "io"]
mod asynch {
    use crate::{mode::asynch as mode, registers::asynch::raise_sdb};
    mod flush;
    mod power;
}
