//! The IS31FL3731, as the driver sees it.

use core::ops::Range;

use super::{
    Charlieplexed, State,
    map::{self, CELLS, field, page, register, slot},
    stream::{Notes, Stream},
};
use crate::{
    Transport,
    drivers::paged::{Flags, IN_TURN, Kind, Map},
    matrix::{Pinout, seam::Room},
    registers::{Image, OpenPages, Segment},
};

/// The slots in one part of a refresh.
const PART: usize = 18;
const PICTURE_PARTS: u8 = (map::FRAME_REGISTERS / PART) as u8;

impl Kind for Charlieplexed {
    type Pages = OpenPages;
    type Extra = Stream;
    type Load = u16;
    type SavedBits = [u8; 0];
    type SavedScalings = [u8; 0];

    const NO_EXTRA: Stream = Stream::NONE;
    const HAS_SCALING: bool = false;
    const HEARS_WITHOUT_SDB: bool = false;
    const HAS_RESET: bool = false;
    const MAP: Map = Map {
        pwm: slot::PWM,
        picture_end: slot::PICTURE.end,
        packed: slot::STREAMED.start,
        config: slot::RUN,
        global_current: slot::SCALE,
        passing: 0..0,
        start: (page::FUNCTION, 0),
        function_page: page::FUNCTION,
        config_register: register::RUN,
        reset: &[register::RUN, 0],
        test_current: 0,
        refresh_parts: PICTURE_PARTS + 1,
        transport: Transport::new(),
    };
    const SEGMENTS: &'static [Segment] = map::SEGMENTS;

    /// Whichever of two settings the mode has no use for.
    fn witness(state: &State) -> Option<(u8, usize)> {
        Some(match state.extra.mode {
            field::AUDIO => (register::DELAY, slot::DELAY),
            _ => (register::SAMPLE_INTERVAL, slot::SAMPLE_INTERVAL),
        })
    }

    #[inline(always)]
    fn clear(state: &mut State) {
        state.image = Image::zero(Flags::empty());
        state.extra.forget_movie();
    }

    #[inline(always)]
    fn first_slot(page: u8) -> usize {
        if page == page::PICTURE { slot::PICTURE.start } else { 0 }
    }

    #[inline(always)]
    fn in_turn(state: &mut State) -> Range<usize> {
        match state.extra.source {
            Some(source) => (source.in_turn)(state),
            None => state.next_in_turn()..IN_TURN,
        }
    }

    #[inline(always)]
    fn unpack(state: &State, slot: usize) -> u8 {
        state.extra.source.map_or(0, |source| (source.value)(state, slot - slot::STREAMED.start))
    }

    #[inline(always)]
    fn streamed_page(state: &State, slot: usize) -> Option<u8> {
        (slot >= slot::STREAMED.start).then_some(state.extra.page)
    }

    #[inline(always)]
    fn note_sent(state: &mut State, end: usize) {
        if let Some(register) = end.checked_sub(slot::STREAMED.start) {
            state.extra.register = register as u8;
        }
    }

    fn note_dropped(state: &mut State) {
        if let Some(hidden) = &mut state.extra.hidden {
            hidden.doubt_next_register();
        }
    }

    fn mark_all<C: Pinout>(state: &mut State, restarts: bool) {
        // The picture ends with a word, and `fill` would take more flash.
        state.image.marks.insert_all(slot::PICTURE.start..32);
        (1..slot::PICTURE.end / 32)
            .for_each(|word| state.image.marks.insert_in_word(word, u32::MAX));
        state.mark_functions(restarts);
    }

    fn mark_part<C: Pinout>(state: &mut State, part: u8) {
        let first = slot::PICTURE.end.saturating_sub(PART * usize::from(part));
        match part {
            0 => state.mark_functions(false),
            _ => state.image.marks.fill(first..first + PART),
        }
    }

    fn restart(state: &mut State) {
        state.extra.notes.insert(Notes::RESTART);
    }

    fn is_enabled(state: &State, cell: usize) -> bool {
        state.bit(slot::ON_OFF, cell)
    }

    fn switch(state: &mut State, cell: usize, scale: Option<u8>) {
        state.set_bit(slot::ON_OFF, cell, scale.is_some());
    }

    #[inline(always)]
    fn take(state: &mut State, picture: &[u8; CELLS]) -> bool {
        state.set_picture(&state.scaled(picture).grid)
    }

    fn has(state: &State, picture: &[u8; CELLS]) -> bool {
        state.image.values(State::PWM) == state.scaled(picture).grid
    }

    fn is_picture_pending(state: &State) -> bool {
        state.image.marks.rest_of(slot::PWM..slot::RUN).is_some()
    }

    fn full_load<C: Pinout>() -> u32 {
        255 * CELLS as u32
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn load(state: &State, picture: Option<&[u8; CELLS]>) -> u32 {
        state.load(picture)
    }

    fn unsent_load(state: &State) -> u32 {
        255 * State::PWM.filter(|&slot| state.is_unsent(slot)).count() as u32
    }

    #[inline(always)] // As `load`.
    fn take_within(state: &mut State, picture: &[u8; CELLS], room: &mut Room) -> (u32, bool) {
        (state.set_picture_within(picture, room), true)
    }

    fn darken_unsent(state: &mut State) {
        for slot in State::PWM {
            if state.is_unsent(slot) {
                state.image.set(slot, 0);
            }
        }
        if state.extra.is_hiding() {
            state.recall_hidden_frame();
        }
    }
}

impl State {
    /// Without `restarts`, it leaves out the start of a movie, and both settings that may be the
    /// witness: writing that would hide a loss of power.
    #[inline(always)]
    pub(super) fn mark_functions(&mut self, restarts: bool) {
        const STEADY: u32 = (1 << slot::SAMPLE_INTERVAL) - (1 << slot::OPTIONS);
        const ALL: u32 = (1 << slot::DEGHOST) - (1 << slot::LOOPS);
        // The datasheet lacks this register, so it is written only on request.
        let deghost = u32::from(self.image.get(slot::DEGHOST) / field::DEGHOST) << slot::DEGHOST;
        self.image.marks.insert_in_word(0, deghost | STEADY);
        self.image
            .marks
            .insert_bits(slot::MODE, 0b110 | u32::from(self.extra.mode & field::TIMED == 0));
        self.extra.notes.insert(Notes::RESEND);
        if restarts {
            self.image.marks.insert_in_word(0, ALL);
            self.image.marks.insert(slot::MODE);
            self.extra.notes.insert(Notes::RESTART);
            self.send_picture_first();
        }
    }

    pub(super) fn bit(&self, first: usize, cell: usize) -> bool {
        self.image.get(first + cell / 8) >> (cell % 8) & 1 != 0
    }

    /// A movie's frames have these bits too.
    pub(super) fn set_bit(&mut self, first: usize, cell: usize, is_set: bool) {
        let has_changed =
            self.image.set_bits(first + cell / 8, 1 << (cell % 8), u8::MAX * u8::from(is_set));
        if has_changed && self.extra.movie.is_some() {
            self.extra.notes.insert(Notes::RESEND);
        }
    }
}
