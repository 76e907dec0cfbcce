//! The register core. It knows no chip.
//!
//! A driver numbers the registers that it writes as *slots*, in the order in which they are best
//! sent. An [`Image`] holds what each should be, and [`Marks`] those that the chip may not hold yet.
//! A [`Link`] cuts the marked slots into bursts, carries them, and knows how the last one ended.

mod best_ends;
mod bit_runs;
mod burst;
mod cuts;
mod image;
mod link;
mod marks;
mod paging;
mod pin;
mod segment;
mod transfer;
mod transport;

pub(crate) use bit_runs::lowest_bit;
pub(crate) use burst::{Buffer, Burst, Gaps};
pub(crate) use cuts::CutPlan;
pub(crate) use image::{Capacity, Cursor, Image};
pub(crate) use link::{Contact, Contents, Link, PacketLifetime, RESET_US, cost};
pub(crate) use marks::Marks;
pub(crate) use paging::{
    ANY_PAGE, FIRST_COMMON_REGISTER, LOCK_REGISTER, LockedPages, NoPages, OpenPages, Paging,
};
pub(crate) use pin::LowOnDrop;
pub(crate) use segment::Segment;
pub(crate) use transfer::Transfer;
pub(crate) use transport::LONGEST_BURST;
pub use transport::Transport;

#[path = "io"]
pub(crate) mod blocking {
    pub(crate) use self::pins::raise_sdb;
    use crate::mode::blocking as mode;
    mod pins;
    mod power_check;
    mod transfers;
}

#[path = "io"]
pub(crate) mod asynch {
    pub(crate) use self::pins::raise_sdb;
    use crate::mode::asynch as mode;
    mod pins;
    mod power_check;
    mod transfers;
}
