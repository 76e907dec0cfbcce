//! What a picture draws, for a panel's power limit. It is summed four cells at a time.
//!
//! A cell that is switched off counts as 0, and one that breathes as 255. The others are *steady*,
//! and count with their PWM value.

use super::map::{State, slot};
use crate::{
    drivers::paged::{
        Caveats, Fall, Headroom,
        kind::{Due, Load},
    },
    values::chip::{AutoBreath, GRID_CELLS, Pinout},
    words::{byte_mask, lower_bytes, pair_sums, total, word_mask},
};

type Picture = [u8; GRID_CELLS];
/// It has one bit for each cell.
type CellSet = [u8; GRID_CELLS / 8];

/// For which time a load is wanted.
#[derive(Clone, Copy, PartialEq)]
enum When {
    AllIsSent,
    /// Each unsent switch or mode may still have its old value, so it counts with the worse.
    UntilThen,
}

impl Load for AutoBreath {
    type Sum = u16;

    const TEST_CURRENT: u8 = 0x01;

    fn full_load<C: Pinout>() -> u32 {
        const { 255 * 12 * C::COLUMN_BITS.count_ones() }
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn load_of(state: &State, picture: &Picture) -> u32 {
        state.load(picture, When::AllIsSent)
    }

    fn highest_load(state: &State) -> u32 {
        state.load(state.image.values(slot::PWM), When::UntilThen)
    }

    fn unsent_load(state: &State) -> u32 {
        255 * slot::PWM.filter(|&slot| state.is_marked(slot)).count() as u32
    }

    fn is_load_steady(state: &State) -> bool {
        !state.may_breathe(When::UntilThen) && state.unsent_switches() == 0
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture_within(state: &mut State, picture: &Picture, headroom: &mut Headroom) -> Fall {
        let (mut steady, mut falls, mut unsteady_falls) = (CellSet::default(), 0, 0);
        state.find_steady(&mut steady, When::UntilThen);
        state.image.set_words::<32>(
            slot::PWM.start,
            picture,
            #[inline(always)] // It saves 4% of the time of a limited frame.
            |word, old, new| {
                let counted = || word_mask(&steady, word);
                let lower = lower_bytes(old, new);
                if lower != old {
                    falls += pair_sums(old - lower);
                    unsteady_falls |= (old - lower) & !counted();
                }
                let rise = || total(pair_sums((new - lower) & counted()));
                if lower == new || headroom.grants(word, rise) { new } else { lower }
            },
        );
        let darkened = if headroom.only_darkens { state.darken_switched_off() } else { 0 };
        Fall { load: total(falls) + darkened, is_exact: unsteady_falls == 0 }
    }

    fn only_darkening(state: &mut State) -> Option<Due> {
        state.next_darkening().map(Due::out_of_turn)
    }
}

impl State {
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn load(&self, picture: &[u8], when: When) -> u32 {
        let (mut steady, mut breathing) = (self.image.values(slot::ON_OFF), 0);
        let mut found;
        if !AutoBreath::is_load_steady(self) {
            found = CellSet::default();
            breathing = self.find_steady(&mut found, when);
            steady = &found;
        }
        let mut pairs = 0;
        for (&[low, high], &steady) in picture.as_chunks().0.as_chunks().0.iter().zip(steady) {
            if steady != 0 {
                pairs += pair_sums(u32::from_le_bytes(low) & byte_mask(steady));
                pairs += pair_sums(u32::from_le_bytes(high) & byte_mask(steady >> 4));
            }
        }
        breathing + total(pairs)
    }

    /// Finds the cells that are `steady`, and returns the load of those that breathe.
    fn find_steady(&self, steady: &mut CellSet, when: When) -> u32 {
        let mut unsent = if when == When::UntilThen { self.unsent_switches() } else { 0 };
        let switches = self.image.values(slot::ON_OFF).as_chunks().0;
        for (steady, &switches) in steady.as_chunks_mut().0.iter_mut().zip(switches) {
            *steady = (u32::from_le_bytes(switches) | byte_mask(unsent as u8)).to_le_bytes();
            unsent >>= 4;
        }
        if !self.may_breathe(when) {
            return 0;
        }
        let mut load = 0;
        for cell in 0..GRID_CELLS {
            let is_unsent = when == When::UntilThen && self.is_marked(slot::MODES.start + cell);
            if let Some(steady) = steady.get_mut(cell / 8)
                && *steady >> (cell % 8) & 1 != 0
                && (is_unsent || self.mode(cell) != 0)
            {
                *steady ^= 1 << (cell % 8);
                load += 255;
            }
        }
        load
    }

    fn may_breathe(&self, when: When) -> bool {
        let is_stopping = self.caveats.contains(Caveats::LOWERED) && self.is_marked(slot::CONFIG);
        self.is_breathing() || when == When::UntilThen && is_stopping
    }

    /// The marks of the on/off bytes, as bits.
    fn unsent_switches(&self) -> u32 {
        self.image.marks.bits_from(slot::ON_OFF.start) & !(u32::MAX << slot::ON_OFF.len())
    }

    /// An on/off byte that also switches LEDs on must wait for headroom. This darkens those that it
    /// switches off meanwhile, and returns the sum of their PWM values.
    fn darken_switched_off(&mut self) -> u32 {
        let mut fall = 0;
        for cell in 0..GRID_CELLS {
            if !self.is_enabled(cell) {
                fall += u32::from(self.pwm(cell));
                self.image.set(slot::PWM.start + cell, 0);
            }
        }
        fall
    }
}
