//! Cycles and RAM of a panel of each kind of chip. It runs on the emulator.

#![no_std]
#![no_main]

use bench_programs::{finish, panel_time::every_case};
use is31fl::{Blocking, is31fl3731, is31fl3733, is31fl3741};

#[cortex_m_rt::entry]
fn main() -> ! {
    every_case::<is31fl3733::Chip, 2, 96, Blocking>(["3733", "3733, limited"], |_| {});
    every_case::<is31fl3741::Chip, 1, 96, Blocking>(["3741", "3741, limited"], |_| {});
    every_case::<is31fl3731::Chip, 2, 96, Blocking>(["3731", "3731, limited"], |_| {});
    every_case::<is31fl3733::Chip, 32, 1536, Blocking>(["32 chips", "32 chips, limited"], |_| {});
    finish()
}
