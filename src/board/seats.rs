//! What a panel knows about each of its chips, and which of them are there.

use super::{LedKind, Panel, panel::Flags};
use crate::{
    ValueError,
    matrix::{
        AnyMatrix,
        seam::{Change, Condition, PanelDriver},
    },
    storage::Number,
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Seat<L> {
    pub(super) flags: SeatFlags,
    /// Under a power limit, the highest global current that the chip may hold.
    pub(super) current: u8,
    /// Under a power limit, the load of what its driver was last allowed to send.
    pub(super) load: L,
    /// How much more than that the chip may draw until it has been sent the picture.
    pub(super) excess: L,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    pub(super) struct SeatFlags: u8 {
        /// Its picture may differ from the driver's.
        const DRAWN = 1 << 0;
        const ABSENT = 1 << 1;
        /// The power limit counts it as dark until it answers.
        const WRITTEN_OFF = 1 << 2;
        /// Its `load` is that of the driver's picture, and nothing else bears on it.
        const SUMMED = 1 << 3;
        /// Its driver may have something to send. Without this, it is not asked.
        const PENDING = 1 << 4;
        /// Its driver no longer knows what it shows, so it is shut down as soon as it answers.
        const MUST_SHUT_DOWN = 1 << 5;
    }
}

impl<L: Number> Seat<L> {
    pub(super) const NEW: Self =
        Self { flags: SeatFlags::empty(), current: 0, load: L::ZERO, excess: L::ZERO };

    pub(super) fn is(&self, flag: SeatFlags) -> bool {
        self.flags.intersects(flag)
    }

    pub(super) fn exceed_by(&mut self, load: u32, at_most: u32) {
        self.excess = L::new((self.excess.get() + load).min(at_most));
    }

    #[inline(always)]
    pub(super) fn is_sending_picture(&self, driver: &impl PanelDriver) -> bool {
        self.is(SeatFlags::PENDING) && driver.is(Condition::PicturePending)
    }

    /// Whether its chip is there, and took the last transfer.
    pub(super) fn is_live(&self, driver: &impl PanelDriver) -> bool {
        !self.is(SeatFlags::ABSENT) && !self.needs_retry(driver)
    }

    pub(super) fn needs_retry(&self, driver: &impl PanelDriver) -> bool {
        self.is(SeatFlags::MUST_SHUT_DOWN) || driver.is(Condition::Suspect)
    }

    pub(super) fn note_shut_down(&mut self) {
        if self.is(SeatFlags::MUST_SHUT_DOWN) {
            self.flags.remove(SeatFlags::MUST_SHUT_DOWN);
            self.flags.insert(SeatFlags::WRITTEN_OFF);
        }
    }
}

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
        let (seat, driver) = self.chip_mut(chip.into()).ok_or(ValueError::Chip(chip))?;
        if present == seat.is(SeatFlags::ABSENT) {
            seat.flags.toggle(SeatFlags::ABSENT);
            seat.flags.insert(SeatFlags::DRAWN);
            seat.note_shut_down();
            driver.stage(Change::Unplugged);
            self.flags.insert(Flags::CHANGED);
        }
        Ok(())
    }

    /// The chips that were declared absent.
    pub fn absent_chips(&self) -> impl Iterator<Item = u8> + Clone + use<C, I2C, K, CHIPS, M> {
        numbers(self.seats.map(|seat| seat.is(SeatFlags::ABSENT)))
    }

    /// The chips whose last transfer failed, other than those that are absent.
    pub fn failed_chips(&self) -> impl Iterator<Item = u8> + Clone + use<C, I2C, K, CHIPS, M> {
        let mut failed = [false; CHIPS];
        for (failed, (seat, driver)) in failed.iter_mut().zip(self.chips()) {
            *failed = !seat.is(SeatFlags::ABSENT) && driver.is(Condition::Failed);
        }
        numbers(failed)
    }
}

fn numbers<const CHIPS: usize>(members: [bool; CHIPS]) -> impl Iterator<Item = u8> + Clone {
    (0..CHIPS as u8).zip(members).filter_map(|(chip, is_member)| is_member.then_some(chip))
}
