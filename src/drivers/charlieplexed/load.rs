//! A panel's pictures, which are scaled for want of a global current, and what they draw.

use core::ops::Range;

use super::map::{CELLS, Charlieplexed, Frame, State, page, slot};
use crate::{
    drivers::paged::{
        Caveats, Fall, Headroom,
        kind::{Due, Load, Painting},
    },
    values::chip::Pinout,
    words::{lower_bytes, pair_sums, scaled_bytes, total, word_mask, words},
};

type Picture = [u8; CELLS];

impl Painting for Charlieplexed {
    type SavedBits = [u8; 0];
    type SavedScalings = [u8; 0];

    fn scaling(state: &State, cell: usize) -> u8 {
        u8::MAX * u8::from(state.bit(slot::ON_OFF, cell))
    }

    fn set_scaling(state: &mut State, cell: usize, scaling: u8) {
        // A power limit takes an LED that is switched off to have a PWM value of 0.
        let may_have_value = state.pwm(cell) != 0 || state.is_marked(slot::PWM + cell);
        if scaling != 0 && !state.bit(slot::ON_OFF, cell) && may_have_value {
            state.caveats.insert(Caveats::RAISED);
        }
        state.set_bit(slot::ON_OFF, cell, scaling != 0);
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture(state: &mut State, picture: &Picture) -> bool {
        let mut frame = Frame::new();
        state.scale(picture, &mut frame);
        state.set_picture(&frame.grid)
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn has_picture(state: &State, picture: &Picture) -> bool {
        let (held, scale) = (words(state.image.values(State::PWM)), state.image.get(slot::SCALE));
        held.zip(state.switched_words(picture))
            .all(|(held, word)| held == scaled_bytes(word, scale))
    }

    fn is_picture_pending(state: &State) -> bool {
        state.is_picture_pending()
    }
}

impl Load for Charlieplexed {
    type Sum = u16;

    /// It has no open/short test.
    const TEST_CURRENT: u8 = 0;

    fn full_load<C: Pinout>() -> u32 {
        255 * CELLS as u32
    }

    /// This is before the picture is scaled.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn load_of(state: &State, picture: &Picture) -> u32 {
        total(state.switched_words(picture).map(pair_sums).sum())
    }

    fn highest_load(state: &State) -> u32 {
        sum(state.image.values(State::PWM))
    }

    fn unsent_load(state: &State) -> u32 {
        255 * State::PWM.filter(|&slot| state.is_unsent(slot)).count() as u32
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture_within(state: &mut State, picture: &Picture, headroom: &mut Headroom) -> Fall {
        let mut frame = Frame::new();
        state.scale(picture, &mut frame);
        let load = match state.extra.is_hiding() {
            true => state.take_whole_within(&frame, headroom),
            false => state.take_words_within(&frame, headroom),
        };
        Fall { load, is_exact: true }
    }

    fn darken_unsent(state: &mut State) {
        for slot in State::PWM {
            if state.is_unsent(slot) {
                state.image.set(slot, 0);
            }
        }
        if state.extra.is_hiding() {
            state.withdraw_hidden_frame();
        }
    }

    fn may_uncover(state: &State) -> bool {
        state.image.marks.rest_of(state.starting_slots()).is_some() || state.switches_may_uncover()
    }

    fn picture_first(state: &mut State) -> Option<Due> {
        // Asking twice changes nothing, and to keep the answer would link `memcpy`.
        let next_slot = |state: &mut State| state.everything().map(|due| due.slots.start);
        // A slice goes on where the last one stopped, and so may have passed the picture.
        let next = next_slot(state)?;
        if state.starting_slots().contains(&next) {
            state.move_cursor(page::PICTURE, slot::PICTURE.start);
        }
        let is_switch = (slot::ON_OFF..slot::BLINK).contains(&next_slot(state)?);
        match state.image.marks.rest_of(State::PWM) {
            Some(pwm) if is_switch && state.switches_may_uncover() => Some(Due::out_of_turn(pwm)),
            _ => state.everything(),
        }
    }
}

impl State {
    /// The slots that start the chip, or have it show the picture's frame. A hidden frame that is
    /// too bright is withdrawn instead.
    fn starting_slots(&self) -> Range<usize> {
        let first = if self.extra.is_hiding() { slot::RUN } else { slot::MODE };
        first..slot::RUN + 1
    }

    /// Whether an unsent on/off bit may be 0 in the chip, over a PWM value that is not. A dropped
    /// write can leave it so, as can an LED that is switched on again before its value has fallen.
    fn switches_may_uncover(&self) -> bool {
        self.caveats.intersects(Caveats::SHORT_WRITES | Caveats::RAISED)
            && self.image.marks.rest_of(slot::ON_OFF..slot::BLINK).is_some()
    }

    /// The words of `picture`, with the LEDs that are switched off dark. They then need no headroom
    /// until their PWM values come back.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn switched_words(&self, picture: &Picture) -> impl Iterator<Item = u32> {
        let switches = self.image.values(slot::ON_OFF..slot::BLINK);
        words(picture).enumerate().map(|(index, word)| word & word_mask(switches, index))
    }

    /// Fills `frame` with `picture` at its panel's global current. To return a frame would link
    /// `memcpy`, which takes 700 bytes.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn scale(&self, picture: &Picture, frame: &mut Frame) {
        let scale = self.image.get(slot::SCALE);
        for (bytes, word) in
            frame.grid.as_chunks_mut().0.iter_mut().zip(self.switched_words(picture))
        {
            *bytes = scaled_bytes(word, scale).to_le_bytes();
        }
    }

    /// Returns the sum by which PWM values fell.
    fn take_words_within(&mut self, frame: &Frame, headroom: &mut Headroom) -> u32 {
        let mut falls = 0;
        self.image.set_words::<16>(slot::PWM, &frame.grid, |word, old, new| {
            let lower = lower_bytes(old, new);
            falls += pair_sums(old - lower);
            let rise = || total(pair_sums(new - lower));
            if lower == new || headroom.grants(word, rise) { new } else { lower }
        });
        total(falls)
    }

    /// The chip goes from one hidden frame to the next at once, so this takes all or nothing.
    /// Returns by how much the load fell.
    fn take_whole_within(&mut self, frame: &Frame, headroom: &mut Headroom) -> u32 {
        let before = Charlieplexed::highest_load(self);
        // LEDs that are switched off need not wait, and must not pass their headroom on yet.
        for cell in 0..CELLS {
            if !self.bit(slot::ON_OFF, cell) {
                self.image.set(slot::PWM + cell, 0);
            }
        }
        let (old, new) = (Charlieplexed::highest_load(self), sum(&frame.grid));
        if new <= old || headroom.grants(0, || new - old) {
            self.image.set_words::<16>(slot::PWM, &frame.grid, |_, _, new| new);
        }
        before.saturating_sub(old.min(new))
    }

    /// Whether the chip may show another value than that of a PWM `slot`.
    fn is_unsent(&self, slot: usize) -> bool {
        if self.extra.is_hiding() { self.is_picture_pending() } else { self.is_marked(slot) }
    }
}

#[inline(always)] // Only the caller knows that `cells` is word-aligned.
fn sum(cells: &[u8]) -> u32 {
    total(words(cells).map(pair_sums).sum())
}
