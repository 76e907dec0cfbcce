use embedded_hal::{delay::DelayNs, digital::OutputPin, i2c::I2c};
use is31fl::{is31fl3737, is31fl3740, matrix::{Level, PwmFrequency}};

fn frequency(leds: &mut is31fl3737::Is31fl3737<impl I2c>) {
    let _ = leds.set_pwm_frequency(PwmFrequency::Hz26700); // error: this chip's PWM frequency is fixed
    let _ = is31fl3737::Config::new().with_pwm_frequency(PwmFrequency::Hz26700); // error: this chip's PWM frequency is fixed
}

fn levels(frame: &mut is31fl3737::Frame) {
    frame.set_level(is31fl3737::Led::at::<1, 1>(), Level::MAX); // error: `set_level` exists
}

fn pin(leds: &mut is31fl3740::Is31fl3740<impl I2c>, pin: &mut impl OutputPin, delay: &mut impl DelayNs) {
    let _ = leds.reset_i2c(pin, delay); // error: this chip has no IICRST pin
}

fn main() {}
