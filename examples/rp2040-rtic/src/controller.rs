//! An I2C controller that reports a write which was not acknowledged.
//!
//! rp2040-hal 0.12.0 returns `Ok` for such a write, and no driver can recover from an error that it
//! is not told of. If the write fits the FIFO, the reason is still in the controller afterwards.

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use rp2040_hal::{
    I2C,
    gpio::{FunctionI2c, Pin, PullUp, bank0},
    i2c::Error,
    pac::I2C0,
};

type BusPin<Id> = Pin<Id, FunctionI2c, PullUp>;

pub struct Controller(pub I2C<I2C0, (BusPin<bank0::Gpio4>, BusPin<bank0::Gpio5>)>);

impl Controller {
    /// The depth of the FIFO. In a longer write the HAL reads the reason, and discards it.
    pub const MAX_WRITE: usize = 16;
}

impl ErrorType for Controller {
    type Error = Error;
}

impl I2c for Controller {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        I2c::transaction(&mut self.0, address, operations)?;
        // SAFETY: `self` owns the controller, and no transfer is under way.
        let registers = unsafe { I2C0::steal() };
        match registers.ic_tx_abrt_source().read().bits() {
            0 => Ok(()),
            reason => {
                registers.ic_clr_tx_abrt().read();
                Err(Error::Abort(reason))
            }
        }
    }
}
