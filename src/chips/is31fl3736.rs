//! IS31FL3736: 12 SW by 8 CS pins, and 16 addresses.
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3736::{Address, Config, Is31fl3736, Led};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3736::new(i2c, Address::new(Strap::Gnd, Strap::Vcc));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Led::from_pins(12, 8)?, 255);
//! leds.flush()?;
//! # Ok(()) }
//! ```

use crate::{
    address::AddrPinPair,
    values::{chip::Wiring, resistor::PlainResistor},
};

auto_breath_chip!(is31fl3736::Is31fl3736, "IS31FL3736": 12 SW, AddrPinPair, PlainResistor);

impl Wiring for Chip {
    // The registers use every second column.
    const COLUMNS: &'static [u8] = &[0, 2, 4, 6, 8, 10, 12, 14];
}
