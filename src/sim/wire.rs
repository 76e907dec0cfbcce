//! Transfers on a simulated bus, byte by byte.

use core::{fmt, time::Duration};
use std::vec::Vec;

use embedded_hal::i2c::{Error, ErrorKind, NoAcknowledgeSource, Operation};

use super::{
    Clock, Habit,
    device::{Device, Shared, lock, present},
    transcript::Transcript,
};

/// Why a transfer on a simulated [`Bus`](super::Bus) failed.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusError {
    /// No chip acknowledged the address.
    NoAcknowledge,
    /// The failure asked for with [`fail_at`](super::Bus::fail_at).
    Injected,
    /// The stall asked for with [`stall_at`](super::Bus::stall_at), in a blocking transfer.
    Stalled,
    /// It is [`ErrorKind::ArbitrationLoss`]. Only [`set_error_kind`](super::Bus::set_error_kind)
    /// brings about this and those that follow.
    ArbitrationLoss,
    /// A byte of data was not acknowledged.
    NoAcknowledgeOfData,
    /// A byte was not acknowledged, and the HAL cannot say which.
    NoAcknowledgeOfUnknown,
    /// It is [`ErrorKind::Overrun`].
    Overrun,
    /// It is [`ErrorKind::Other`].
    Other,
}

impl BusError {
    fn of_kind(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address) => Self::NoAcknowledge,
            ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data) => Self::NoAcknowledgeOfData,
            ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown) => Self::NoAcknowledgeOfUnknown,
            ErrorKind::Bus => Self::Injected,
            ErrorKind::ArbitrationLoss => Self::ArbitrationLoss,
            ErrorKind::Overrun => Self::Overrun,
            _ => Self::Other,
        }
    }
}

impl Error for BusError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::NoAcknowledge => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::NoAcknowledgeOfData => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            Self::NoAcknowledgeOfUnknown => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
            Self::Injected => ErrorKind::Bus,
            Self::ArbitrationLoss => ErrorKind::ArbitrationLoss,
            Self::Overrun => ErrorKind::Overrun,
            Self::Stalled | Self::Other => ErrorKind::Other,
        }
    }
}

impl fmt::Display for BusError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoAcknowledge => "no chip acknowledged the address",
            Self::Injected => "injected bus failure",
            Self::Stalled => "injected stall",
            _ => return self.kind().fmt(f),
        })
    }
}

impl core::error::Error for BusError {}

/// What a [`Bus`](super::Bus) has carried.
///
/// Needs the feature `sim`.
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

/// What a dropped transfer has left for the next.
#[derive(Debug)]
pub(super) enum Leftover {
    /// This chip is still taking data.
    OpenWrite(Shared<dyn Device>),
    /// An event that ends the next transfer before it begins.
    Completion,
}

#[derive(Debug)]
pub(super) struct Wire {
    pub(super) clock: Clock,
    pub(super) hertz: u32,
    pub(super) devices: Vec<Shared<dyn Device>>,
    pub(super) traffic: Traffic,
    pub(super) transcript: Transcript,
    /// How many more bytes go well, and what happens after the one that follows them.
    pub(super) breakage: Option<(usize, BusError)>,
    pub(super) error_kind: Option<ErrorKind>,
    pub(super) habit: Habit,
    pub(super) leftover: Option<Leftover>,
    /// `None` until somebody asks, because metering every byte is slow.
    pub(super) peak_milliamps: Option<f64>,
}

impl Wire {
    pub(super) fn find(&self, address: u8) -> Option<Shared<dyn Device>> {
        let found = self.devices.iter().find(|device| lock(device).socket().address == address);
        found.cloned()
    }

    /// Carries a transfer and records it. If it stalls, it goes on according to `habit`.
    pub(super) fn transfer(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
        habit: Habit,
    ) -> Result<(), BusError> {
        let outcome = self.carry(address, operations, habit);
        self.transcript.record(address, operations, outcome.err().map(|error| error.kind()));
        outcome
    }

    fn carry(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
        habit: Habit,
    ) -> Result<(), BusError> {
        let open = match self.leftover.take() {
            Some(Leftover::Completion) => return Ok(()),
            Some(Leftover::OpenWrite(device)) => Some(device),
            None => None,
        };
        self.traffic.transfers += 1;
        let outcome = self.carry_parts(address, operations, habit, open);
        if matches!(self.leftover, Some(Leftover::Completion)) {
            return Err(BusError::Stalled);
        }
        outcome.map_err(|error| match self.error_kind {
            Some(kind) if error != BusError::Stalled => BusError::of_kind(kind),
            _ => error,
        })
    }

    fn carry_parts(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
        habit: Habit,
        mut open: Option<Shared<dyn Device>>,
    ) -> Result<(), BusError> {
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        // As in the embedded-hal contract, only a change of direction repeats the address.
        for part in operations.chunk_by_mut(|one, next| is_read(one) == is_read(next)) {
            let reading = part.iter().any(is_read);
            let (mut written, mut read) = (Vec::new(), Vec::new());
            for operation in part {
                match operation {
                    Operation::Write(bytes) => written.extend_from_slice(bytes),
                    Operation::Read(bytes) => read.extend(bytes.iter_mut()),
                }
            }
            let device = match open.take().filter(|_| !reading) {
                Some(device) if lock(&device).socket().connected => device,
                Some(_) => return Err(BusError::NoAcknowledge),
                None => self.call(address, reading, habit)?,
            };
            self.traffic.longest_write = self.traffic.longest_write.max(written.len());
            for (index, &byte) in written.iter().enumerate() {
                let is_late = habit == Habit::ReadsLate && self.leftover.is_some() && index > 0;
                self.carry_byte(|| present(&device).write(if is_late { 0 } else { byte }));
                self.break_if_due(habit, Some(&device).filter(|_| index + 1 < written.len()))?;
            }
            for byte in read {
                let value = self.carry_byte(|| present(&device).read());
                self.break_if_due(habit, None)?;
                *byte = value;
            }
        }
        Ok(())
    }

    /// Sends a start condition and `address`, and gives the chip that acknowledges it.
    fn call(
        &mut self,
        address: u8,
        reading: bool,
        habit: Habit,
    ) -> Result<Shared<dyn Device>, BusError> {
        let device = self.find(address).filter(|device| lock(device).socket().connected);
        let hertz = self.hertz;
        let device =
            self.carry_byte(|| device.filter(|device| present(device).start(reading, hertz)));
        self.break_if_due(habit, device.as_ref().filter(|_| !reading))?;
        device.ok_or(BusError::NoAcknowledge)
    }

    /// Spends the time of one byte, and lets it take its `effect`.
    fn carry_byte<T>(&mut self, effect: impl FnOnce() -> T) -> T {
        const BITS_WITH_ACKNOWLEDGE: u32 = 9;
        let length = Duration::from_secs(1) * BITS_WITH_ACKNOWLEDGE / self.hertz;
        // Every chip catches up, since this byte may start or stop the clock of its master.
        self.devices.iter().for_each(|device| present(device).hear_byte(length));
        self.clock.advance(length);
        self.traffic.bytes += 1;
        let outcome = effect();
        self.meter();
        outcome
    }

    /// Comes after each byte. `listener` is the chip that expects more of this write.
    fn break_if_due(
        &mut self,
        habit: Habit,
        listener: Option<&Shared<dyn Device>>,
    ) -> Result<(), BusError> {
        match (self.breakage.take(), habit) {
            (Some((0, BusError::Stalled)), Habit::FinishesAlone | Habit::ReadsLate) => {
                self.leftover = Some(Leftover::Completion);
            }
            (Some((0, BusError::Stalled)), Habit::LeavesOpen) => {
                self.leftover = listener.cloned().map(Leftover::OpenWrite);
                return Err(BusError::Stalled);
            }
            (Some((0, error)), _) => return Err(error),
            (Some((later, error)), _) => self.breakage = Some((later - 1, error)),
            (None, _) => {}
        }
        Ok(())
    }

    pub(super) fn meter(&mut self) {
        if let Some(peak) = &mut self.peak_milliamps {
            *peak =
                peak.max(self.devices.iter().map(|device| present(device).record_peaks()).sum());
        }
    }
}
