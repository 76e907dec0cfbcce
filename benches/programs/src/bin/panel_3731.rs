//! `init`, `fill` and `flush_slice` on a panel of IS31FL3731s, without a power limit.

#![no_std]
#![no_main]

use bench_programs::panels::{TWO_3731S, driver, run};
use is31fl::{Strap, is31fl3731::Address};

#[cortex_m_rt::entry]
fn main() -> ! {
    run(
        [driver(Address::new(Strap::Gnd)), driver(Address::new(Strap::Vcc))],
        TWO_3731S,
        false,
        |_| {},
    )
}
