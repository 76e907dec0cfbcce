//! What the bus and the pins need from a chip, and what every chip has.

use core::{fmt, time::Duration};
use std::{
    collections::BTreeSet,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    vec::Vec,
};

use super::{Clock, Rule, Violation};

pub(super) type Shared<T> = Arc<Mutex<T>>;

/// A test that failed while it held the lock must not hide its failure behind a second one.
pub(super) fn lock<T: ?Sized>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An input of a chip, besides the bus.
#[derive(Clone, Copy, Debug)]
pub(super) enum Input {
    Sdb,
    Iicrst,
}

pub(super) trait Device: Send + fmt::Debug {
    fn socket(&mut self) -> &mut Socket;
    /// Does what the passing of time has made due. It is called before anything else.
    fn catch_up(&mut self);

    /// A start condition with this chip's address. Returns whether it acknowledges.
    fn start(&mut self, reading: bool, bus_hertz: u32) -> bool;
    fn write(&mut self, byte: u8);
    fn read(&mut self) -> u8;
    /// A byte that lasts `_length` begins, for this chip or another.
    fn hear_byte(&mut self, _length: Duration) {}

    fn set_input(&mut self, input: Input, high: bool);
    /// The level of INTB, or of the breathing mark.
    fn output_is_high(&self) -> bool;
    /// The next time at which that might change by itself.
    fn next_output_change(&self) -> Option<Duration>;

    /// Notes how bright each LED is, and from now on as time passes too. Returns the most current
    /// that the LEDs can draw with no further change from outside.
    fn record_peaks(&mut self) -> f64;
    fn forget_peaks(&mut self);
}

/// Locks a chip and brings it up to the present.
pub(super) fn present<D: Device + ?Sized>(device: &Mutex<D>) -> MutexGuard<'_, D> {
    let mut device = lock(device);
    device.catch_up();
    device
}

/// A chip's place on the board.
#[derive(Debug)]
pub(super) struct Socket {
    pub(super) address: u8,
    pub(super) connected: bool,
    pub(super) clock: Clock,
    pub(super) violations: Shared<Vec<Violation>>,
    /// The addresses of the chips that drive the clock line which this one is on.
    pub(super) masters: Shared<BTreeSet<u8>>,
}

impl Socket {
    pub(super) fn report(&self, rule: Rule) {
        lock(&self.violations).push(Violation {
            address: self.address,
            time: self.clock.now(),
            rule,
        });
    }

    /// Returns whether this has just made it one of several that drive the line.
    pub(super) fn drive_clock_line(&self, driving: bool) -> bool {
        let mut masters = lock(&self.masters);
        if !driving {
            masters.remove(&self.address);
        }
        driving && masters.insert(self.address) && masters.len() > 1
    }

    pub(super) fn has_master(&self) -> bool {
        !lock(&self.masters).is_empty()
    }
}

/// Prints a line with a character for each LED, denser where it is brighter.
pub(super) fn write_row(f: &mut fmt::Formatter<'_>, brightnesses: &[u8]) -> fmt::Result {
    let cells = brightnesses.iter().map(|brightness| match brightness {
        0 => ".",
        1..64 => "-",
        64..128 => "+",
        128..192 => "*",
        192.. => "#",
    });
    writeln!(f, "{}", cells.collect::<Vec<_>>().join(" "))
}

/// Bytes that look random and are never 0, the same for the same seed.
pub(super) fn noise(seed: u64) -> impl FnMut() -> u8 {
    let mut state = seed;
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 56) as u8).max(1)
    }
}
