//! `init`, `fill` and `flush_slice` on a panel of IS31FL3743As, with a power limit.

#![no_std]
#![no_main]

use bench_programs::panels::{TWO_3743AS, driver, run};
use is31fl::{
    Strap::{Gnd, Vcc},
    is31fl3743a::Address,
};

#[cortex_m_rt::entry]
fn main() -> ! {
    run([driver(Address::new(Gnd, Gnd)), driver(Address::new(Vcc, Gnd))], TWO_3743AS, true, |_| {})
}
