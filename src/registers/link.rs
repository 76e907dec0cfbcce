//! The way to one chip: its bus, its address, the page that it has selected, and how the last
//! transfer ended.

use core::{fmt, marker::PhantomData};

use embedded_hal::i2c::{Error, ErrorKind, NoAcknowledgeSource};

use super::{Paging, Transport, cuts::Cutter};

/// Wire bytes of a write besides its data: the bus address and the register number.
const WRITE_COST: usize = 2;
/// Wire bytes of reading one register.
pub(crate) const READ_COST: usize = 4;
/// Wire bytes of ending a dropped transfer.
pub(crate) const THROWAWAY_COST: usize = 2;
/// Wire bytes of a page select that needs no unlock.
pub(crate) const OPEN_SELECT_COST: usize = WRITE_COST + 1;
/// Wire bytes of an unlock and a page select.
const PAGE_SELECT_COST: usize = 2 * OPEN_SELECT_COST;
/// The most wire bytes that it can take to write one register, unless the supply is watched.
pub(crate) const LEAST_BUDGET: usize = PAGE_SELECT_COST + WRITE_COST + 1;

/// Registers from here up can be reached from every page.
const FIRST_COMMON_REGISTER: u8 = 0xF0;
/// Reads back, and is 0 after power-up and after each page select.
pub(crate) const LOCK_REGISTER: u8 = 0xFE;
/// The page to name for such a register, and on a chip without pages.
pub(crate) const ANY_PAGE: u8 = 0;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    pub(super) struct Status: u16 {
        /// A transfer has begun and not ended. Between calls, that means its future was dropped.
        const UNFINISHED = 1 << 0;
        /// A future was dropped, perhaps by a timeout, and the chip has not been right since.
        const CAUTIOUS = 1 << 1;
        /// The lock register was left open, as a sign that a loss of power would wipe.
        const WATCHING = 1 << 2;
        /// The last transfer failed.
        const FAILED = 1 << 3;
        /// In that transfer the chip ignored its address.
        const IGNORED_ADDRESS = 1 << 4;
        /// If the transfer in hand is dropped, it could write to any register.
        const UNBOUNDED = 1 << 5;
        /// The transfer before the last failed too.
        const UNREACHABLE = 1 << 6;
        /// The chip may have lost its power, and its driver has not acted on that yet.
        const IN_DOUBT = 1 << 7;
        /// A transfer has gone wrong since the last `check_power`, and may have wiped its key.
        const KEY_IN_DOUBT = 1 << 8;
        /// A loss of power was found, and `check_power` has not reported it.
        const LOSS_FOUND = 1 << 9;
    }
}

#[derive(Debug)]
#[repr(C)] // Small offsets make short instructions.
pub(crate) struct Link<I2C, M> {
    /// The buffer of short transfers. DMA can outlive a future, so it is not kept in one. During a
    /// longer write its first byte is the number of the last register.
    pub(super) short: [u8; 2],
    pub(crate) address: u8,
    pub(super) page: u8,
    pub(super) status: Status,
    /// How many parts of a refresh the driver has yet to mark, or `LOST`.
    pub(crate) parts_to_refresh: u8,
    pub(super) transport: Transport,
    /// `None` with a driver's own transport, for which filling each write is cheapest. So a program
    /// that keeps that does not link the search.
    pub(super) cutter: Option<Cutter>,
    pub(crate) i2c: I2C,
    mode: PhantomData<M>,
}

impl<I2C, M> Link<I2C, M> {
    const UNKNOWN_PAGE: u8 = 0xFF;
    /// The chip may hold anything, and its driver has not marked everything yet.
    const LOST: u8 = 0xFF;

    pub(crate) const fn new(i2c: I2C, address: u8, transport: Transport) -> Self {
        Self {
            short: [0; 2],
            address,
            page: Self::UNKNOWN_PAGE,
            status: Status::empty(),
            parts_to_refresh: 0,
            transport,
            cutter: None,
            i2c,
            mode: PhantomData,
        }
    }

    pub(crate) fn forget_page(&mut self) {
        self.page = Self::UNKNOWN_PAGE;
    }

    /// Forgets the page, unless a dropped transfer still needs it. Ending that forgets it anyway.
    pub(crate) fn doubt_page(&mut self) {
        if !self.is_unfinished() {
            self.forget_page();
        }
    }

    /// Forgets all about a chip that is about to be reset.
    pub(crate) fn expect_reset(&mut self) {
        self.start_afresh();
        self.end_doubt();
        self.status.remove(Status::WATCHING | Status::KEY_IN_DOUBT | Status::LOSS_FOUND);
    }

    /// Notes how a transfer ended.
    pub(super) fn note<E: Error>(&mut self, outcome: Result<(), E>) -> Result<(), E> {
        let Err(error) = &outcome else {
            let failure = Status::FAILED | Status::UNREACHABLE | Status::IGNORED_ADDRESS;
            self.status.remove(Status::UNFINISHED | failure);
            return outcome;
        };
        // A page select may or may not have landed.
        self.forget_page();
        self.status.set(Status::UNREACHABLE, self.has_failed());
        self.status.set(Status::IGNORED_ADDRESS, ignored_its_address(error));
        self.status.remove(Status::UNFINISHED);
        // An error's kind says too little to rule out a loss of power.
        self.status.insert(Status::FAILED | Status::IN_DOUBT | Status::KEY_IN_DOUBT);
        outcome
    }

    pub(super) fn is_watching(&self) -> bool {
        self.status.contains(Status::WATCHING)
    }

    pub(crate) fn is_in_doubt(&self) -> bool {
        self.status.contains(Status::IN_DOUBT)
    }

    pub(crate) fn end_doubt(&mut self) {
        self.status.remove(Status::IN_DOUBT);
    }

    pub(crate) fn assume_lost(&mut self) {
        self.parts_to_refresh = Self::LOST;
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.status.contains(Status::FAILED)
    }

    pub(crate) fn is_unreachable(&self) -> bool {
        self.status.contains(Status::UNREACHABLE)
    }

    pub(crate) fn has_ignored_address(&self) -> bool {
        self.status.contains(Status::IGNORED_ADDRESS)
    }

    /// Whether there is more to send than the driver has marked.
    pub(crate) fn has_unmarked_work(&self) -> bool {
        self.is_unfinished() || self.is_in_doubt() || self.parts_to_refresh > 0
    }

    /// Whether the driver must now mark everything.
    pub(crate) fn is_lost(&self) -> bool {
        self.parts_to_refresh == Self::LOST
    }

    /// Notes that the driver has marked everything.
    pub(crate) fn start_afresh(&mut self) {
        self.forget_page();
        self.parts_to_refresh = 0;
    }

    /// Says whether the packet that is about to be sent is in a buffer that ends with its future.
    /// DMA that outlives that reads whatever takes the buffer's place.
    pub(crate) fn set_unbounded(&mut self, is_unbounded: bool) {
        self.status.set(Status::UNBOUNDED, is_unbounded);
    }

    /// Whether a transfer's future was dropped, and the HAL may still be in the middle of it.
    pub(crate) fn is_unfinished(&self) -> bool {
        self.status.contains(Status::UNFINISHED)
    }

    /// The page and the last register of that transfer.
    pub(crate) fn locate_unfinished(&self) -> (u8, u8) {
        let [register, _] = self.short;
        (self.page, register)
    }

    /// Notes that the chip holds all that it should.
    pub(crate) fn relax(&mut self) {
        self.status.remove(Status::CAUTIOUS);
    }

    /// Whether a page select must come before `register` of `page` can be reached.
    pub(super) fn needs_select(&self, page: u8, register: u8) -> bool {
        page != self.page && register < FIRST_COMMON_REGISTER
    }

    /// The wire bytes, besides data, of a write to `register` of `page`.
    pub(super) fn overhead<P: Paging>(&self, page: u8, register: u8) -> usize {
        match self.needs_select(page, register) {
            true if P::HAS_LOCK => self.least_budget() - 1,
            true => OPEN_SELECT_COST + WRITE_COST,
            false => WRITE_COST,
        }
    }

    /// The most wire bytes that it can take to write one register.
    pub(crate) fn least_budget(&self) -> usize {
        LEAST_BUDGET + if self.is_watching() { READ_COST } else { 0 }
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
}

/// Whether a chip did not acknowledge its address, or the HAL cannot say which byte it was.
fn ignored_its_address(error: &impl Error) -> bool {
    use NoAcknowledgeSource::{Address, Unknown};
    matches!(error.kind(), ErrorKind::NoAcknowledge(Address | Unknown))
}
