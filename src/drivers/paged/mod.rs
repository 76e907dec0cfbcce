//! The driver of every matrix chip.
//!
//! What differs between the kinds of chip is behind the traits of [`kind`], none of which does I/O.

// The reference lists the driver's methods in the order of these modules. On a chip's own page it
// sorts them by their type parameters, so `new`, `init`, `set` and `flush` name theirs `AnyChip` and `Bus`.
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

    mod faults;
    mod recovery;
    mod reset;
    mod sleep;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::{mode::asynch as mode, registers::asynch::raise_sdb};
    mod faults;
    mod flush;
    mod init;
    mod recovery;
    mod reset;
    mod sleep;
}

mod bounds;
mod bursts;
mod clock;
mod dimming;
mod for_panel;
mod headroom;
mod interrupts;
pub(crate) mod kind;
mod resend;
mod settings;
mod start;
mod state;

pub(crate) use bounds::HasAutoBreath;
pub use bounds::{AnyMatrix, HasFaultTest, HasGlobalCurrent, HasOnOffBits};
pub use clock::ClockRole;
pub use driver::Driver;
pub(crate) use headroom::{Fall, Headroom};
#[cfg(feature = "defmt")]
pub(super) use interrupts::log_by_name;
pub(crate) use state::State;
pub(super) use state::{Caveats, RUN, Status};
