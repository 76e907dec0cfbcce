//! What the traffic cases of the releases from 0.1.1 on share.

use std::{cell::Cell, rc::Rc};

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use is31fl::sim::{Bus, BusError};

/// A simulated bus that folds every transfer into an FNV-1a digest.
#[derive(Clone)]
pub struct Digest {
    pub bus: Bus,
    sum: Rc<Cell<u32>>,
}

impl Digest {
    pub fn new() -> Self {
        Self { bus: Bus::new(), sum: Rc::new(Cell::new(0x811C_9DC5)) }
    }

    pub fn add(&self, bytes: &[u8]) {
        for &byte in bytes {
            self.sum.set((self.sum.get() ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        }
    }

    pub fn sum(&self) -> u32 {
        self.sum.get()
    }
}

impl ErrorType for Digest {
    type Error = BusError;
}

impl I2c for Digest {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), BusError> {
        for part in &*parts {
            self.add(&[address]);
            if let Operation::Write(bytes) = part {
                self.add(bytes);
            }
        }
        self.bus.transaction(address, parts)
    }
}

/// Numbers below a bound, the same on every run.
pub fn dice() -> impl FnMut(usize) -> usize {
    let mut state = 1u64;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    }
}
