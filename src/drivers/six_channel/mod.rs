//! The driver of the IS31FL3196A.

mod config;
mod driver;
mod map;
mod pattern;
mod repair;

pub use super::audio::{Agc, Audio, AudioGain};
pub use config::{Channel, ClockRole, Config, Current, Group};
pub use driver::Is31fl3196a;
pub use pattern::{FallTime, HoldTime, OffTime, Pattern, RampTime, Ramping};
