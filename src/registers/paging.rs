//! How a chip's pages are selected.

/// It is a type so that a program links only the way that its chip has.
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
