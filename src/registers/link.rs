//! The way to one chip: its bus, its address, the page that it has selected, and what has gone
//! wrong with it.

use core::{fmt, marker::PhantomData};

use embedded_hal::i2c::{Error, ErrorKind, NoAcknowledgeSource};

use super::{
    cuts::Cutter,
    paging::{FIRST_COMMON_REGISTER, Paging},
    transport::Transport,
};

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
pub(super) enum SinceCheck {
    Nothing,
    /// A transfer failed or was dropped, which may have taken the key from the lock register.
    BrokenTransfer,
    PowerLoss,
}

/// The transfer that has begun and not ended. Between calls, its future was dropped, and the HAL
/// may still be in the middle of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InFlight {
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
    pub(super) short_packet: [u8; 2],
    pub(crate) address: u8,
    /// It is `UNKNOWN_PAGE` until a page select is known to have landed.
    pub(super) page: u8,
    pub(crate) contact: Contact,
    pub(crate) contents: Contents,
    pub(super) since_check: SinceCheck,
    /// Whether `check_power` has left the key in the lock register, where a loss of power wipes it.
    pub(super) is_watching_key: bool,
    pub(super) in_flight: InFlight,
    pub(super) transport: Transport,
    /// It is `None` with a driver's own transport, for which filling each write is cheapest. So a
    /// program that keeps that transport does not link the search for cuts.
    pub(super) cutter: Option<Cutter>,
    pub(crate) i2c: I2C,
    mode: PhantomData<M>,
}

impl<I2C, M> Link<I2C, M> {
    /// No chip has a page of this number.
    const UNKNOWN_PAGE: u8 = 0xFF;

    pub(crate) const fn new(i2c: I2C, address: u8, transport: Transport) -> Self {
        Self {
            short_packet: [0; 2],
            address,
            page: Self::UNKNOWN_PAGE,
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

    pub(crate) fn forget_page(&mut self) {
        self.page = Self::UNKNOWN_PAGE;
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
    pub(super) fn note<E: Error>(&mut self, outcome: Result<(), E>) -> Result<(), E> {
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

    pub(super) fn doubt_contents(&mut self) {
        if self.contents == Contents::AsSent {
            self.contents = Contents::InDoubt;
        }
    }

    pub(super) fn note_broken_transfer(&mut self) {
        // A page select may or may not have landed.
        self.forget_page();
        if self.since_check == SinceCheck::Nothing {
            self.since_check = SinceCheck::BrokenTransfer;
        }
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
        let is_confined = self.in_flight == InFlight::Anywhere
            && self.page != page
            && self.page != Self::UNKNOWN_PAGE;
        if is_confined {
            self.in_flight = InFlight::UpTo(u8::MAX);
        }
        is_confined
    }

    /// Whether a page select must come before `register` of `page` can be reached.
    pub(super) fn needs_select<P: Paging>(&self, page: u8, register: u8) -> bool {
        P::HAS_PAGES && page != self.page && register < FIRST_COMMON_REGISTER
    }

    /// The wire bytes, besides data, of a write to `register` of `page`.
    pub(super) fn overhead<P: Paging>(&self, page: u8, register: u8) -> usize {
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
