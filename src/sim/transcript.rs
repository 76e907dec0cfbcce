//! The record of a bus's transfers, which prints as the expectations of a mock.

use core::fmt;
use std::{collections::VecDeque, format, string::String, vec::Vec};

use embedded_hal::i2c::{ErrorKind, Operation};

/// Older transfers are forgotten, so that a long simulation does not grow.
const MOST_TRANSFERS: usize = 10_000;
/// Fewer equal bytes in a row are easier to read written out.
const SHORTEST_RUN: usize = 8;

/// The transfers that a [`Bus`](super::Bus) has carried, from
/// [`take_transcript`](super::Bus::take_transcript). Needs the feature `sim`.
///
/// It prints one line for each, which can be pasted into an `embedded_hal_mock::eh1::i2c::Mock`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transcript {
    transfers: VecDeque<Transfer>,
    forgotten: usize,
}

/// One transfer of a [`Transcript`], from its start condition to its stop. Needs the feature `sim`.
///
/// A `transaction` is recorded as one write of all that it writes, and one read of all that it reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// The 7-bit address.
    pub address: u8,
    /// The bytes that the driver gave to be written, also if the transfer failed before their end.
    pub written: Vec<u8>,
    /// The bytes that were read.
    pub read: Vec<u8>,
    /// Why it failed, if it did. A stall counts as [`ErrorKind::Other`].
    pub error: Option<ErrorKind>,
}

impl Transcript {
    /// The transfers, oldest first. Only the last 10,000 are kept.
    pub fn transfers(&self) -> impl ExactSizeIterator<Item = &Transfer> {
        self.transfers.iter()
    }

    /// How many transfers came before those that were kept.
    pub fn forgotten(&self) -> usize {
        self.forgotten
    }

    pub(super) fn record(
        &mut self,
        address: u8,
        operations: &[Operation<'_>],
        error: Option<ErrorKind>,
    ) {
        if self.transfers.len() == MOST_TRANSFERS {
            self.transfers.pop_front();
            self.forgotten += 1;
        }
        let mut transfer = Transfer { address, written: Vec::new(), read: Vec::new(), error };
        for operation in operations {
            match operation {
                Operation::Write(bytes) => transfer.written.extend_from_slice(bytes),
                Operation::Read(bytes) => transfer.read.extend_from_slice(bytes),
            }
        }
        self.transfers.push_back(transfer);
    }
}

impl fmt::Display for Transcript {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.forgotten > 0 {
            writeln!(f, "// {} earlier transfers were not kept.", self.forgotten)?;
        }
        self.transfers().try_for_each(|transfer| writeln!(f, "{transfer},"))
    }
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (address, written, read) =
            (self.address, code_for(&self.written), code_for(&self.read));
        match (self.written.is_empty(), self.read.is_empty()) {
            (_, true) => write!(f, "Transaction::write(0x{address:02X}, {written})"),
            (true, false) => write!(f, "Transaction::read(0x{address:02X}, {read})"),
            (false, false) => {
                write!(f, "Transaction::write_read(0x{address:02X}, {written}, {read})")
            }
        }?;
        const I2C: &str = "embedded_hal::i2c";
        match self.error {
            None => Ok(()),
            Some(ErrorKind::NoAcknowledge(source)) => write!(
                f,
                ".with_error({I2C}::ErrorKind::NoAcknowledge({I2C}::NoAcknowledgeSource::{source:?}))"
            ),
            Some(kind) => write!(f, ".with_error({I2C}::ErrorKind::{kind:?})"),
        }
    }
}

/// A Rust expression for a `Vec` of `bytes`, such as `[vec![0x00], vec![0xFF; 24]].concat()`.
fn code_for(bytes: &[u8]) -> String {
    let is_long = |run: &[u8]| run.len() >= SHORTEST_RUN;
    let runs: Vec<&[u8]> = bytes.chunk_by(u8::eq).collect();
    let parts = runs.chunk_by(|one, next| !is_long(one) && !is_long(next)).map(|runs| match runs {
        [run] if is_long(run) => format!("vec![0x{:02X}; {}]", run[0], run.len()),
        _ => {
            let bytes: Vec<String> =
                runs.concat().iter().map(|byte| format!("0x{byte:02X}")).collect();
            format!("vec![{}]", bytes.join(", "))
        }
    });
    match parts.collect::<Vec<String>>().as_slice() {
        [] => "vec![]".into(),
        [only] => only.clone(),
        parts => format!("[{}].concat()", parts.join(", ")),
    }
}
