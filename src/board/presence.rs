//! What a panel is made of, and which of its chips are there.

use super::{
    chips::Presence,
    layout::{Layout, LedKind},
    panel::{Flags, Panel},
};
use crate::{
    drivers::paged::{AnyMatrix, Driver},
    error::ValueError,
    registers::Contact,
};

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

/// # Chips that come and go
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Says whether a chip is there. At first all are. The setting outlasts `init`.
    ///
    /// A chip that is absent, such as the unplugged half of a keyboard, costs no bytes, no errors
    /// and no share of the power limit. When it is present again, the next flush or run of slices
    /// gives it the picture of that moment. [`find_absent_chips`](Self::find_absent_chips) looks
    /// for it.
    ///
    /// # Errors
    /// [`ValueError::Chip`].
    pub fn set_present(&mut self, chip: u8, present: bool) -> Result<(), ValueError> {
        let (record, driver) = self.chips.get_mut(chip.into()).ok_or(ValueError::Chip(chip))?;
        if present == record.is_absent() {
            // A chip that is absent has no power, and so needs no shutdown.
            record.note_shut_down();
            record.presence = if present { Presence::Present } else { Presence::Absent };
            record.is_drawn = true;
            driver.assume_lost();
            self.note_new_settings();
        }
        Ok(())
    }

    /// The chips that were declared absent.
    pub fn absent_chips(&self) -> impl Iterator<Item = u8> + Clone + use<C, I2C, K, CHIPS, M> {
        numbers(self.chips.records.map(|record| record.is_absent()))
    }

    /// The chips whose last transfer failed, other than those that are absent.
    pub fn failed_chips(&self) -> impl Iterator<Item = u8> + Clone + use<C, I2C, K, CHIPS, M> {
        let mut failed = [false; CHIPS];
        for (failed, (record, driver)) in failed.iter_mut().zip(self.chips.iter()) {
            *failed = !record.is_absent() && driver.contact() != Contact::Answers;
        }
        numbers(failed)
    }
}

fn numbers<const CHIPS: usize>(members: [bool; CHIPS]) -> impl Iterator<Item = u8> + Clone {
    (0..CHIPS as u8).zip(members).filter_map(|(chip, is_member)| is_member.then_some(chip))
}
