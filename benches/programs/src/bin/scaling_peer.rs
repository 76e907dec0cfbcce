//! The same job as `scaling`, with the crate `is31fl3741`.

#![no_std]
#![no_main]

#[expect(dead_code, reason = "this program only starts the peer")]
#[path = "../../../scaling.rs"]
mod scaling;

use bench_programs::{Opaque, keep, unknown};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = scaling::start_peer(Opaque, &mut Opaque);
    loop {
        keep(leds.as_mut().is_some_and(|leds| leds.fill_matrix(unknown(&[0; 351])).is_ok()));
    }
}
