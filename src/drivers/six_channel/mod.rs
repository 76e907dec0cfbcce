//! The driver of the IS31FL3196A.

// The reference lists the driver's methods in the order of these modules.
mod driver;

#[path = "io"]
mod blocking_init {
    use crate::mode::blocking as mode;
    mod init;
}

mod drawing;

#[path = "io"]
mod blocking {
    use crate::{mode::blocking as mode, registers::blocking::raise_sdb};
    mod flush;
    mod power;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::{mode::asynch as mode, registers::asynch::raise_sdb};
    mod flush;
    mod init;
    mod power;
}

mod breath;
mod channel;
mod config;
mod map;
mod pattern;
mod settings;
mod time;

pub use super::audio::{Agc, Audio, AudioGain};
pub use channel::{Channel, Group};
pub use config::{ClockRole, Config, Current};
pub use driver::Is31fl3196a;
pub use pattern::{FallTime, Pattern, Ramping};
pub use time::{HoldTime, OffTime, RampTime};
