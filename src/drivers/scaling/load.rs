//! What a picture draws, for a panel's power limit.
//!
//! A cell's load is its PWM value, times its scaling over 255, times the gain in duty from scanning
//! fewer rows, rounded up.

use core::ops::Range;

use super::{
    State,
    chip::Datasheet,
    map::{field, scalings, slot},
};
use crate::{drivers::paged::Flags, matrix::seam::Room, storage::Array};

/// Gains count in 65536ths, and include the division by 255.
const PLAIN_GAIN: u32 = 257;

impl<C: Datasheet> State<C> {
    /// With one row and no scan, there is no blanking time either.
    pub(super) const FULL_LOAD: u32 =
        C::LEDS as u32 + C::WIDTH as u32 * weigh(255, 255, Self::gain(1));
    /// By the number of rows that are not scanned.
    const GAINS: [u16; 16] = {
        let (mut gains, mut unscanned) = ([0; 16], 0);
        let mut rest: &mut [u16] = &mut gains;
        while let [gain, later @ ..] = rest
            && unscanned < C::ROWS
        {
            *gain = Self::gain(C::ROWS - unscanned) as u16;
            (rest, unscanned) = (later, unscanned + 1);
        }
        gains
    };

    const fn gain(rows: usize) -> u32 {
        let (lit, period) = C::FACTS.duty;
        match rows {
            1 => (65536 * period).div_ceil(255 * lit) as u32,
            _ if rows == C::ROWS => PLAIN_GAIN,
            _ => (65536 * C::ROWS).div_ceil(255 * rows) as u32,
        }
    }

    fn unscanned_rows(&self) -> usize {
        (self.config() >> field::UNSCANNED_SHIFT).into()
    }

    pub(super) fn is_scanned(&self, cell: usize) -> bool {
        let (rows, main) = (C::ROWS.saturating_sub(self.unscanned_rows()), C::FACTS.main_columns);
        cell < rows * main || cell.wrapping_sub(C::ROWS * main) < rows * (C::WIDTH - main)
    }

    fn present_gain(&self) -> u32 {
        Self::GAINS.get(self.unscanned_rows()).map_or(0, |&gain| gain.into())
    }

    /// The scaling that counts for a cell once everything is sent, or with `on_the_way` at any time
    /// until then.
    #[inline(always)]
    fn counted_scaling(&self, cell: usize, on_the_way: bool) -> u8 {
        let scaling = self.scaling(cell);
        let may_be_falling = scaling == 0 || self.has(Flags::STOPPING);
        if !self.is_scanned(cell) {
            0
        } else if on_the_way && may_be_falling && self.is_marked(scalings::<C>().start + cell) {
            u8::MAX
        } else {
            scaling
        }
    }

    /// See [`PanelDriver::load`](crate::matrix::seam::PanelDriver::load).
    pub(super) fn load(&self, picture: Option<&[u8]>) -> u32 {
        let (values, gain) = (picture.unwrap_or(self.image.values(Self::PWM)), self.present_gain());
        let mut load = 0;
        for (cell, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0) {
            load += weigh(value, self.counted_scaling(cell, picture.is_none()), gain);
        }
        load
    }

    /// See [`PanelDriver::take_picture_within`](crate::matrix::seam::PanelDriver).
    pub(super) fn set_picture_within(
        &mut self,
        picture: &C::Cells,
        room: &mut Room,
    ) -> (u32, bool) {
        let (gain, mut fall, mut is_exact) = (self.present_gain(), 0, true);
        for (cell, &new) in picture.items().iter().enumerate() {
            let old = self.pwm(cell);
            if new == old {
                continue;
            }
            let scaling = self.counted_scaling(cell, true);
            if new < old {
                // Its scaling might rise before the chip has this value.
                fall += weigh(old - new, u8::MAX, gain);
                is_exact &= scaling == u8::MAX && gain == PLAIN_GAIN;
            } else if !room.grants(cell, || weigh(new, scaling, gain) - weigh(old, scaling, gain)) {
                continue;
            }
            self.image.set(slot::PWM + cell, new);
        }
        (fall, is_exact)
    }

    /// The most that the cells whose PWM value is unsent can draw.
    pub(super) fn unsent_load(&self) -> u32 {
        let unsent = Self::PWM.filter(|&slot| self.is_marked(slot)).count();
        unsent as u32 * weigh(255, 255, self.present_gain())
    }

    /// Unsent scalings that can only lower the load: all, or if some have risen, those of 0.
    pub(super) fn falling_scalings(&self) -> Option<Range<usize>> {
        let mut unsent = self.image.marks.rest_of(scalings::<C>())?;
        if !self.has(Flags::SWITCHED_ON) {
            return Some(unsent);
        }
        let start = unsent.find(|&slot| self.is_marked(slot) && self.image.get(slot) == 0)?;
        let end = unsent.find(|&slot| self.is_marked(slot) && self.image.get(slot) != 0);
        Some(start..end.unwrap_or(unsent.end))
    }
}

#[inline(always)]
const fn weigh(value: u8, scaling: u8, gain: u32) -> u32 {
    (value as u32 * scaling as u32 * gain).div_ceil(1 << 16)
}
