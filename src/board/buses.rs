//! Two kinds of bus as one type.

use embedded_hal::i2c::{Error, ErrorKind, ErrorType, Operation};

/// One of two buses, for a [`Panel`](super::Panel) whose chips are on buses of different types.
///
/// Many HALs give each I2C controller a type of its own. For more than two, nest it. If the buses'
/// errors differ too, use [`MixedBus`].
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum EitherBus<A, B> {
    /// A bus of the first type.
    First(A),
    /// A bus of the second type.
    Second(B),
}

/// Like [`EitherBus`], for buses whose errors differ, such as a shared one beside an owned one.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum MixedBus<A, B> {
    /// A bus of the first type.
    First(A),
    /// A bus of the second type.
    Second(B),
}

/// The error of a [`MixedBus`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum MixedError<A, B> {
    /// That of the first type of bus.
    First(A),
    /// That of the second type of bus.
    Second(B),
}

impl<A: Error, B: Error> Error for MixedError<A, B> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::First(error) => error.kind(),
            Self::Second(error) => error.kind(),
        }
    }
}

impl<A: ErrorType, B: ErrorType<Error = A::Error>> ErrorType for EitherBus<A, B> {
    type Error = A::Error;
}

impl<A: ErrorType, B: ErrorType> ErrorType for MixedBus<A, B> {
    type Error = MixedError<A::Error, B::Error>;
}

// `write` and `write_read` go to the HAL's own, since some HALs lack a working `transaction`.
macro_rules! forward {
    ($mode:ident) => {
        const _: () = {
            use core::convert::identity;

            use crate::mode::$mode::{I2c, io_fn, wait};

            impl<A: I2c, B: I2c<Error = A::Error>> I2c for EitherBus<A, B> {
                forward!(identity, identity);
            }

            impl<A: I2c, B: I2c> I2c for MixedBus<A, B> {
                forward!(MixedError::First, MixedError::Second);
            }
        };
    };
    ($first:path, $second:path) => {
        forward!($first, $second, write(bytes: &[u8]));
        forward!($first, $second, write_read(request: &[u8], reply: &mut [u8]));
        forward!($first, $second, transaction(operations: &mut [Operation<'_>]));
    };
    ($first:path, $second:path, $method:ident($($argument:ident: $type:ty),+)) => {
        io_fn!(async fn $method(&mut self, address: u8, $($argument: $type),+) -> Result<(), Self::Error> {
            match self {
                Self::First(bus) => wait!(bus.$method(address, $($argument),+)).map_err($first),
                Self::Second(bus) => wait!(bus.$method(address, $($argument),+)).map_err($second),
            }
        });
    };
}

forward!(blocking);
forward!(asynch);
