//! The matrix chips that scale each LED's current: the IS31FL3741, IS31FL3743A and IS31FL3746A.

pub(crate) mod chip;
pub(crate) mod config;
pub(crate) mod datasheet;
mod driver;
mod load;
pub(crate) mod map;
mod sequences;
pub(crate) mod values;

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
