//! A bus that does nothing, and the markers that the emulator reads.

#![no_std]

use core::{arch::asm, hint::black_box};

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

/// A value whose contents the optimiser cannot know, at no cost in flash for making them.
pub fn unknown<T: ?Sized>(value: &T) -> &T {
    black_box(value)
}

/// Keeps a result from being optimised away.
pub fn keep<T>(value: T) {
    black_box(value);
}

/// Tells the emulator the cycles and the stack that `work` takes.
pub fn measure<T>(subject: &str, case: &str, work: impl FnOnce() -> T) -> T {
    marker::<1>(subject, case, 0);
    let outcome = work();
    marker::<2>("", "", 0);
    outcome
}

/// Tells the emulator a size.
pub fn report(subject: &str, case: &str, bytes: usize) {
    marker::<3>(subject, case, bytes);
}

/// Ends the emulation.
pub fn finish() -> ! {
    loop {
        marker::<4>("", "", 0);
    }
}

#[inline(always)]
fn marker<const KIND: u8>(subject: &str, case: &str, value: usize) {
    // SAFETY: the emulator reads the registers and goes on with the next instruction.
    unsafe {
        asm!(
            "bkpt {}", const KIND,
            in("r0") subject.as_ptr(), in("r1") subject.len(),
            in("r2") case.as_ptr(), in("r3") case.len(), in("r4") value,
        );
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        // SAFETY: as in `marker`.
        unsafe { asm!("bkpt 0") };
    }
}
