//! `init`, `fill` and `flush_slice` on a panel of IS31FL3746As, with a power limit.

#![no_std]
#![no_main]

use bench_programs::panels::{TWO_3746AS, driver, run};
use is31fl::{
    Strap::{Gnd, Vcc},
    is31fl3746a::Address,
};

#[cortex_m_rt::entry]
fn main() -> ! {
    run([driver(Address::new(Gnd, Gnd)), driver(Address::new(Vcc, Gnd))], TWO_3746AS, true, |_| {})
}
