//! Ways of using a chip that its datasheet does not allow.

use core::{fmt, time::Duration};

/// Something done to a simulated chip that a real one is not promised to take.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The chip's address.
    pub address: u8,
    /// When it happened.
    pub time: Duration,
    /// The rule that was broken.
    pub rule: Rule,
}

/// The rule that a [`Violation`] broke. A `u8` is the number of the register involved.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The page register was written without being unlocked.
    PageLocked,
    /// A page's register was used after a reset, with no page selected since.
    PageUnknown(u8),
    /// The chip was used within 3 ms of a reset. The transfer was lost.
    DuringReset,
    /// The register does not exist, or cannot be written.
    NotWritable(u8),
    /// The register does not exist, or cannot be read.
    NotReadable(u8),
    /// A chip that cannot be read was addressed for reading.
    WriteOnly,
    /// The value sets a reserved bit, uses a reserved code, or is not 0 where there is no LED.
    ReservedValue(u8),
    /// A transfer relied on auto-increment where none is promised.
    AutoIncrement,
    /// A pattern with no off time ran at 26.7 kHz.
    ZeroOffTime,
    /// The open/short test began in software or hardware shutdown, on a slave with no master, or
    /// with a global current or resistors that its datasheet does not allow.
    TestConditions,
    /// The open/short flags were read before two scans had passed.
    TestUnfinished,
    /// Two chips drove the clock line.
    TwoMasters,
    /// The bus was used within 10 µs of the rising edge of SDB.
    BusNotQuiet,
    /// The breathing mark was enabled on a cascade slave.
    MarkOnSlave,
    /// The bus is faster than the chip.
    TooFast,
    /// An IS31FL3733B or IS31FL3737B became a clock slave after its master had started. A chip that
    /// was powered up later than that is excused.
    MasterBeforeSlave,
    /// An IS31FL3731 was used while SDB was low. The transfer was lost.
    SdbLow,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "chip {:#04x} at {:?}: {:02X?}", self.address, self.time, self.rule)
    }
}
