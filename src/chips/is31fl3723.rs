//! IS31FL3723: 12 SW by 16 CS pins, 16 addresses, and a choice of PWM frequency.
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3723::{Address, Config, Is31fl3723, Led};
//! use is31fl::matrix::PwmFrequency;
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3723::new(i2c, Address::new(Strap::Gnd, Strap::Vcc));
//! leds.init(Config::new().with_pwm_frequency(PwmFrequency::Hz26700), &mut delay)?;
//! leds.set(Led::from_pins(12, 16)?, 255);
//! leds.flush()?;
//! # Ok(()) }
//! ```

use crate::{
    address::AddrPinPair,
    values::{chip::Wiring, resistor::TimedResistor},
};

auto_breath_chip!(is31fl3723::Is31fl3723, "IS31FL3723": 12 SW, AddrPinPair, TimedResistor);

impl Wiring for Chip {
    const COLUMNS: &'static [u8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    const POWERS_UP_DARK: bool = true;
}
