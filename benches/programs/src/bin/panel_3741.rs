//! `init`, `fill` and `flush_slice` on a panel of IS31FL3741s, without a power limit.

#![no_std]
#![no_main]

use bench_programs::panels::{ONE_3741, driver, run};
use is31fl::{Strap, is31fl3741::Address};

#[cortex_m_rt::entry]
fn main() -> ! {
    run([driver(Address::new(Strap::Gnd))], ONE_3741, false, |_| {})
}
