//! What a picture draws, for a panel's power limit.
//!
//! A cell's load is its PWM value, times its scaling over 255, times the *gain* in duty from
//! scanning fewer rows, rounded up.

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
    words::words,
};

/// The gain with every row scanned. Gains count in 65536ths, and include the division by 255.
const UNIT_GAIN: u32 = 257;

const fn weigh(value: u8, scaling: u8, gain: u32) -> u32 {
    (value as u32 * scaling as u32 * gain + 0xFFFF) >> 16
}

fn weigh_all(values: &[u8], scalings: &[u8], gain: u32) -> u32 {
    values.iter().zip(scalings).map(|(&value, &scaling)| weigh(value, scaling, gain)).sum()
}

impl<C: Datasheet> Load for Scaling<C> {
    type Sum = u32;

    const TEST_CURRENT: u8 = C::FACTS.test_current;

    /// It is highest with one row and so no blanking time. Rounding can add 1 for each LED.
    fn full_load<P: Pinout>() -> u32 {
        const { C::WIDTH as u32 * weigh(255, 255, gain_of::<C>(1)) + C::LEDS as u32 }
    }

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
        state.image.marks.rest_of(scalings::<C>()).is_none()
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture_within(
        state: &mut State<C>,
        picture: &C::Cells,
        headroom: &mut Headroom,
    ) -> Fall {
        let mut fall = Fall { load: 0, is_exact: true };
        for (index, new) in words(picture.items()).enumerate() {
            let cell = 4 * index;
            let old = state.image.word(slot::PWM + cell);
            if old != new {
                let taken = state.take_within(cell, old, new, headroom, &mut fall);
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
    fn load(&self, picture: &[u8]) -> u32 {
        let (scalings, gain) = (self.image.values(scalings::<C>()), self.gain());
        let load_of = |cells: Range<usize>| {
            Some(weigh_all(picture.get(cells.clone())?, scalings.get(cells)?, gain))
        };
        self.scanned_cells().into_iter().filter_map(load_of).sum()
    }

    /// Of the `new` values of the four cells from `first`, takes those that get darker or fit.
    fn take_within(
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
        // Most often every row is scanned, and these scalings have been sent.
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
