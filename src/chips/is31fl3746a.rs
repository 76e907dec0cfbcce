//! IS31FL3746A: 4 SW by 18 CS pins, and sixteen addresses.
//!
//! With several on one bus, its datasheet advises against 60h, 62h, 68h and 6Ah.
//!
//! It is a [scaling chip](crate::scaling).
//!
//! ```
//! use is31fl::Strap;
//! use is31fl::is31fl3746a::{Address, Config, Is31fl3746a, Led};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3746a::new(i2c, Address::new(Strap::Scl, Strap::Gnd));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Led::from_pins(4, 18)?, 128);
//! leds.flush()?;
//! # Ok(()) }
//! ```

use crate::{
    address::From60,
    drivers::scaling::{
        datasheet::{Datasheet, Facts},
        values::SwitchedResistor,
    },
    values::resistor::Code,
};

scaling_chip!(is31fl3746a::Is31fl3746a, "IS31FL3746A": 4 x 18, From60, SwitchedResistor);

impl Datasheet for Chip {
    type Resistor = SwitchedResistor;
    type PwmFrequency = PwmFrequency;

    const RECOMMENDED: SwitchedResistor = SwitchedResistor::K8Always;
    const FACTS: Facts = Facts {
        main_columns: 18,
        first_register: 0x01,
        cells_per_page: 72,
        scaling_page: 1,
        function_page: 1,
        config_register: 0x50,
        thermal_register: Some(0x5F),
        frequency_register: Some(0xE2),
        frequency_enable_register: Some(0xE0),
        mask_register: None,
        reset_register: 0x8F,
        // The ID begins with 101, and the address with 110.
        id_difference: 0b0110_0000,
        flags_per_byte: 6,
        test_current: 0x0F,
        tests_without_resistors: true,
        doublings: |code| code >> 5,
        volts: 343,
        // A trace more than 1/4.137.
        duty: (22, 91),
    };
}

/// This chip's PWM frequencies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PwmFrequency {
    /// 453 Hz.
    Hz453 = 6 << 5,
    /// 906 Hz.
    Hz906 = 5 << 5,
    /// 1.81 kHz.
    Hz1810 = 4 << 5,
    /// 3.63 kHz.
    Hz3630 = 3 << 5,
    /// 7.25 kHz.
    Hz7250 = 2 << 5,
    /// 14.5 kHz.
    Hz14500 = 1 << 5,
    /// 29 kHz, the chip's own default.
    #[default]
    Hz29000 = 0,
}

impl Code for PwmFrequency {
    fn code(self) -> u8 {
        self as u8
    }
}
