//! Drivers.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(clippy::missing_errors_doc)]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unreachable,
    clippy::unwrap_used
)]
#![expect(clippy::duplicate_mod, reason = "each `io` module is mounted once for each mode")]

#[cfg(feature = "sim")]
extern crate std;

pub mod address;
pub mod board;
mod chips;
mod error;
pub mod gamma;
pub mod matrix;
mod mode;
mod nearest;
mod registers;
#[cfg(feature = "sim")]
pub mod sim;

pub use address::Strap;
pub use chips::*;
pub use error::{Error, ValueError};
pub use mode::{Async, Blocking};
pub use registers::Transport;
