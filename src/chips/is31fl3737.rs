//! IS31FL3737: 12 SW by 12 CS pins, and four addresses.
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3737::{Address, Config, Is31fl3737, Led};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3737::new(i2c, Address::new(Strap::Gnd));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Led::from_pins(1, 7)?, 128);
//! leds.flush()?;
//! # Ok(()) }
//! ```

use crate::{
    address::AddrPin,
    values::{chip::Wiring, resistor::PlainResistor},
};

auto_breath_chip!(is31fl3737::Is31fl3737, "IS31FL3737": 12 SW, AddrPin, PlainResistor);

impl Wiring for Chip {
    // The registers skip two columns between CS6 and CS7.
    const COLUMNS: &'static [u8] = &[0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13];
}
