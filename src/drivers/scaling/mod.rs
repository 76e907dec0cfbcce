//! The matrix chips that scale each LED's current: the IS31FL3741, IS31FL3743A and IS31FL3746A.

pub(crate) mod chip;
pub(crate) mod config;
mod config_builder;
mod current;
pub(crate) mod datasheet;
mod fault_test;
pub(crate) mod interrupts;
mod load;
pub(crate) mod map;
mod sequences;
mod settings;
mod state;
pub(crate) mod values;

#[path = "io"]
mod blocking {
    use crate::mode::blocking as mode;
    mod interrupts;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::mode::asynch as mode;
    mod interrupts;
}
