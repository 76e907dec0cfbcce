//! The same job with the crate `is31fl3733`.

#![no_std]
#![no_main]

use bench_programs::{Opaque, keep, unknown};
use is31fl3733::IS31FL3733;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = IS31FL3733::new_blocking(Opaque, 0x50);
    keep(leds.initialize().is_ok());
    keep(leds.set_global_current_control(128).is_ok());
    keep(leds.update_leds(&[0xFF; 24]).is_ok());
    loop {
        keep(leds.update_brightness(unknown(&[0; 192])).is_ok());
    }
}
