//! IS31FL3743A: 11 SW by 18 CS pins, and sixteen addresses.
//!
//! It is a [scaling chip](crate::scaling).
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3743a::{Address, Config, Is31fl3743a, Led};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3743a::new(i2c, Address::new(Strap::Gnd, Strap::Vcc));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Led::from_pins(4, 18)?, 128);
//! leds.flush()?;
//! # Ok(()) }
//! ```

use crate::{
    address::From20,
    drivers::scaling::{
        datasheet::{Datasheet, Facts, NoChoice},
        values::SwitchedResistor,
    },
};

scaling_chip!(is31fl3743a::Is31fl3743a, "IS31FL3743A": 11 x 18, From20, SwitchedResistor);

impl Datasheet for Chip {
    type Resistor = SwitchedResistor;
    type PwmFrequency = NoChoice;

    const RECOMMENDED: SwitchedResistor = SwitchedResistor::K2WhileOff;
    const FACTS: Facts = Facts {
        main_columns: 18,
        first_register: 0x01,
        cells_per_page: 198,
        scaling_page: 1,
        function_page: 2,
        config_register: 0x00,
        thermal_register: Some(0x24),
        frequency_register: None,
        frequency_enable_register: None,
        mask_register: None,
        reset_register: 0x2F,
        id_difference: 0,
        flags_per_byte: 6,
        test_current: 0x0F,
        tests_without_resistors: true,
        doublings: |_| 0,
        volts: 343,
        // A trace more than 1/11.377.
        duty: (8, 91),
    };
}
