//! What the commands do differently on each kind of matrix chip.

use embedded_hal::i2c::I2c;
use is31fl::{
    Blocking, Error,
    matrix::{self, AnyMatrix, Driver, Led, LedMode, PatternSlot},
};

pub type Leds<C, I> = Driver<C, I, Blocking, <C as matrix::Pinout>::Kind>;

pub trait Subject: AnyMatrix {
    fn config(global_current: u8) -> Self::Config;

    fn breathe<I: I2c>(_: &mut Leds<Self, I>) -> Result<(), Error<I::Error>> {
        unreachable!("the arguments refuse it")
    }
}

macro_rules! subjects {
    ($($chip:ident)+, $breathe:tt) => {$(
        impl Subject for is31fl::$chip::Chip {
            fn config(global_current: u8) -> Self::Config {
                is31fl::$chip::Config::new().with_global_current(global_current)
            }

            subjects!(@ $breathe);
        }
    )+};
    (@ false) => {};
    (@ true) => {
        fn breathe<I: I2c>(leds: &mut Leds<Self, I>) -> Result<(), Error<I::Error>> {
            leds.set_modes(Led::all(), LedMode::Breath(PatternSlot::Abm1));
            leds.start_breathing()
        }
    };
}

subjects!(is31fl3723 is31fl3733 is31fl3733b is31fl3736 is31fl3737 is31fl3737b is31fl3740, true);
subjects!(is31fl3741 is31fl3743a is31fl3746a, false);
