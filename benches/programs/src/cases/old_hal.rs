//! embedded-hal 0.2, which the crate `is31fl3731` needs.

use embedded_hal::{delay::DelayNs, i2c::I2c};
use embedded_hal_02::blocking::{delay::DelayMs, i2c::Write};

/// A bus or a delay.
pub struct Old<T>(pub T);

impl<T: I2c> Write for Old<T> {
    type Error = T::Error;

    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), T::Error> {
        self.0.write(address, bytes)
    }
}

impl<T: DelayNs> DelayMs<u8> for Old<T> {
    fn delay_ms(&mut self, millis: u8) {
        self.0.delay_ns(1_000_000 * u32::from(millis));
    }
}
