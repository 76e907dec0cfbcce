//! One LED of a simulated matrix.

use std::vec::Vec;

use super::meter::Reading;

/// What can be wrong with a simulated LED. Either way it gives no light.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Defect {
    /// It is missing, or not connected.
    Open,
    /// Its pins are bridged.
    Short,
}

/// A place in the matrix.
#[derive(Debug)]
pub(super) struct Dot {
    pub(super) pins: (u8, u8),
    pub(super) registers: Vec<u8>,
    pub(super) defect: Option<Defect>,
    pub(super) reading: Reading,
}
