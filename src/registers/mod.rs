//! The register core. It knows no chip.
//!
//! A driver numbers the registers that it writes as *slots*, in the order in which they are best
//! sent. An [`Image`] holds what each should be and [`Marks`] those that the chip may not hold yet.
//! A [`Link`] cuts the marked slots into bursts, carries them, and knows how the last one ended.

mod cuts;
mod image;
mod link;
mod marks;
mod paging;
mod pin;
mod plan;
mod transport;

pub(crate) use image::{Capacity, Image};
pub(crate) use link::{
    ANY_PAGE, LEAST_BUDGET, LOCK_REGISTER, Link, OPEN_SELECT_COST, READ_COST, THROWAWAY_COST,
};
pub(crate) use marks::{Marks, lowest_bit};
pub(crate) use paging::{LockedPages, NoPages, OpenPages, Paging};
pub(crate) use pin::LowOnDrop;
pub(crate) use plan::{Buffer, Burst, Plan, Segment};
pub use transport::Transport;

/// The most registers in a burst, unless a driver's own transport allows more.
pub(crate) const LONGEST_BURST: usize = 192;
/// The most in a segment.
const LONGEST_SEGMENT: usize = 198;

/// Writes sent straight after a reset can be lost. No datasheet gives a time, so this is a wide
/// margin of our own.
pub(crate) const RESET_US: u32 = 3_000;

#[path = "io"]
pub(crate) mod blocking {
    pub(crate) use self::pins::raise_sdb;
    use crate::mode::blocking as mode;
    mod pins;
    mod transfers;
}

#[path = "io"]
pub(crate) mod asynch {
    pub(crate) use self::pins::raise_sdb;
    use crate::mode::asynch as mode;
    mod pins;
    mod transfers;
}
