//! A bus that does nothing.

use core::hint::black_box;

use embedded_hal::i2c::{ErrorKind, ErrorType, Operation};

/// A bus and a delay of no size. The optimiser cannot see what they read or return.
pub struct Opaque;

#[inline(never)]
fn transfer(address: u8, written: &[u8], read: &mut [u8]) -> Result<(), ErrorKind> {
    black_box((address, written, read));
    black_box(Ok(()))
}

impl ErrorType for Opaque {
    type Error = ErrorKind;
}

macro_rules! opaque {
    ($hal:ident $($async:ident)?) => {
        impl $hal::i2c::I2c for Opaque {
            $($async)? fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
                transfer(address, bytes, &mut [])
            }

            $($async)? fn write_read(&mut self, address: u8, bytes: &[u8], read: &mut [u8]) -> Result<(), ErrorKind> {
                transfer(address, bytes, read)
            }

            $($async)? fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
                black_box((address, operations));
                black_box(Ok(()))
            }
        }

        impl $hal::delay::DelayNs for Opaque {
            $($async)? fn delay_ns(&mut self, ns: u32) {
                black_box(ns);
            }
        }
    };
}

opaque!(embedded_hal);
opaque!(embedded_hal_async async);
