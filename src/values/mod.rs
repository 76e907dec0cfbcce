//! The values that every matrix chip has: its LEDs, its pictures and its faults. They know no driver.

pub(crate) mod chip;
pub(crate) mod current;
pub(crate) mod faults;
pub(crate) mod frame;
#[cfg(feature = "embedded-graphics")]
pub(crate) mod graphics;
pub(crate) mod led;
pub(crate) mod level;
pub(crate) mod pinout;
pub(crate) mod progress;
pub(crate) mod resistor;
pub(crate) mod value;
