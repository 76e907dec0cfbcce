//! One transfer, on the page that is selected.

use super::link::{InFlight, PacketLifetime};

/// As an enum with these fields, it would be moved by `memcpy`, which costs async code 600 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Transfer<'a> {
    pub(super) kind: TransferKind,
    /// The register, and for a `Write` its value.
    pub(super) short_packet: [u8; 2],
    /// The register and its values, for a `Burst`.
    pub(super) packet: &'a [u8],
}

#[derive(Clone, Copy)]
pub(super) enum TransferKind {
    Write,
    Burst(PacketLifetime),
    Read,
}

impl<'a> Transfer<'a> {
    pub(crate) const fn write(register: u8, value: u8) -> Self {
        Self { kind: TransferKind::Write, short_packet: [register, value], packet: &[] }
    }

    /// It reads one register, since the datasheets promise no auto-increment for reads.
    pub(crate) const fn read(register: u8) -> Self {
        Self { kind: TransferKind::Read, ..Self::write(register, 0) }
    }

    /// `packet` is the number of the `register` and its data.
    pub(super) const fn burst(register: u8, packet: &'a [u8], lifetime: PacketLifetime) -> Self {
        Self { kind: TransferKind::Burst(lifetime), short_packet: [register, 0], packet }
    }

    pub(super) fn register(self) -> u8 {
        let [register, _] = self.short_packet;
        register
    }

    /// What it can reach, should its future be dropped.
    pub(super) fn extent(self) -> InFlight {
        match (self.kind, self.packet) {
            (TransferKind::Write | TransferKind::Read, _) => InFlight::UpTo(self.register()),
            (TransferKind::Burst(PacketLifetime::UntilNextTransfer), [first, _, later @ ..]) => {
                InFlight::UpTo(first.wrapping_add(later.len() as u8))
            }
            (TransferKind::Burst(_), _) => InFlight::Anywhere,
        }
    }
}
