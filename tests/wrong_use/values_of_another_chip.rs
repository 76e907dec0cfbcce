use embedded_hal::i2c::I2c;
use is31fl::{Strap, is31fl3723, is31fl3737};

fn mix(i2c: impl I2c) {
    let address = is31fl3723::Address::new(Strap::Scl, Strap::Gnd);
    let mut leds = is31fl3737::Is31fl3737::new(i2c, address); // error: found `Address<AddrPinPair>`
    leds.set(is31fl3723::Led::at::<1, 1>(), 255); // error: mismatched types
    leds.set_frame(&is31fl3723::Frame::new()); // error: mismatched types
    leds.set_sw_pull_up(is31fl3723::Resistor::K8Always); // error: found `TimedResistor`
}

fn main() {}
