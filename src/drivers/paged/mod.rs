//! The driver of every matrix chip.
//!
//! What differs between the kinds of chip is behind the traits of [`kind`], none of which does I/O.

mod bounds;
mod clock;
mod drawing;
mod driver;
mod for_panel;
mod headroom;
mod interrupts;
pub(crate) mod kind;
mod resend;
mod settings;
mod state;

pub use bounds::{AnyMatrix, HasFaultTest, HasGlobalCurrent, HasOnOffBits};
pub use clock::ClockRole;
pub use driver::Driver;
pub(crate) use headroom::{Fall, Headroom};
#[cfg(feature = "defmt")]
pub(super) use interrupts::log_by_name;
pub(crate) use state::State;
pub(super) use state::{Caveats, RUN, Status};

#[path = "io"]
mod blocking {
    use crate::{mode::blocking as mode, registers::blocking::raise_sdb};
    mod faults;
    mod flush;
    mod init;
    mod recovery;
    mod sleep;
}

#[path = "io"]
mod asynch {
    use crate::{mode::asynch as mode, registers::asynch::raise_sdb};
    mod faults;
    mod flush;
    mod init;
    mod recovery;
    mod sleep;
}
