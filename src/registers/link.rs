//! The way to one chip: its bus, its address, the page that it has selected, and what has gone
//! wrong with it.
//!
//! The link never believes more than it knows. A page counts as selected only once that has
//! succeeded, a transfer is in flight until it has ended, and any error puts the chip's contents in
//! doubt. Only this file and its I/O can change those.

use core::{fmt, marker::PhantomData};

use embedded_hal::i2c::{Error, ErrorKind, NoAcknowledgeSource};

use super::{
    burst::Burst,
    cuts::{CutPlan, Cutter, cheapest_cut},
    marks::Marks,
    paging::{FIRST_COMMON_REGISTER, Paging, UNKNOWN_PAGE},
    transport::Transport,
};
use crate::storage::Array;

#[path = "."]
pub(crate) mod blocking {
    pub(crate) use self::io::raise_sdb;
    use crate::mode::blocking as mode;
    mod io;
}

#[path = "."]
pub(crate) mod asynch {
    pub(crate) use self::io::raise_sdb;
    use crate::mode::asynch as mode;
    mod io;
}

/// Writes sent straight after a reset can be lost. No datasheet gives a time, so this is a wide
/// margin of our own.
pub(crate) const RESET_US: u32 = 3_000;

/// Wire bytes, which include the bus address.
pub(crate) mod cost {
    /// What a write takes besides its data.
    pub const WRITE: usize = 2;
    pub const ONE_REGISTER: usize = WRITE + 1;
    pub const READ: usize = 4;
    /// The write that ends a dropped transfer.
    pub const DUMMY_WRITE: usize = 2;
    /// An unlock, a page select and one register.
    pub const LEAST_SLICE: usize = 3 * ONE_REGISTER;
}

/// How the last transfers ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Contact {
    Answers,
    /// The last transfer failed, and the one before did not. That may have been a glitch.
    FailedOnce,
    /// The last two failed.
    Unreachable,
    /// The last two failed, and the HAL says that the chip did not acknowledge its address.
    IgnoresAddress,
}

/// What the chip may hold in the registers that are not marked. Its driver acts on this before it
/// sends any more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Contents {
    AsSent,
    /// A transfer has failed, so the chip may have lost its power. HALs disagree on what to call
    /// that, and so the error's kind cannot rule it out.
    InDoubt,
    /// It may hold anything.
    Lost,
}

/// The worst that has happened since the last `check_power`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum SinceCheck {
    Nothing,
    /// A transfer failed or was dropped, which may have taken the key from the lock register.
    BrokenTransfer,
    PowerLoss,
}

/// The transfer that has begun and not ended. Between calls, its future was dropped, and the HAL
/// may still be in the middle of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum InFlight {
    Nothing,
    /// It goes no further than this register of the selected page.
    UpTo(u8),
    /// It may write to any register.
    Anywhere,
}

/// How long the bytes of a write stay where they are. DMA can go on reading them after their future
/// was dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PacketLifetime {
    UntilNextTransfer,
    /// They are in the future, and DMA would read whatever takes its place.
    EndsWithFuture,
}

#[derive(Debug)]
#[repr(C)] // Cortex-M0 reaches only the first 32 bytes of a struct in one instruction.
pub(crate) struct Link<I2C, M> {
    /// Transfers of one register use this buffer, since it outlives their futures.
    short_packet: [u8; 2],
    address: u8,
    /// It is `UNKNOWN_PAGE` until a page select is known to have landed.
    page: u8,
    contact: Contact,
    contents: Contents,
    since_check: SinceCheck,
    /// Whether `check_power` has left the key in the lock register, where a loss of power wipes it.
    is_watching_key: bool,
    in_flight: InFlight,
    transport: Transport,
    /// It is `None` with a driver's own transport, for which filling each write is cheapest. So a
    /// program that keeps that transport does not link the search for cuts.
    cutter: Option<Cutter>,
    i2c: I2C,
    mode: PhantomData<M>,
}

impl<I2C, M> Link<I2C, M> {
    pub(crate) const fn new(i2c: I2C, address: u8, transport: Transport) -> Self {
        Self {
            short_packet: [0; 2],
            address,
            page: UNKNOWN_PAGE,
            contact: Contact::Answers,
            contents: Contents::AsSent,
            since_check: SinceCheck::Nothing,
            is_watching_key: false,
            in_flight: InFlight::Nothing,
            transport,
            cutter: None,
            i2c,
            mode: PhantomData,
        }
    }

    pub(crate) fn release(self) -> I2C {
        self.i2c
    }

    pub(crate) fn address(&self) -> u8 {
        self.address
    }

    pub(crate) fn contact(&self) -> Contact {
        self.contact
    }

    pub(crate) fn contents(&self) -> Contents {
        self.contents
    }

    /// The caller undertakes to send the chip whatever these contents call for.
    pub(crate) fn take_contents(&mut self) -> Contents {
        core::mem::replace(&mut self.contents, Contents::AsSent)
    }

    pub(crate) fn assume_lost(&mut self) {
        self.contents = Contents::Lost;
    }

    pub(crate) fn forget_page(&mut self) {
        self.page = UNKNOWN_PAGE;
    }

    /// Forgets the page, unless that is needed to tell where a dropped transfer went. Ending that
    /// transfer forgets it anyway.
    pub(crate) fn forget_page_if_idle(&mut self) {
        if !self.has_dropped_transfer() {
            self.forget_page();
        }
    }

    /// Forgets all about a chip that is about to be reset.
    pub(crate) fn expect_reset(&mut self) {
        self.forget_page();
        self.contents = Contents::AsSent;
        (self.since_check, self.is_watching_key) = (SinceCheck::Nothing, false);
    }

    /// Takes the chip to have been reset, without a transfer.
    pub(crate) fn assume_reset(&mut self) {
        self.expect_reset();
        self.contact = Contact::Answers;
        // The page of a dropped transfer is forgotten now, so its end may land anywhere.
        if self.has_dropped_transfer() {
            self.in_flight = InFlight::Anywhere;
        }
    }

    /// Notes how a transfer ended, and passes that on.
    fn note<E: Error>(&mut self, outcome: Result<(), E>) -> Result<(), E> {
        let Err(error) = &outcome else {
            self.contact = Contact::Answers;
            return outcome;
        };
        use NoAcknowledgeSource::{Address, Unknown};
        self.contact = match (self.contact, error.kind()) {
            (Contact::Answers, _) => Contact::FailedOnce,
            // Some HALs cannot say which byte it was.
            (_, ErrorKind::NoAcknowledge(Address | Unknown)) => Contact::IgnoresAddress,
            _ => Contact::Unreachable,
        };
        self.doubt_contents();
        self.note_broken_transfer();
        outcome
    }

    fn doubt_contents(&mut self) {
        if self.contents == Contents::AsSent {
            self.contents = Contents::InDoubt;
        }
    }

    fn note_broken_transfer(&mut self) {
        // A page select may or may not have landed.
        self.forget_page();
        if self.since_check == SinceCheck::Nothing {
            self.since_check = SinceCheck::BrokenTransfer;
        }
    }

    /// Settles any doubt, by whether a register that a loss of power would wipe `is_intact`.
    pub(crate) fn note_canary(&mut self, is_intact: bool) {
        if !is_intact {
            (self.contents, self.since_check) = (Contents::Lost, SinceCheck::PowerLoss);
        } else if self.contents == Contents::InDoubt {
            self.contents = Contents::AsSent;
        }
    }

    /// Whether a canary has shown a loss of power since the last call.
    pub(crate) fn take_power_loss(&mut self) -> bool {
        core::mem::replace(&mut self.since_check, SinceCheck::Nothing) == SinceCheck::PowerLoss
    }

    /// Whether there is more to send than the driver has marked.
    pub(crate) fn needs_recovery(&self) -> bool {
        self.has_dropped_transfer() || self.contents != Contents::AsSent
    }

    pub(crate) fn has_dropped_transfer(&self) -> bool {
        self.in_flight != InFlight::Nothing
    }

    /// The page and the last register of a dropped transfer, if it has a known end.
    pub(crate) fn end_of_dropped_transfer(&self) -> Option<(u8, u8)> {
        match self.in_flight {
            InFlight::UpTo(register) => Some((self.page, register)),
            InFlight::Nothing | InFlight::Anywhere => None,
        }
    }

    /// Whether a dropped transfer has no known end, but is on a known page other than `page`. The
    /// caller then marks all that page, and the chip's contents do not count as lost.
    pub(crate) fn confine_dropped_transfer(&mut self, page: u8) -> bool {
        let is_confined =
            self.in_flight == InFlight::Anywhere && self.page != page && self.page != UNKNOWN_PAGE;
        if is_confined {
            self.in_flight = InFlight::UpTo(u8::MAX);
        }
        is_confined
    }

    /// Whether a page select must come before `register` of `page` can be reached.
    fn needs_select<P: Paging>(&self, page: u8, register: u8) -> bool {
        P::HAS_PAGES && page != self.page && register < FIRST_COMMON_REGISTER
    }

    /// The wire bytes, besides data, of a write to `register` of `page`.
    fn overhead<P: Paging>(&self, page: u8, register: u8) -> usize {
        match self.needs_select::<P>(page, register) {
            true if P::HAS_LOCK => self.least_budget() - 1,
            true => cost::ONE_REGISTER + cost::WRITE,
            false => cost::WRITE,
        }
    }

    /// The most wire bytes that it can take to write one register.
    pub(crate) fn least_budget(&self) -> usize {
        cost::LEAST_SLICE + if self.is_watching_key { cost::READ } else { 0 }
    }

    /// The `Debug` output of the driver that owns this link.
    pub(crate) fn describe(
        &self,
        f: &mut fmt::Formatter<'_>,
        chip: &str,
        initialized: bool,
        needs_flush: bool,
    ) -> fmt::Result {
        f.debug_struct(chip)
            .field("address", &format_args!("{:#04x}", self.address))
            .field("initialized", &initialized)
            .field("needs_flush", &needs_flush)
            .finish_non_exhaustive()
    }

    /// Like `describe`.
    #[cfg(feature = "defmt")]
    pub(crate) fn log(
        &self,
        f: defmt::Formatter<'_>,
        chip: &str,
        initialized: bool,
        needs_flush: bool,
    ) {
        defmt::write!(
            f,
            "{=str} {{ address: {=u8:#04x}, initialized: {=bool}, needs_flush: {=bool}, .. }}",
            chip,
            self.address,
            initialized,
            needs_flush
        );
    }
}

// Cutting bursts.
impl<I2C, M> Link<I2C, M> {
    pub(crate) const fn set_transport(&mut self, transport: Transport) {
        self.transport = transport;
        self.cutter = if transport.max_registers() > 1 { Some(cheapest_cut) } else { None };
    }

    /// Takes the chip to have been sent `burst`, without a transfer.
    pub(crate) fn assume_written<P: Paging>(&mut self, burst: &Burst) {
        if self.needs_select::<P>(burst.page, burst.register) {
            self.page = burst.page;
        }
    }

    /// A plan for one run of bursts, which `is_whole` if no budget can stop it.
    pub(crate) fn plan_cuts(&self, is_whole: bool) -> CutPlan {
        CutPlan::new(is_whole, self.cutter)
    }

    /// Shortens `burst` to what one write may hold and `budget` can pay for, and takes its wire
    /// bytes from that. It gives `None` if the budget does not allow one register.
    ///
    /// With `marks`, the burst begins and ends on a marked slot. Without, every slot of it is due.
    pub(crate) fn cut<P: Paging>(
        &self,
        burst: Burst,
        marks: Option<&mut Marks<impl Array<u32>>>,
        plan: &mut CutPlan,
        budget: Option<&mut usize>,
    ) -> Option<Burst> {
        let mut registers = self.transport.max_registers();
        let mut data_budget = 0;
        if let Some(&mut bytes) = budget {
            data_budget =
                bytes.checked_sub(self.overhead::<P>(burst.page, burst.register) + 1)? + 1;
            registers = registers.min(data_budget);
        }
        let limit = burst.end.min(burst.start + registers);
        let end = match marks {
            Some(marks) => plan.end_of_write(marks, burst.slots(), limit, self.transport),
            None => limit,
        };
        if let Some(bytes) = budget {
            *bytes = data_budget - (end - burst.start);
        }
        Some(Burst { end, ..burst })
    }
}

/// As an enum with these fields, it would be moved by `memcpy`, which costs async code 600 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Transfer<'a> {
    kind: TransferKind,
    /// The register, and for a `Write` its value.
    short_packet: [u8; 2],
    /// The register and its values, for a `Burst`.
    packet: &'a [u8],
}

#[derive(Clone, Copy)]
enum TransferKind {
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
    const fn burst(register: u8, packet: &'a [u8], lifetime: PacketLifetime) -> Self {
        Self { kind: TransferKind::Burst(lifetime), short_packet: [register, 0], packet }
    }

    fn register(self) -> u8 {
        let [register, _] = self.short_packet;
        register
    }

    /// What it can reach, should its future be dropped.
    fn extent(self) -> InFlight {
        match (self.kind, self.packet) {
            (TransferKind::Write | TransferKind::Read, _) => InFlight::UpTo(self.register()),
            (TransferKind::Burst(PacketLifetime::UntilNextTransfer), [first, _, later @ ..]) => {
                InFlight::UpTo(first.wrapping_add(later.len() as u8))
            }
            (TransferKind::Burst(_), _) => InFlight::Anywhere,
        }
    }
}
