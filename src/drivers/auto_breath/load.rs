//! What a picture draws, for a panel's power limit. It is summed four cells at a time.

use super::{State, map::slot};
use crate::{
    drivers::paged::Flags,
    matrix::{chip::GRID_CELLS, seam::Room},
    words::{byte_mask, lower_bytes, pair_sums, total},
};

type Grid = [u8; GRID_CELLS];
/// One bit for each cell.
type Cells = [u8; GRID_CELLS / 8];

impl State {
    fn may_breathe(&self) -> bool {
        self.is_breathing() || self.has(Flags::STOPPING) && self.is_marked(slot::CONFIG)
    }

    #[inline(always)]
    fn switches(&self) -> &[u8] {
        self.image.values(slot::ON_OFF)
    }

    /// The marks of the on/off bytes, as bits.
    fn unsent_switches(&self) -> u32 {
        self.image.marks.bits_from(slot::ON_OFF.start) & !(u32::MAX << slot::ON_OFF.len())
    }

    /// See [`Condition::Plain`](crate::matrix::seam::Condition).
    pub(super) fn is_plain(&self) -> bool {
        !self.may_breathe() && self.unsent_switches() == 0
    }

    /// Finds the cells that count with their PWM value: once everything is sent, or with
    /// `on_the_way` at any time until then. Returns the load of those that breathe, at their peak.
    #[inline(never)]
    fn find_steady(&self, steady: &mut Cells, on_the_way: bool) -> u32 {
        let mut unsent = if on_the_way { self.unsent_switches() } else { 0 };
        for (steady, &switches) in steady.iter_mut().zip(self.switches()) {
            *steady = switches | (unsent & 1).wrapping_neg() as u8;
            unsent >>= 1;
        }
        let mut load = 0;
        if if on_the_way { self.may_breathe() } else { self.is_breathing() } {
            for cell in 0..GRID_CELLS {
                let may_change = on_the_way && self.is_marked(slot::MODES.start + cell);
                if let Some(steady) = steady.get_mut(cell / 8)
                    && *steady >> (cell % 8) & 1 != 0
                    && (may_change || self.mode(cell) != 0)
                {
                    *steady ^= 1 << (cell % 8);
                    load += 255;
                }
            }
        }
        load
    }

    /// See [`PanelDriver::load`](crate::matrix::seam::PanelDriver::load).
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(super) fn load(&self, picture: Option<&Grid>) -> u32 {
        let grid = picture.map_or(self.image.values(slot::PWM), Grid::as_slice);
        let (mut steady, mut breathing, mut pairs) = (self.switches(), 0, 0);
        let mut found;
        if !self.is_plain() {
            found = Cells::default();
            breathing = self.find_steady(&mut found, picture.is_none());
            steady = &found;
        }
        for (words, &steady) in grid.as_chunks().0.as_chunks().0.iter().zip(steady) {
            let [low, high] = *words;
            if steady != 0 {
                pairs += pair_sums(u32::from_le_bytes(low) & byte_mask(steady));
                pairs += pair_sums(u32::from_le_bytes(high) & byte_mask(steady >> 4));
            }
        }
        breathing + total(pairs)
    }

    /// See [`PanelDriver::take_picture_within`](crate::matrix::seam::PanelDriver).
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(super) fn set_picture_within(&mut self, picture: &Grid, room: &mut Room) -> (u32, bool) {
        let (mut steady, mut falls, mut unseen) = (Cells::default(), 0, 0);
        self.find_steady(&mut steady, true);
        self.image.set_many::<32>(
            slot::PWM.start,
            picture,
            #[inline(always)]
            |index, old, new| {
                let counted =
                    || byte_mask(steady.get(index / 2).map_or(0, |bits| bits >> (index % 2 * 4)));
                let lower = lower_bytes(old, new);
                if lower != old {
                    falls += pair_sums(old - lower);
                    unseen |= (old - lower) & !counted();
                }
                let rise = || total(pair_sums((new - lower) & counted()));
                if lower == new || room.grants(index, rise) { new } else { lower }
            },
        );
        let mut fall = total(falls);
        // An on/off byte can wait for room, but the LEDs that it switches off need not.
        for cell in (0..GRID_CELLS).take_while(|_| room.only_dims) {
            if !self.is_enabled(cell) {
                fall += u32::from(self.pwm(cell));
                self.image.set(slot::PWM.start + cell, 0);
            }
        }
        (fall, unseen == 0)
    }

    /// The most that the cells whose PWM value is unsent can draw.
    pub(super) fn unsent_load(&self) -> u32 {
        slot::PWM.map(|slot| 255 * u32::from(self.is_marked(slot))).sum()
    }
}
