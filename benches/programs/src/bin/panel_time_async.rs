//! Cycles and RAM of an async panel. It runs on the emulator.

#![no_std]
#![no_main]

use bench_programs::{finish, panel_time::every_case};
use is31fl::{Async, is31fl3733};

#[cortex_m_rt::entry]
fn main() -> ! {
    every_case::<is31fl3733::Chip, 2, 96, Async>(["3733, async", "3733, async, limited"], |_| {});
    finish()
}
