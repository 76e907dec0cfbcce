//! `init`, `set_frame` and `flush` on an IS31FL3723, async.

#![no_std]
#![no_main]

use bench_programs::{Opaque, keep, unknown};
use is31fl::is31fl3723::{Address, Config, Frame, Is31fl3723};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = Is31fl3723::new_async(Opaque, Address::default());
    embassy_futures::block_on(async {
        keep(leds.init(Config::default(), &mut Opaque).await.is_ok());
        loop {
            leds.set_frame(unknown(const { &Frame::new() }));
            keep(leds.flush().await.is_ok());
        }
    })
}
