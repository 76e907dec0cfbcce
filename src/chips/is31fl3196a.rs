//! IS31FL3196A: six channels in two RGB groups, with auto-breath and audio modulation.
//!
//! The chip has no matrix, pages, interrupts or open/short detection, so this module offers none.
//! It cannot be read, and its bus runs at 400 kHz at most.
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3196a::{Address, Channel, Config, Group, Is31fl3196a, Pattern};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3196a::new(i2c, Address::new(Strap::Gnd));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Channel::Out1, 255);
//! leds.flush()?;
//!
//! leds.set_color(Group::Rgb2, [255, 80, 0]);
//! leds.set_pattern(Group::Rgb2, Pattern::DEFAULT);
//! leds.start_breathing(Group::Rgb2)?;
//! # Ok(()) }
//! ```

pub use crate::drivers::six_channel::{
    Agc, Audio, AudioGain, Channel, ClockRole, Config, Current, FallTime, Group, HoldTime,
    Is31fl3196a, OffTime, Pattern, RampTime, Ramping,
};

/// This chip's bus address.
pub type Address = crate::address::Address<crate::address::AdPin>;
