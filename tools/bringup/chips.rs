//! What the commands do differently on each kind of matrix chip.

use std::time::Duration;

use embedded_hal::{delay::DelayNs, i2c::I2c};
use is31fl::{
    Blocking, Error,
    is31fl3731::{self, Breath},
    matrix::{self, AnyMatrix, Driver, Faults, Led, LedMode, PatternSlot},
};

pub type Leds<C, I> = Driver<C, I, Blocking, <C as matrix::Pinout>::Kind>;

pub trait Subject: AnyMatrix {
    const BREATHES: bool = true;

    fn config(global_current: u8) -> Self::Config;

    /// The PWM value that gives `brightness` at `global_current`.
    fn pwm(brightness: u8, _global_current: u8) -> u8 {
        brightness
    }

    fn breathe<I: I2c>(_: &mut Leds<Self, I>, _global_current: u8) -> Result<(), Error<I::Error>> {
        unreachable!("the arguments refuse it")
    }

    fn detect_faults<I: I2c>(
        _: &mut Leds<Self, I>,
        _: &mut impl DelayNs,
    ) -> Result<Faults<Self, Self::Kind>, Error<I::Error>> {
        unreachable!("the arguments refuse it")
    }
}

macro_rules! with_current_and_test {
    ($chip:ident) => {
        fn config(global_current: u8) -> Self::Config {
            is31fl::$chip::Config::new().with_global_current(global_current)
        }

        fn detect_faults<I: I2c>(
            leds: &mut Leds<Self, I>,
            delay: &mut impl DelayNs,
        ) -> Result<Faults<Self, Self::Kind>, Error<I::Error>> {
            leds.detect_faults(delay)
        }
    };
}

macro_rules! auto_breath {
    ($chip:ident) => {
        impl Subject for is31fl::$chip::Chip {
            with_current_and_test!($chip);

            fn breathe<I: I2c>(leds: &mut Leds<Self, I>, _: u8) -> Result<(), Error<I::Error>> {
                leds.set_modes(Led::all(), LedMode::Breath(PatternSlot::Abm1));
                leds.start_breathing()
            }
        }
    };
}
for_each_chip!([auto_breath] => auto_breath);

macro_rules! scaling {
    ($chip:ident) => {
        impl Subject for is31fl::$chip::Chip {
            const BREATHES: bool = false;
            with_current_and_test!($chip);
        }
    };
}
for_each_chip!([scaling] => scaling);

impl Subject for is31fl3731::Chip {
    fn config(_: u8) -> Self::Config {
        is31fl3731::Config::new()
    }

    fn pwm(brightness: u8, global_current: u8) -> u8 {
        (u16::from(brightness) * u16::from(global_current)).div_ceil(255) as u8
    }

    fn breathe<I: I2c>(
        leds: &mut Leds<Self, I>,
        global_current: u8,
    ) -> Result<(), Error<I::Error>> {
        let ramp = Duration::from_millis(832);
        leds.fill(global_current);
        Ok(leds.set_breath(Some(Breath { rise: ramp, fall: ramp, off: ramp / 4 }))?)
    }
}
