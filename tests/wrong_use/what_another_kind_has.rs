use embedded_hal::i2c::I2c;
use is31fl::{is31fl3737, is31fl3741, matrix::Level};

// note: on the IS31FL3731, use `set_breath`; on a scaling chip, fade with `set` and `flush`
// note: use `set_enabled` to switch an LED off
// note: use `set`; only the IS31FL3740 has finer levels

fn breath(leds: &mut is31fl3741::Is31fl3741<impl I2c>) {
    let _ = leds.start_breathing(); // error: this chip has no auto-breath
}

fn scaling(leds: &mut is31fl3737::Is31fl3737<impl I2c>, led: is31fl3737::Led) {
    leds.set_scaling(led, 9); // error: this chip cannot scale each LED's current
    leds.set_level(led, Level::MAX); // error: this chip has one PWM register for each LED
}

fn main() {}
