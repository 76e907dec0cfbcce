//! The same job as `charlieplexed`, with the crate `is31fl3731`.

#![no_std]
#![no_main]

use bench_programs::{Opaque, cases::charlieplexed, keep, unknown};
use charlieplexed::{show_on_peer, start_peer};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut leds = start_peer(Opaque, Opaque);
    loop {
        keep(leds.as_mut().is_some_and(|leds| show_on_peer(leds, |_| true, unknown(&[0; 144]))));
    }
}
