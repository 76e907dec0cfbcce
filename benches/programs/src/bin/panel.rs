//! `init`, `fill` and `flush_slice` on a panel, without a power limit.

#![no_std]
#![no_main]

use bench_programs::keyboard::{draw_for_ever, with_keyboard};

#[cortex_m_rt::entry]
fn main() -> ! {
    with_keyboard(false, |keys| draw_for_ever(keys))
}
