//! What the interrupts of every kind of matrix chip share.

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{bounds::HasFaultTest, driver::Driver};
use crate::{Async, Error};

impl<C: HasFaultTest, I2C: I2c> Driver<C, I2C, Async, C::Kind> {
    pub(in crate::drivers) async fn wait_for_status<P: Wait>(
        &mut self,
        intb: &mut P,
    ) -> Result<u8, Error<I2C::Error, P::Error>> {
        self.flush().await.map_err(Error::with_pin)?;
        intb.wait_for_low().await.map_err(Error::Pin)?;
        self.take_status().await.map_err(Error::with_pin)
    }
}

/// Makes sets of flags log as their names.
#[cfg(feature = "defmt")]
macro_rules! log_by_name {
    ($($flags:ty),+) => {$(
        impl defmt::Format for $flags {
            fn format(&self, f: defmt::Formatter<'_>) {
                let mut names = self.iter_names().map(|(name, _)| name);
                defmt::write!(f, "{=str}", names.next().unwrap_or("(none)"));
                names.for_each(|name| defmt::write!(f, " | {=str}", name));
            }
        }
    )+};
}
#[cfg(feature = "defmt")]
pub(in crate::drivers) use log_by_name;
