use is31fl::{Async, board::Mono, is31fl3196a::Is31fl3196a, is31fl3737::{Is31fl3737, Panel}};

fn make(one: impl embedded_hal_async::i2c::I2c, other: impl embedded_hal::i2c::I2c) {
    let _ = Is31fl3737::new(one, Default::default()); // error: is not a blocking I2C bus; for an async one, use `new_async`
    let _ = Is31fl3196a::new_async(other, Default::default()); // error: is not an async I2C bus; for a blocking one, use `new`
}

// note: an async driver has `is31fl::Async` in its type

fn without_async<A: embedded_hal_async::i2c::I2c>(leds: &mut Is31fl3737<A>) {
    let _ = leds.flush(); // error: `A` is not a blocking I2C bus; for an async one, use `new_async`
}

fn panel<B: embedded_hal_async::i2c::I2c>(keys: &mut Panel<B, Mono, 1>) {
    let _ = keys.flush(); // error: `B` is not a blocking I2C bus; for an async one, use `new_async`
}

fn with_async<C: embedded_hal::i2c::I2c>(leds: &mut Is31fl3196a<C, Async>) {
    let _ = leds.flush(); // error: `C` is not an async I2C bus
}

fn main() {}
