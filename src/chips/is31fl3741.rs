//! IS31FL3741 and IS31FL3741A: 9 SW by 39 CS pins, and four addresses.
//!
//! It is a [scaling chip](crate::scaling).
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3741::{Address, Config, Is31fl3741, Led};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3741::new(i2c, Address::new(Strap::Gnd));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Led::from_pins(4, 18)?, 128);
//! leds.flush()?;
//! # Ok(()) }
//! ```

use crate::{
    address::From30,
    drivers::scaling::datasheet::{Datasheet, Facts},
    values::resistor::{Code, PlainResistor},
};

scaling_chip!(is31fl3741::Is31fl3741, "IS31FL3741": 9 x 39, From30, PlainResistor);

impl Datasheet for Chip {
    type Resistor = PlainResistor;
    type PwmFrequency = PwmFrequency;

    const RECOMMENDED: PlainResistor = PlainResistor::K32;
    const FACTS: Facts = Facts {
        main_columns: 30,
        first_register: 0x00,
        cells_per_page: 180,
        scaling_page: 2,
        function_page: 4,
        config_register: 0x00,
        thermal_register: None,
        frequency_register: Some(0x36),
        frequency_enable_register: None,
        mask_register: Some(0xF0),
        reset_register: 0x3F,
        id_difference: 0,
        flags_per_byte: 8,
        test_current: 0x01,
        tests_without_resistors: false,
        doublings: |code| if code == 0 { 0 } else { 3 + code / 4 },
        volts: 383,
        duty: (8, 81),
    };
}

/// This chip's PWM frequencies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PwmFrequency {
    /// 900 Hz.
    Hz900 = 0b1011,
    /// 1.8 kHz.
    Hz1800 = 0b0111,
    /// 3.6 kHz.
    Hz3600 = 0b0011,
    /// 29 kHz, the chip's own default.
    #[default]
    Hz29000 = 0b0000,
}

impl Code for PwmFrequency {
    fn code(self) -> u8 {
        self as u8
    }
}
