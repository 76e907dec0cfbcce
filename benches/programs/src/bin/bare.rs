//! One bare bus write: what every other program is compared with.

#![no_std]
#![no_main]

use bench_programs::{Opaque, keep, unknown};
use embedded_hal::i2c::I2c;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        keep(Opaque.write(0x50, unknown::<[u8; 192]>(&[0; 192])).is_ok());
    }
}
