//! The same job with the crate `is31fl3733`, async.

#![no_std]
#![no_main]

use bench_programs::{Opaque, keep, unknown};
use is31fl3733::IS31FL3733;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = IS31FL3733::new_async(Opaque, 0x50);
    embassy_futures::block_on(async {
        keep(leds.initialize().await.is_ok());
        keep(leds.set_global_current_control(128).await.is_ok());
        keep(leds.update_leds(&[0xFF; 24]).await.is_ok());
        loop {
            keep(leds.update_brightness(unknown(&[0; 192])).await.is_ok());
        }
    })
}
