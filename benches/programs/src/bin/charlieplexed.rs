//! `init`, `set_frame` and `flush` on an IS31FL3731.

#![no_std]
#![no_main]

use bench_programs::{Opaque, keep, unknown};
use is31fl::is31fl3731::{Address, Config, Frame, Is31fl3731};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = Is31fl3731::new(Opaque, Address::default());
    keep(leds.init(Config::default(), &mut Opaque).is_ok());
    loop {
        leds.set_frame(unknown(const { &Frame::new() }));
        keep(leds.flush().is_ok());
    }
}
