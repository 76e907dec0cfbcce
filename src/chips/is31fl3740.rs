//! IS31FL3740: 3 SW by 4 CS pins, four addresses, twice the current, and 1024 brightness levels.
//!
//! It has no IICRST pin.
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3740::{Address, Config, Is31fl3740, Led};
//! use is31fl::matrix::Level;
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3740::new(i2c, Address::new(Strap::Gnd));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Led::from_pins(1, 1)?, 128);
//! leds.set_level(Led::from_pins(3, 4)?, Level::new(5)?);
//! leds.flush()?;
//! # Ok(()) }
//! ```

use crate::{
    address::AddrPin,
    values::{chip::Wiring, resistor::PlainResistor},
};

auto_breath_chip!(is31fl3740::Is31fl3740, "IS31FL3740": 3 SW, AddrPin, PlainResistor);

impl Wiring for Chip {
    const COLUMNS: &'static [u8] = &[0, 2, 4, 6];
    // Each LED is two columns by four rows of the grid.
    const CELLS: &'static [u8] = &[0x00, 0x01, 0x10, 0x11, 0x20, 0x21, 0x30, 0x31];
    const FLAG_CELL: u8 = 0x01;
    const POWERS_UP_DARK: bool = true;
}
