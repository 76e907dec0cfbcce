//! An I2C controller whose transfers can be cancelled.
//!
//! When one of embassy-rp's futures is dropped, the controller is left in the middle of its
//! transfer. The next one could then be taken for more of its data. This aborts it first.

use embassy_rp::{i2c, pac, peripherals::I2C0};
use embassy_time::Timer;
use embedded_hal_async::i2c::{ErrorType, I2c, Operation};

pub struct Controller {
    i2c: i2c::I2c<'static, I2C0, i2c::Async>,
    was_cancelled: bool,
}

impl Controller {
    pub fn new(i2c: i2c::I2c<'static, I2C0, i2c::Async>) -> Self {
        Self { i2c, was_cancelled: false }
    }
}

impl ErrorType for Controller {
    type Error = i2c::Error;
}

impl I2c for Controller {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), i2c::Error> {
        if self.was_cancelled {
            pac::I2C0.ic_enable().modify(|enable| enable.set_abort(true));
            while pac::I2C0.ic_enable().read().abort() {
                Timer::after_micros(100).await;
            }
            pac::I2C0.ic_clr_intr().read();
        }
        self.was_cancelled = true;
        let outcome = self.i2c.transaction(address, operations).await;
        self.was_cancelled = false;
        outcome
    }
}
