//! The plain values, which do no I/O.

mod arranging;
mod breath;
#[cfg(feature = "embedded-graphics")]
mod clipping;
mod conveniences;
mod conventions;
mod current;
mod gamma;
mod layouts;
mod levels;
mod positions;
mod six_channel;
