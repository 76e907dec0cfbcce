//! IS31FL3196A: six channels in two RGB groups, with auto-breath and audio modulation.
//!
//! The chip has no matrix, pages, interrupts or open/short detection, so this module offers none.
//! It cannot be read, and its bus runs at 400 kHz at most.
//!
//! # A status light
//!
//! Each [`Group`] of three outputs drives one RGB LED. Tell the driver how your board is wired, and
//! then give it colours as red, green and blue.
//!
//! ```
//! use core::time::Duration;
//! use is31fl::is31fl3196a::{Address, Channel, ColorOrder, Config, Group, Is31fl3196a};
//! use is31fl::is31fl3196a::{HoldTime, OffTime, Pattern, RampTime};
//! use is31fl::{Strap, gamma};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3196a::new(i2c, Address::new(Strap::Gnd));
//! leds.set_color_order(Group::Rgb1, ColorOrder::Grb); // Green is on OUT1, and red on OUT2.
//! leds.set_gamma(Some(gamma::correct));
//! leds.set_white_balance([255, 200, 180]);
//! leds.init(Config::default(), &mut delay)?;
//!
//! // A steady red, and a single LED on OUT4.
//! leds.set_color(Group::Rgb1, [255, 0, 0]);
//! leds.set(Channel::Out4, 128);
//! leds.flush()?;
//!
//! // The chip breathes orange by itself, so the processor can sleep.
//! const SECOND: Duration = Duration::from_secs(1);
//! const CALM: Pattern = Pattern::keeping_color(RampTime::nearest(SECOND), HoldTime::Zero, OffTime::nearest(SECOND));
//! leds.set_color(Group::Rgb1, [255, 140, 0]);
//! leds.set_pattern(Group::Rgb1, CALM);
//! leds.start_breathing(Group::Rgb1)?;
//! # Ok(()) }
//! ```
//!
//! If the board's SDB pin is on a GPIO, call [`hardware_wake`](Is31fl3196a::hardware_wake) before
//! `init`.

#[doc(no_inline)]
pub use crate::board::ColorOrder;
pub use crate::drivers::six_channel::{
    Agc, Audio, AudioGain, Channel, ClockRole, Config, Current, FallTime, Group, HoldTime,
    Is31fl3196a, OffTime, Pattern, RampTime, Ramping,
};

/// This chip's bus address.
pub type Address = crate::address::Address<crate::address::AdPin>;
