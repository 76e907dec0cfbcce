//! Transfers on a simulated bus, byte by byte.

use core::{fmt, time::Duration};
use std::vec::Vec;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource, Operation};

use super::{
    Clock,
    device::{Device, Shared, lock, present},
};

/// Why a transfer on a simulated [`Bus`](super::Bus) failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusError {
    /// No chip acknowledged the address.
    NoAcknowledge,
    /// The failure asked for with [`fail_at`](super::Bus::fail_at).
    Injected,
    /// The stall asked for with [`stall_at`](super::Bus::stall_at), in a blocking transfer.
    Stalled,
}

impl embedded_hal::i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::NoAcknowledge => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::Injected => ErrorKind::Bus,
            Self::Stalled => ErrorKind::Other,
        }
    }
}

impl fmt::Display for BusError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoAcknowledge => "no chip acknowledged the address",
            Self::Injected => "injected bus failure",
            Self::Stalled => "injected stall",
        })
    }
}

impl core::error::Error for BusError {}

/// What a [`Bus`](super::Bus) has carried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traffic {
    /// Wire bytes: one for each bus address, plus the payload.
    pub bytes: usize,
    /// Transfers, each from a start condition to a stop.
    pub transfers: usize,
    /// The payload of the longest write.
    pub longest_write: usize,
}

#[derive(Debug)]
pub(super) struct Wire {
    pub(super) clock: Clock,
    pub(super) hertz: u32,
    pub(super) devices: Vec<Shared<dyn Device>>,
    pub(super) traffic: Traffic,
    /// How many more bytes go well, and what happens after the one that follows them.
    pub(super) breakage: Option<(usize, BusError)>,
    /// `None` until somebody asks, because metering every byte is slow.
    pub(super) peak_milliamps: Option<f64>,
}

impl Wire {
    pub(super) fn find(&self, address: u8) -> Option<Shared<dyn Device>> {
        let found = self.devices.iter().find(|device| lock(device).socket().address == address);
        found.cloned()
    }

    pub(super) fn transfer(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        self.traffic.transfers += 1;
        let device = self.find(address).filter(|device| lock(device).socket().connected);
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        // As in the embedded-hal contract, only a change of direction repeats the address.
        for part in operations.chunk_by_mut(|one, next| is_read(one) == is_read(next)) {
            let (reading, hertz) = (part.iter().any(is_read), self.hertz);
            let answers = |device: &&Shared<dyn Device>| present(device).start(reading, hertz);
            let answering = self.carry_byte(|| device.as_ref().filter(answers))?;
            let device = answering.ok_or(BusError::NoAcknowledge)?;
            let mut written = 0;
            for operation in part {
                match operation {
                    Operation::Write(bytes) => {
                        written += bytes.len();
                        self.traffic.longest_write = self.traffic.longest_write.max(written);
                        for &byte in bytes.iter() {
                            self.carry_byte(|| present(device).write(byte))?;
                        }
                    }
                    Operation::Read(bytes) => {
                        for byte in bytes.iter_mut() {
                            *byte = self.carry_byte(|| present(device).read())?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Spends the time of one byte, lets it take its `effect`, and then breaks if that is due.
    fn carry_byte<T>(&mut self, effect: impl FnOnce() -> T) -> Result<T, BusError> {
        const BITS_WITH_ACKNOWLEDGE: u32 = 9;
        let length = Duration::from_secs(1) * BITS_WITH_ACKNOWLEDGE / self.hertz;
        // Every chip catches up, since this byte may start or stop the clock of its master.
        self.devices.iter().for_each(|device| present(device).hear_byte(length));
        self.clock.advance(length);
        self.traffic.bytes += 1;
        let outcome = effect();
        self.meter();
        match self.breakage.take() {
            Some((0, error)) => return Err(error),
            Some((later, error)) => self.breakage = Some((later - 1, error)),
            None => {}
        }
        Ok(outcome)
    }

    pub(super) fn meter(&mut self) {
        if let Some(peak) = &mut self.peak_milliamps {
            *peak =
                peak.max(self.devices.iter().map(|device| present(device).record_peaks()).sum());
        }
    }
}
