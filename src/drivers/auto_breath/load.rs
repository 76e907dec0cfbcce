//! What a picture draws, for a panel's power limit. It is summed four cells at a time.

use super::{
    map::slot,
    state::{Flags, State},
};
use crate::matrix::{chip::GRID_CELLS, seam::Room};

type Grid = [u8; GRID_CELLS];

const TOP_BITS: u32 = 0x8080_8080;
const EVEN_BYTES: u32 = 0x00FF_00FF;

/// Which of 32 cells draw current, as bits.
#[derive(Clone, Copy)]
struct Drawing {
    /// These count with their PWM value.
    steady: u32,
    /// These breathe, and so count at their peak.
    peak: u32,
}

impl State {
    pub(super) fn may_breathe(&self) -> bool {
        self.is_breathing() || self.has(Flags::STOPPING) && self.is_marked(slot::CONFIG)
    }

    /// The cells of `block` that draw once everything is sent, or with `on_the_way` those that may
    /// at any time until then.
    #[inline(never)]
    fn drawing(&self, block: usize, on_the_way: bool) -> Drawing {
        let first_on_off = slot::ON_OFF.start + 4 * block;
        let mut on = u32::from_le_bytes(*self.image.array(first_on_off));
        let mut peak = 0;
        if on_the_way {
            on |= byte_mask(self.image.marks.bits_from(first_on_off));
        }
        if if on_the_way { self.may_breathe() } else { self.is_breathing() } {
            if on_the_way {
                peak = self.image.marks.bits_from(slot::MODES.start + 32 * block);
            }
            for cell in 0..32 {
                peak |= u32::from(self.mode(32 * block + cell) != 0) << cell;
            }
        }
        Drawing { steady: on & !peak, peak: on & peak }
    }

    /// See [`PanelDriver::load`](crate::matrix::seam::PanelDriver::load).
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(super) fn load(&self, picture: Option<&Grid>) -> u32 {
        let grid = picture.unwrap_or(self.image.array(slot::PWM.start));
        let mut pairs = 0;
        for (block, cells) in grid.as_chunks::<32>().0.iter().enumerate() {
            let Drawing { mut steady, mut peak } = self.drawing(block, picture.is_none());
            for &word in cells.as_chunks().0 {
                let mut word = u32::from_le_bytes(word);
                if steady & 0xF != 0xF {
                    word = word & byte_mask(steady) | byte_mask(peak);
                }
                pairs += pair_sums(word);
                (steady, peak) = (steady >> 4, peak >> 4);
            }
        }
        total(pairs)
    }

    /// See [`PanelDriver::take_picture_within`](crate::matrix::seam::PanelDriver).
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(super) fn set_picture_within(&mut self, picture: &Grid, room: &mut Room) -> u32 {
        let mut falls = 0;
        let (mut counted, mut lit) = ([0; GRID_CELLS / 32], [u32::MAX; GRID_CELLS / 32]);
        for (block, (counted, lit)) in counted.iter_mut().zip(&mut lit).enumerate() {
            *counted = self.drawing(block, true).steady;
            // An on/off byte can wait for room, but the cells that it switches off need not.
            if room.load.is_none() {
                *lit = u32::from_le_bytes(*self.image.array(slot::ON_OFF.start + 4 * block));
            }
        }
        let nibble = |bits: &[u32], index: usize| {
            byte_mask(bits.get(index / 8).map_or(0, |bits| bits >> (index % 8 * 4)))
        };
        let is_dimming = room.load.is_none();
        self.image.set_many(slot::PWM.start, picture, is_dimming, |index, old, mut new| {
            if is_dimming {
                new &= nibble(&lit, index);
            }
            let rise = saturating_bytes(new, old);
            let lower = new - rise;
            falls += pair_sums(old - lower);
            let cost = || total(pair_sums(rise & nibble(&counted, index)));
            if rise != 0 && room.is_open(index) && room.grants(index, cost()) { new } else { lower }
        });
        total(falls)
    }

    /// The most that the cells whose PWM value is unsent can draw.
    pub(super) fn unsent_load(&self) -> u32 {
        slot::PWM.map(|slot| 255 * u32::from(self.is_marked(slot))).sum()
    }
}

/// FFh in byte `n` for each of the lowest four `bits` that is set.
fn byte_mask(bits: u32) -> u32 {
    (((bits & 0xF) * 0x0020_4081) & 0x0101_0101) * 0xFF
}

/// Adds the bytes of `word` in pairs, into two halves that have room for a whole grid.
fn pair_sums(word: u32) -> u32 {
    (word & EVEN_BYTES) + (word >> 8 & EVEN_BYTES)
}

fn total(pair_sums: u32) -> u32 {
    (pair_sums & 0xFFFF) + (pair_sums >> 16)
}

/// `saturating_sub` of each byte.
fn saturating_bytes(from: u32, less: u32) -> u32 {
    // The top bits keep a borrow inside its byte, and are then put right.
    let difference = ((from | TOP_BITS) - (less & !TOP_BITS)) ^ (!(from ^ less) & TOP_BITS);
    let borrows = (!from & less | !(from ^ less) & difference) & TOP_BITS;
    difference & !((borrows >> 7) * 0xFF)
}
