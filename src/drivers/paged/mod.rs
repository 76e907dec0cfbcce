//! The driver of every matrix chip. What differs between the kinds of chip is behind [`Kind`].

mod bounds;
mod clock;
mod driver;
mod interrupts;
mod kind;
mod order;
mod seam;
mod state;

pub use bounds::{AnyMatrix, HasFaultTest, HasGlobalCurrent, HasOnOffBits};
pub use clock::ClockRole;
pub use driver::Driver;
#[cfg(feature = "defmt")]
pub(super) use interrupts::log_by_name;
pub(crate) use kind::{Kind, Settings, Testing};
pub(super) use kind::{Map, Test};
pub(super) use order::IN_TURN;
pub(super) use state::{Flags, RUN, State};

type Pages<C> = <<C as crate::matrix::Pinout>::Kind as Kind>::Pages;

#[path = "io"]
mod blocking {
    use crate::{
        matrix::seam::blocking::{Io, TestIo},
        mode::blocking as mode,
        registers::blocking::raise_sdb,
    };
    mod faults;
    mod flush;
    mod power;
    mod recovery;
    mod seam;
}

#[path = "io"]
mod asynch {
    use crate::{
        matrix::seam::asynch::{Io, TestIo},
        mode::asynch as mode,
        registers::asynch::raise_sdb,
    };
    mod faults;
    mod flush;
    mod power;
    mod recovery;
    mod seam;
}
