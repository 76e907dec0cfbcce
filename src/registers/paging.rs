//! How a chip's pages are selected.

pub(crate) const PAGE_REGISTER: u8 = 0xFD;
/// It can be read, and is 0 after power-up and after each page select.
pub(crate) const LOCK_REGISTER: u8 = 0xFE;
/// In the lock register, this allows one write to the page register.
pub(super) const UNLOCK_KEY: u8 = 0xC5;
/// Registers from here up can be reached from every page.
pub(crate) const FIRST_COMMON_REGISTER: u8 = 0xF0;
/// The page to name for such a register, and on a chip without pages.
pub(crate) const ANY_PAGE: u8 = 0;
/// No chip has a page of this number.
pub(crate) const UNKNOWN_PAGE: u8 = 0xFF;

/// A way of selecting pages. It is a type so that a program links only the way that its chip has.
pub trait Paging {
    const HAS_PAGES: bool = true;
    /// Whether the page register must be unlocked for each write.
    const HAS_LOCK: bool = false;
}

#[derive(Debug)]
pub enum NoPages {}
#[derive(Debug)]
pub enum OpenPages {}
#[derive(Debug)]
pub enum LockedPages {}

impl Paging for NoPages {
    const HAS_PAGES: bool = false;
}

impl Paging for OpenPages {}

impl Paging for LockedPages {
    const HAS_LOCK: bool = true;
}
