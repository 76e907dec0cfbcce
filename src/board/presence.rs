//! Which of a panel's chips are there.

use super::{layout::LedKind, panel::Panel, record::Presence};
use crate::{drivers::paged::AnyMatrix, error::ValueError, registers::Contact};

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
