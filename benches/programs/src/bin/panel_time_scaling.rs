//! Cycles and RAM of more panels of scaling chips. It runs on the emulator.

#![no_std]
#![no_main]

use bench_programs::{cases::keyboards::WHITE_BALANCE, finish, panel_time::every_case};
use is31fl::{Blocking, is31fl3741, is31fl3743a, is31fl3746a};

#[cortex_m_rt::entry]
fn main() -> ! {
    every_case::<is31fl3741::Chip, 1, 96, Blocking>(
        ["3741, white balance", "3741, white balance, limited"],
        |keys| keys.set_white_balance(WHITE_BALANCE),
    );
    every_case::<is31fl3743a::Chip, 2, 96, Blocking>(["3743A", "3743A, limited"], |_| {});
    every_case::<is31fl3746a::Chip, 4, 96, Blocking>(["3746A", "3746A, limited"], |_| {});
    finish()
}
