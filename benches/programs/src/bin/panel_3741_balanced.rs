//! `init`, `fill` and `flush_slice` on an IS31FL3741 panel with a white balance, without a power limit.

#![no_std]
#![no_main]

use bench_programs::{
    cases::keyboards::WHITE_BALANCE,
    panels::{ONE_3741, driver, run},
};
use is31fl::{Strap, is31fl3741::Address};

#[cortex_m_rt::entry]
fn main() -> ! {
    run([driver(Address::new(Strap::Gnd))], ONE_3741, false, |keys| {
        keys.set_white_balance(WHITE_BALANCE)
    })
}
