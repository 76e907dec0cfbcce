//! The register core. It knows no chip.
//!
//! A driver numbers the registers that it writes as *slots*, in the order in which they are best
//! sent. An [`Image`] holds what each should be, and [`Marks`] those that the chip may not hold yet.
//! A [`Link`] cuts the marked slots into bursts, carries them, and knows how the last one ended.

mod burst;
mod cuts;
mod image;
mod link;
mod marks;
mod paging;
mod pin;
mod transport;

pub(crate) use burst::{Buffer, Burst, Segment};
pub(crate) use cuts::CutPlan;
pub(crate) use image::{Capacity, Cursor, Image};
pub(crate) use link::{
    Contact, Contents, Link, PacketLifetime, RESET_US, Transfer, asynch, blocking, cost,
};
pub(crate) use marks::{Marks, lowest_bit};
pub(crate) use paging::{
    ANY_PAGE, FIRST_COMMON_REGISTER, LOCK_REGISTER, LockedPages, NoPages, OpenPages, PAGE_REGISTER,
    Paging, UNKNOWN_PAGE,
};
pub(crate) use pin::LowOnDrop;
pub(crate) use transport::LONGEST_BURST;
pub use transport::Transport;
