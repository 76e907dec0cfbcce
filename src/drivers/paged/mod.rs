//! The driver of every matrix chip.
//!
//! What differs between the kinds of chip is behind the traits of [`kind`], none of which does I/O.

mod bounds;
mod driver;
mod for_panel;
mod interrupts;
pub(crate) mod kind;
mod load;
mod repair;
mod state;

pub(crate) use bounds::HasAutoBreath;
pub use bounds::{AnyMatrix, HasFaultTest, HasGlobalCurrent, HasOnOffBits};
pub use driver::Driver;
#[cfg(feature = "defmt")]
pub(super) use interrupts::log_by_name;
pub use kind::ClockRole;
pub(crate) use load::{Fall, Headroom};
pub(crate) use state::State;
pub(super) use state::{Caveats, RUN, Status};
