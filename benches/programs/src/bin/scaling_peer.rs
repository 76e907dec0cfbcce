//! The same job as `scaling`, with the crate `is31fl3741`.

#![no_std]
#![no_main]

use bench_programs::{Opaque, cases::scaling, keep, unknown};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = scaling::start_peer(Opaque, &mut Opaque);
    loop {
        keep(leds.as_mut().is_some_and(|leds| leds.fill_matrix(unknown(&[0; 351])).is_ok()));
    }
}
