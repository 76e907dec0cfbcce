//! `init`, `fill` and `flush_slice` on an async panel, without a power limit.

#![no_std]
#![no_main]

use bench_programs::keyboard::run_async;

#[cortex_m_rt::entry]
fn main() -> ! {
    run_async(false)
}
