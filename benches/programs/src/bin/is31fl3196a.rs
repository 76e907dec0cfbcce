//! `init`, `set` and `flush` on an IS31FL3196A.

#![no_std]
#![no_main]

use bench_programs::{Opaque, keep, unknown};
use is31fl::is31fl3196a::{Address, Channel, Config, Is31fl3196a};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = Is31fl3196a::new(Opaque, Address::default());
    keep(leds.init(Config::default(), &mut Opaque).is_ok());
    loop {
        leds.set(*unknown(&Channel::Out1), *unknown(&0));
        keep(leds.flush().is_ok());
    }
}
