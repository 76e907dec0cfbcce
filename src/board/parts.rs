//! What a panel is made of, for programs to look at or take back.

use super::{
    layout::{Layout, LedKind},
    panel::{Flags, Panel},
};
use crate::drivers::paged::{AnyMatrix, Driver};

/// # The panel itself
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Gives the drivers back, and leaves the chips as they are.
    pub fn release(self) -> [Driver<C, I2C, M, C::Kind>; CHIPS] {
        self.chips.drivers
    }

    /// The drivers, to see what each chip was given.
    pub fn drivers(&self) -> &[Driver<C, I2C, M, C::Kind>; CHIPS] {
        &self.chips.drivers
    }

    /// The drivers, for what concerns one chip: interrupts, pins and resistors.
    ///
    /// The next flush overwrites their pictures and global currents. The power limit does not
    /// cover what they send by themselves.
    pub fn drivers_mut(&mut self) -> &mut [Driver<C, I2C, M, C::Kind>; CHIPS] {
        self.note_new_settings();
        self.chips.note_all_drawn();
        &mut self.chips.drivers
    }

    /// Its layout.
    pub const fn layout(&self) -> Layout<C, K, CHIPS> {
        self.layout
    }

    /// Whether an `init` has run to its end, even if some chips failed.
    pub fn is_initialized(&self) -> bool {
        self.flags.contains(Flags::INITIALIZED)
    }
}
