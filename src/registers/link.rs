//! The way to one chip: its bus, its address and the page that it has selected.

use core::{fmt, marker::PhantomData};

use super::{Transport, plan::Cutter};

/// Wire bytes of a write besides its data: the bus address and the register number.
const WRITE_COST: usize = 2;
/// Wire bytes of an unlock and a page select.
const PAGE_SELECT_COST: usize = 2 * (WRITE_COST + 1);
/// The most wire bytes that it can take to write one register.
pub(crate) const LEAST_BUDGET: usize = PAGE_SELECT_COST + WRITE_COST + 1;

/// Registers from here up can be reached from every page.
const FIRST_COMMON_REGISTER: u8 = 0xF0;

#[derive(Debug)]
#[repr(C)] // Small offsets make short instructions.
pub(crate) struct Link<I2C, M> {
    pub(super) address: u8,
    pub(super) page: u8,
    pub(super) transport: Transport,
    /// `None` with a driver's own transport, for which filling each write is cheapest. So a program
    /// that keeps that does not link the search.
    pub(super) cutter: Option<Cutter>,
    pub(crate) i2c: I2C,
    mode: PhantomData<M>,
}

impl<I2C, M> Link<I2C, M> {
    const UNKNOWN_PAGE: u8 = 0xFF;

    pub(crate) const fn new(i2c: I2C, address: u8, transport: Transport) -> Self {
        Self { i2c, address, transport, cutter: None, page: Self::UNKNOWN_PAGE, mode: PhantomData }
    }

    pub(crate) fn forget_page(&mut self) {
        self.page = Self::UNKNOWN_PAGE;
    }

    /// Whether a page select must come before `register` of `page` can be reached.
    pub(super) fn needs_select(&self, page: u8, register: u8) -> bool {
        page != self.page && register < FIRST_COMMON_REGISTER
    }

    /// The wire bytes, besides data, of a write to `register` of `page`.
    pub(crate) fn overhead(&self, page: u8, register: u8) -> usize {
        WRITE_COST + usize::from(self.needs_select(page, register)) * PAGE_SELECT_COST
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
