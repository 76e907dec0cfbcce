//! `init`, `fill` and `flush_slice` on a panel, with a power limit.

#![no_std]
#![no_main]

use bench_programs::keyboard::{draw_for_ever, with_keyboard};

#[cortex_m_rt::entry]
fn main() -> ! {
    with_keyboard(true, |keys| draw_for_ever(keys))
}
