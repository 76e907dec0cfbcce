//! Drivers for Lumissil's IS31FL37xx LED matrix controllers and the IS31FL3196A, over blocking or
//! async I2C. No `std`, no `alloc`, no `unsafe` and no panics.
//!
//! A driver keeps an image of what its chip should hold. Methods named `set_*` change the image,
//! and `flush` sends the difference in the fewest bytes. After a bus error or an unplugged chip, the
//! next successful `flush` leaves the chip right. It also finishes what a dropped future began.
//!
//! | To | See |
//! |---|---|
//! | get started | your chip's module, and the [manual] |
//! | drive a matrix | [`is31fl3723`], [`is31fl3731`], [`is31fl3733`], [`is31fl3733b`], [`is31fl3736`], [`is31fl3737`], [`is31fl3737b`], [`is31fl3740`], [`is31fl3741`], [`is31fl3743a`], [`is31fl3746a`] |
//! | draw, breathe, find broken LEDs, sleep | [`matrix`], which documents all that those share |
//! | scale each LED's current, on the last three | [`scaling`] |
//! | play movies, blink, or never tear | [`is31fl3731`] |
//! | drive six channels | [`is31fl3196a`] |
//! | treat a keyboard or a sign as one display, within a time and a power budget | [`board`] |
//! | fit a bus that takes only short writes | [`Transport`] |
//! | fade evenly | [`gamma`] |
//! | test without hardware | `sim`, with the feature of that name |
//!
//! # Blocking
//!
//! ```
//! use embedded_hal::{delay::DelayNs, i2c::I2c};
//! use is31fl::is31fl3737::{Address, Config, Is31fl3737, Led};
//! use is31fl::{Error, Strap};
//!
//! fn light_one<I: I2c>(i2c: I, delay: &mut impl DelayNs) -> Result<(), Error<I::Error>> {
//!     let mut leds = Is31fl3737::new(i2c, Address::new(Strap::Gnd));
//!     leds.init(Config::default(), delay)?;
//!     leds.set(Led::from_pins(1, 7)?, 128); // SW1 and CS7, as on the schematic
//!     leds.flush()
//! }
//! ```
//!
//! # Async
//!
//! The methods are the same, on a driver from `new_async`. One program can have both kinds.
//!
//! ```
//! use embedded_hal_async::i2c::I2c;
//! use is31fl::is31fl3737::{Frame, Is31fl3737};
//! use is31fl::{Async, Error};
//!
//! async fn show<I: I2c>(leds: &mut Is31fl3737<I, Async>, frame: &Frame) -> Result<(), Error<I::Error>> {
//!     leds.set_frame(frame);
//!     leds.flush().await
//! }
//! ```
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `defmt` | `defmt::Format` for the drivers, values and errors, and for those of embedded-hal |
//! | `embedded-graphics` | `DrawTarget` for matrix drivers, frames and panels |
//! | `smart-leds` | `SmartLedsWrite` and `SmartLedsWriteAsync` for RGB panels and the IS31FL3196A |
//! | `sim` | simulated chips on a simulated bus; needs `std` |

#![no_std]
#![forbid(unsafe_code)]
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

#[macro_use]
#[path = "chips/list.rs"]
mod chip_list;
#[macro_use]
mod only_on;

pub mod address;
pub mod board;
mod chips;
mod drivers;
mod error;
pub mod gamma;
#[cfg(feature = "embedded-graphics")]
mod graphics;
// Its snippets run as doctests, which need these features.
#[cfg(any(
    all(doc, not(doctest)),
    all(doctest, feature = "embedded-graphics", feature = "sim", feature = "smart-leds")
))]
pub mod manual;
pub mod matrix;
mod mode;
mod nearest;
mod registers;
pub mod scaling;
#[cfg(feature = "sim")]
pub mod sim;
#[cfg(feature = "smart-leds")]
mod smart_leds;
mod storage;
mod values;
mod words;

pub use address::Strap;
pub use chips::*;
pub use error::{AnyError, Error, ValueError};
pub use mode::{Async, Blocking};
pub use registers::Transport;
