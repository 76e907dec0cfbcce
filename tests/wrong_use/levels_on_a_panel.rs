use is31fl::{board::{Mono, Rgb}, is31fl3737, is31fl3740, is31fl3741, matrix::Level};

fn other_chips<I>(keys: &mut is31fl3737::Panel<I, Rgb, 1>, sign: &mut is31fl3741::Panel<I, Rgb, 1>) {
    let _ = keys.set_level(0, [Level::MAX; 3]); // error: this chip has one PWM register for each LED
    let _ = sign.set_level(0, [Level::MAX; 3]); // error: no method named `set_level`
}

fn other_leds<I>(lamp: &mut is31fl3740::Panel<I, Rgb, 1>, bar: &mut is31fl3740::Panel<I, Mono, 1>) {
    let _ = lamp.set_level(0, Level::MAX); // error: expected `[Level; 3]`, found `Level`
    let _ = bar.set_level(0, 255); // error: expected `Level`, found integer
}

fn main() {}
