//! What a picture draws, for a panel's power limit.
//!
//! A cell's load is its PWM value, times its scaling over 255, times the *gain* in duty from
//! scanning fewer rows, rounded up. With every row scanned and a scaling of 255, that is just its PWM
//! value. So the usual case goes a word of four cells at a time, which gives the same results, and
//! saves a third of the time of a limited frame.

use core::ops::Range;

use super::{
    datasheet::Datasheet,
    map::{Scaling, State, scalings, slot},
};
use crate::{
    drivers::paged::{
        Caveats, Fall, Headroom,
        kind::{Due, Load},
    },
    storage::Array,
    values::chip::Pinout,
    words::{lower_bytes, nonzero_tops, pair_sums, total, words},
};

/// The gain with every row scanned. Gains count in 65536ths, and include the division by 255.
const UNIT_GAIN: u32 = 257;

const fn weigh(value: u8, scaling: u8, gain: u32) -> u32 {
    (value as u32 * scaling as u32 * gain + 0xFFFF) >> 16
}

fn weigh_all(values: &[u8], scalings: &[u8], gain: u32) -> u32 {
    values.iter().zip(scalings).map(|(&value, &scaling)| weigh(value, scaling, gain)).sum()
}

/// The load of four cells with every row scanned. Their `values` and `scalings` are each in a word.
fn weigh_four(values: u32, scalings: u32) -> u32 {
    if scalings == u32::MAX { total(pair_sums(values)) } else { weigh_each(values, scalings) }
}

/// Like `weigh_four`, for any scalings.
fn weigh_each(values: u32, scalings: u32) -> u32 {
    let ([a, b, c, d], [w, x, y, z]) = (values.to_le_bytes(), scalings.to_le_bytes());
    weigh(a, w, UNIT_GAIN)
        + weigh(b, x, UNIT_GAIN)
        + weigh(c, y, UNIT_GAIN)
        + weigh(d, z, UNIT_GAIN)
}

impl<C: Datasheet> Load for Scaling<C> {
    type Sum = u32;

    const TEST_CURRENT: u8 = C::FACTS.test_current;

    /// It is highest with one row and so no blanking time. Rounding can add 1 for each LED.
    fn full_load<P: Pinout>() -> u32 {
        const { C::WIDTH as u32 * weigh(255, 255, gain_of::<C>(1)) + C::LEDS as u32 }
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn load_of(state: &State<C>, picture: &C::Cells) -> u32 {
        state.load(picture.items())
    }

    fn highest_load(state: &State<C>) -> u32 {
        let mut load = state.load(state.image.values(State::<C>::PWM));
        for slot in state.image.marks.rest_of(scalings::<C>()).unwrap_or_default() {
            let cell = slot - scalings::<C>().start;
            let at = |scaling| weigh(state.pwm(cell), scaling, state.gain());
            load += at(state.highest_scaling(cell)) - at(state.final_scaling(cell));
        }
        load
    }

    fn unsent_load(state: &State<C>) -> u32 {
        let unsent = State::<C>::PWM.filter(|&slot| state.is_marked(slot)).count();
        unsent as u32 * weigh(255, 255, state.gain())
    }

    fn is_load_steady(state: &State<C>) -> bool {
        !state.image.marks.has_any(State::<C>::SCALING_WORDS)
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture_within(
        state: &mut State<C>,
        picture: &C::Cells,
        headroom: &mut Headroom,
    ) -> Fall {
        let mut fall = Fall { load: 0, is_exact: true };
        // Most often every row is scanned, and the scalings have been sent.
        let is_plain = state.unscanned_rows() == 0 && Self::is_load_steady(state);
        for (index, new) in words(picture.items()).enumerate() {
            let cell = 4 * index;
            let old = state.image.word(slot::PWM + cell);
            if old != new {
                let taken = match is_plain {
                    true => state.take_together(cell, old, new, headroom, &mut fall),
                    false => state.take_one_by_one(cell, old, new, headroom, &mut fall),
                };
                state.image.set_word(slot::PWM + cell, taken);
            }
        }
        fall
    }

    fn only_darkening(state: &mut State<C>) -> Option<Due> {
        let picture = state.image.marks.rest_of(State::<C>::PWM);
        picture.or_else(|| state.falling_scalings()).map(Due::out_of_turn)
    }
}

const fn gain_of<C: Datasheet>(scanned_rows: usize) -> u32 {
    let (lit, period) = C::FACTS.duty;
    match scanned_rows {
        1 => (65536 * period).div_ceil(255 * lit) as u32,
        _ if scanned_rows == C::ROWS => UNIT_GAIN,
        _ => (65536 * C::ROWS).div_ceil(255 * scanned_rows) as u32,
    }
}

impl<C: Datasheet> State<C> {
    /// The slots of the scalings, up to the end of their last word of marks.
    const SCALING_WORDS: Range<usize> = Self::PWM.end..Self::PWM.end + C::Cells::LEN;

    /// The gain for each number of rows that are not scanned. Cortex-M0 cannot divide.
    const GAINS: [u16; 16] = {
        let (mut gains, mut unscanned) = ([0; 16], 0);
        let mut rest: &mut [u16] = &mut gains;
        while let [gain, later @ ..] = rest
            && unscanned < C::ROWS
        {
            *gain = gain_of::<C>(C::ROWS - unscanned) as u16;
            (rest, unscanned) = (later, unscanned + 1);
        }
        gains
    };

    fn gain(&self) -> u32 {
        Self::GAINS.get(self.unscanned_rows()).map_or(0, |&gain| gain.into())
    }

    /// The load of `picture` once every scaling is sent.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn load(&self, picture: &[u8]) -> u32 {
        if self.unscanned_rows() != 0 {
            return self.load_cell_by_cell(picture);
        }
        let mut load = 0;
        for (index, values) in words(picture).enumerate() {
            // Passing over dark cells saves 2% of the time of a limited frame.
            if values != 0 {
                load += weigh_four(values, self.image.word(scalings::<C>().start + 4 * index));
            }
        }
        load
    }

    fn load_cell_by_cell(&self, picture: &[u8]) -> u32 {
        let (scalings, gain) = (self.image.values(scalings::<C>()), self.gain());
        let load_of = |cells: Range<usize>| {
            Some(weigh_all(picture.get(cells.clone())?, scalings.get(cells)?, gain))
        };
        self.scanned_cells().into_iter().filter_map(load_of).sum()
    }

    /// A quicker `take_one_by_one`, for when every row is scanned and every scaling sent.
    fn take_together(
        &self,
        first: usize,
        old: u32,
        new: u32,
        headroom: &mut Headroom,
        fall: &mut Fall,
    ) -> u32 {
        let scalings = self.image.word(scalings::<C>().start + first);
        let lower = lower_bytes(old, new);
        if lower != old {
            fall.load += total(pair_sums(old - lower));
            // The fall counts at a scaling of 255, so it is exact only if each cell that falls has that.
            if scalings != u32::MAX && fall.is_exact {
                fall.is_exact = nonzero_tops(old - lower) & nonzero_tops(!scalings) == 0;
            }
        }
        if lower == new || headroom.passes_over(first + 3) {
            return lower;
        }
        let rise = match scalings {
            u32::MAX => total(pair_sums(new - lower)),
            // Each cell's load is rounded, so the rise is not the load of the difference.
            _ => weigh_each(new, scalings) - weigh_each(lower, scalings),
        };
        if headroom.grants_together(first, rise) {
            return new;
        }
        self.take_one_by_one(first, lower, new, headroom, fall)
    }

    /// Of the `new` values of the four cells from `first`, takes those that get darker or fit.
    fn take_one_by_one(
        &self,
        first: usize,
        old: u32,
        new: u32,
        headroom: &mut Headroom,
        fall: &mut Fall,
    ) -> u32 {
        let (gain, scalings, mut taken) = (self.gain(), self.highest_scalings(first), new);
        for place in 0..4 {
            let byte = |word: u32| (word >> (8 * place)) as u8;
            let (from, to, scaling) = (byte(old), byte(new), byte(scalings));
            let rise = || weigh(to, scaling, gain) - weigh(from, scaling, gain);
            if to < from {
                // Its scaling might rise before the chip has this value.
                fall.load += weigh(from - to, u8::MAX, gain);
                fall.is_exact &= scaling == u8::MAX && gain == UNIT_GAIN;
            } else if to > from && !headroom.grants(first + place, rise) {
                taken -= u32::from(to - from) << (8 * place);
            }
        }
        taken
    }

    /// The `highest_scaling` of the four cells from `first`.
    fn highest_scalings(&self, first: usize) -> u32 {
        let slot = scalings::<C>().start + first;
        // Other scalings may be unsent, while these are not.
        if self.unscanned_rows() == 0 && self.image.marks.bits_from(slot) & 0xF == 0 {
            return self.image.word(slot);
        }
        (first..first + 4)
            .fold(0, |word, cell| word >> 8 | u32::from(self.highest_scaling(cell)) << 24)
    }

    /// The scaling that counts for a cell once everything is sent.
    fn final_scaling(&self, cell: usize) -> u8 {
        if self.is_scanned(cell) { self.scaling(cell) } else { 0 }
    }

    /// The highest that it can be until then.
    fn highest_scaling(&self, cell: usize) -> u8 {
        let may_be_falling = self.is_marked(scalings::<C>().start + cell)
            && (self.scaling(cell) == 0 || self.caveats.contains(Caveats::LOWERED));
        if may_be_falling && self.is_scanned(cell) { u8::MAX } else { self.final_scaling(cell) }
    }

    /// The next unsent scalings that can only lower the load. If some have risen, only a 0 is sure to.
    fn falling_scalings(&self) -> Option<Range<usize>> {
        let mut unsent = self.image.marks.rest_of(scalings::<C>())?;
        if !self.caveats.contains(Caveats::RAISED) {
            return Some(unsent);
        }
        let start = unsent.find(|&slot| self.is_marked(slot) && self.image.get(slot) == 0)?;
        let end = unsent.find(|&slot| self.is_marked(slot) && self.image.get(slot) != 0);
        Some(start..end.unwrap_or(unsent.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::is31fl3741::Chip;

    #[test]
    fn four_cells_together_get_what_they_would_one_by_one() {
        const WORDS: [u32; 6] = [0, u32::MAX, 0x00FF_00FF, 0xB4C8_FFFF, 0x0180_7F02, 0x8001_FE7F];
        let pairs = WORDS.into_iter().flat_map(|one| WORDS.map(|other| (one, other)));
        for (scalings_word, (draw, first_served)) in WORDS.into_iter().flat_map(|word| {
            [(9999, 0), (200, 0), (200, 2), (9999, 4)].map(|headroom| (word, headroom))
        }) {
            let mut state = State::<Chip>::NEW;
            state.image.set_word(scalings::<Chip>().start, scalings_word);
            state.image.marks.remove_all(scalings::<Chip>());
            for (old, new) in pairs.clone() {
                let [together, one_by_one] =
                    [State::take_together, State::take_one_by_one].map(|take| {
                        let mut headroom = Headroom::new(Some(draw), 1, first_served);
                        let mut fall = Fall { load: 0, is_exact: true };
                        let taken = take(&state, 0, old, new, &mut headroom, &mut fall);
                        let Headroom { granted, refused, has_withheld, .. } = headroom;
                        (taken, fall.load, fall.is_exact, granted, refused, has_withheld)
                    });
                assert_eq!(together, one_by_one, "{scalings_word:x}: {old:x} to {new:x}");
            }
        }
    }
}
