//! The simulated bus, as tests and drivers see it.

use core::{fmt, future::pending, num::NonZeroU32};
use std::{
    collections::BTreeSet,
    sync::{Arc, Mutex},
    vec::Vec,
};

use embedded_hal::i2c::{ErrorKind, ErrorType, Operation};

use super::{
    BusError, Clock, Habit, Traffic, Violation,
    device::{Device, Shared, Socket, lock, present},
    transcript::Transcript,
    wire::Wire,
};

/// Why a chip could not be put on a [`Bus`].
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AttachError {
    /// No strapping gives the chip this address.
    ImpossibleAddress(u8),
    /// Another chip has this address.
    AddressTaken(u8),
}

impl fmt::Display for AttachError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ImpossibleAddress(address) => {
                write!(f, "no strapping gives this chip the address {address:#04x}")
            }
            Self::AddressTaken(address) => write!(f, "another chip has the address {address:#04x}"),
        }
    }
}

impl core::error::Error for AttachError {}

/// An I2C bus with simulated chips on it. It has both the blocking and the async `I2c` trait.
///
/// Clones are the same bus: give one to each driver, and keep one to watch it and to break it. The
/// SYNC pins of its chips are joined, as are the cascade pins.
///
/// Needs the feature `sim`.
#[derive(Clone, Debug)]
pub struct Bus {
    wire: Shared<Wire>,
    violations: Shared<Vec<Violation>>,
    sync_masters: Shared<BTreeSet<u8>>,
    cascade_masters: Shared<BTreeSet<u8>>,
}

impl Bus {
    /// An empty bus at 400 kHz, with a clock of its own.
    pub fn new() -> Self {
        Self::with_clock(Clock::default())
    }

    /// An empty bus at 400 kHz, on the clock of another.
    pub fn with_clock(clock: Clock) -> Self {
        Self {
            wire: Arc::new(Mutex::new(Wire {
                clock,
                hertz: 400_000,
                devices: Vec::new(),
                traffic: Traffic::default(),
                transcript: Transcript::default(),
                breakage: None,
                error_kind: None,
                habit: Habit::default(),
                leftover: None,
                peak_milliamps: None,
            })),
            violations: Shared::default(),
            sync_masters: Shared::default(),
            cascade_masters: Shared::default(),
        }
    }

    /// The virtual clock, which is also the delay to give to drivers.
    pub fn clock(&self) -> Clock {
        lock(&self.wire).clock.clone()
    }

    /// Sets the speed of the bus. Each byte moves the clock on by nine bits.
    pub fn set_hertz(&self, hertz: NonZeroU32) {
        lock(&self.wire).hertz = hertz.get();
    }

    /// What the bus has carried since the last call.
    pub fn take_traffic(&self) -> Traffic {
        core::mem::take(&mut lock(&self.wire).traffic)
    }

    /// The transfers since the last call. They print as the expectations of an embedded-hal-mock.
    pub fn take_transcript(&self) -> Transcript {
        core::mem::take(&mut lock(&self.wire).transcript)
    }

    /// Every rule that has been broken so far, oldest first.
    pub fn violations(&self) -> Vec<Violation> {
        lock(&self.violations).clone()
    }

    /// Makes a transfer fail, once, just after wire byte number `byte` has reached the chip.
    ///
    /// The next byte on the bus is number 0. So a write lands not at all if `byte` is its bus
    /// address or register number, and in full if it is its last.
    pub fn fail_at(&self, byte: usize) {
        lock(&self.wire).breakage = Some((byte, BusError::Injected));
    }

    /// Like [`fail_at`](Self::fail_at), but an async transfer never finishes, so that its future
    /// can be dropped there. A blocking one fails with [`BusError::Stalled`].
    pub fn stall_at(&self, byte: usize) {
        lock(&self.wire).breakage = Some((byte, BusError::Stalled));
    }

    /// Makes every failure from now on the [`BusError`] of this `kind`, whatever its cause.
    ///
    /// HALs disagree on what to call an error: on a Raspberry Pi a missing chip is
    /// [`ErrorKind::Other`]. Without this call, it is an address that was not acknowledged.
    pub fn set_error_kind(&self, kind: ErrorKind) {
        lock(&self.wire).error_kind = Some(kind);
    }

    /// Chooses what becomes of an async transfer that stalls.
    pub fn set_habit(&self, habit: Habit) {
        lock(&self.wire).habit = habit;
    }

    /// Calls off a failure or stall that has not happened yet. Returns whether there was one.
    pub fn disarm(&self) -> bool {
        lock(&self.wire).breakage.take().is_some()
    }

    /// Starts, or starts again, to record the highest current and each LED's highest and lowest
    /// light: after every byte, at every other change to a chip, and as time passes.
    pub fn watch_peaks(&self) {
        let mut wire = lock(&self.wire);
        wire.devices.iter().for_each(|device| present(device).forget_peaks());
        wire.peak_milliamps = Some(0.0);
        wire.meter();
    }

    /// The highest LED current of all chips together since [`watch_peaks`](Self::watch_peaks), or
    /// `None` before it.
    ///
    /// A supply must bear what the chips go on to do by themselves. So until it has ended, a breath
    /// or a blink counts at its peak, and a movie at its brightest frame.
    pub fn peak_milliamps(&self) -> Option<f64> {
        lock(&self.wire).peak_milliamps
    }

    /// Puts a chip on the bus, if `addresses` allow it.
    pub(super) fn attach<D: Device + 'static>(
        &self,
        address: u8,
        addresses: &[u8],
        clock_line: ClockLine,
        device: impl FnOnce(Socket) -> D,
    ) -> Result<Shared<D>, AttachError> {
        let mut wire = lock(&self.wire);
        if !addresses.contains(&address) {
            return Err(AttachError::ImpossibleAddress(address));
        }
        if wire.find(address).is_some() {
            return Err(AttachError::AddressTaken(address));
        }
        let device = Arc::new(Mutex::new(device(Socket {
            address,
            connected: true,
            clock: wire.clock.clone(),
            violations: self.violations.clone(),
            masters: match clock_line {
                ClockLine::Sync => self.sync_masters.clone(),
                ClockLine::Cascade => self.cascade_masters.clone(),
            },
        })));
        wire.devices.push(device.clone());
        wire.meter();
        Ok(device)
    }

    /// Changes one of its chips other than by a transfer, as a pin or a loss of power does.
    pub(super) fn change<D: Device + ?Sized>(
        &self,
        device: &Mutex<D>,
        change: impl FnOnce(&mut D),
    ) {
        let mut wire = lock(&self.wire);
        // Every chip catches up, since this may start or stop the clock of its master.
        wire.devices.iter().for_each(|device| lock(device).catch_up());
        change(&mut lock(device));
        wire.meter();
    }
}

/// The line on which a kind of chip shares its clock.
pub(super) enum ClockLine {
    Sync,
    Cascade,
}

impl Default for Bus {
    fn default() -> Self {
        Self::new()
    }
}

impl ErrorType for Bus {
    type Error = BusError;
}

impl embedded_hal::i2c::I2c for Bus {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        lock(&self.wire).transfer(address, operations, Habit::Aborts)
    }
}

impl embedded_hal_async::i2c::I2c for Bus {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        let habit = lock(&self.wire).habit;
        let outcome = lock(&self.wire).transfer(address, operations, habit);
        if outcome == Err(BusError::Stalled) {
            pending::<()>().await;
        }
        outcome
    }
}
