//! Two kinds of bus as one type.

use embedded_hal::i2c::{ErrorType, Operation};

/// One of two buses, for a [`Panel`](super::Panel) whose chips are on buses of different types.
///
/// Many HALs give each I2C controller a type of its own. For more than two, nest it.
#[derive(Debug)]
pub enum EitherBus<A, B> {
    /// A bus of the first type.
    First(A),
    /// A bus of the second type.
    Second(B),
}

impl<A: ErrorType, B: ErrorType<Error = A::Error>> ErrorType for EitherBus<A, B> {
    type Error = A::Error;
}

// `write` and `write_read` go to the HAL's own, since some HALs lack a working `transaction`.
macro_rules! forward {
    ($mode:ident) => {
        const _: () = {
            use crate::mode::$mode::{I2c, io_fn, wait};

            impl<A: I2c, B: I2c<Error = A::Error>> I2c for EitherBus<A, B> {
                forward!(write(bytes: &[u8]));
                forward!(write_read(request: &[u8], reply: &mut [u8]));
                forward!(transaction(operations: &mut [Operation<'_>]));
            }
        };
    };
    ($method:ident($($argument:ident: $type:ty),+)) => {
        io_fn!(async fn $method(&mut self, address: u8, $($argument: $type),+) -> Result<(), A::Error> {
            match self {
                Self::First(bus) => wait!(bus.$method(address, $($argument),+)),
                Self::Second(bus) => wait!(bus.$method(address, $($argument),+)),
            }
        });
    };
}

forward!(blocking);
forward!(asynch);
