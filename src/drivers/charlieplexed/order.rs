//! The order of a flush, once a movie or a hidden frame has been set.
//!
//! The settings and the picture go first. Then the stream has its turn, in which it writes the
//! other frames. Last come the mode and the frame to show, so that only whole frames are seen.

use super::{
    chip::Charlieplexed,
    map::{field, slot},
    state::{State, StreamFlags, StreamFunctions},
};
use crate::drivers::paged::kind::{Due, SendOrder};

impl SendOrder for Charlieplexed {
    fn next(state: &mut State) -> Option<Due> {
        match state.extra.functions {
            Some(functions) => (functions.order)(state),
            None => state.next_in_turn().map(Due::in_turn),
        }
    }

    fn outside_value(state: &State, slot: usize) -> u8 {
        let register = slot - slot::STREAMED.start;
        state.extra.functions.map_or(0, |functions| (functions.value)(state, register))
    }

    fn streamed_page(state: &State, slot: usize) -> Option<u8> {
        (slot >= slot::STREAMED.start).then_some(state.extra.page)
    }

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
}

impl State {
    /// Makes every flush from now on follow the order of this module.
    pub(super) fn open_stream(&mut self) {
        self.extra.functions =
            Some(&StreamFunctions { order: Self::next_with_stream, value: Self::streamed_value });
        self.request_stream();
    }

    fn streamed_value(&self, register: usize) -> u8 {
        match &self.extra.hidden {
            Some(hidden) if self.extra.movie.is_none() => hidden.value(register),
            _ => self.movie_value(register),
        }
    }

    fn next_with_stream(&mut self) -> Option<Due> {
        self.act_on_requests();
        self.divert_picture();
        if self.extra.flags.contains(StreamFlags::STOP_MOVIE_FIRST) && self.is_marked(slot::MODE) {
            return Some(Due::out_of_turn(slot::MODE..slot::MODE + 1));
        }
        self.extra.flags.remove(StreamFlags::STOP_MOVIE_FIRST);
        loop {
            let first = self.next_in_turn()?;
            if first != slot::STREAM {
                return Some(Due::in_turn(first));
            } else if let Some(due) = self.next_of_stream() {
                return Some(due);
            }
        }
    }

    /// What the stream sends next. With `None` it has moved on, and must be asked again.
    fn next_of_stream(&mut self) -> Option<Due> {
        let (flags, is_hiding) = (self.extra.flags, self.extra.is_hiding());
        // The chip is first told to show another frame than the one that will be written.
        let must_not_show = is_hiding && flags.contains(StreamFlags::REWRITE_BEFORE_SHOWING);
        if !must_not_show && let Some(slots) = self.image.marks.rest_of(slot::MODE..slot::RUN) {
            return Some(Due::out_of_turn(slots));
        }
        // No movie is playing now, so none can lose the intensities that it shares.
        let shares = u8::MAX * u8::from(flags.contains(StreamFlags::SHARES_INTENSITY));
        self.image.set_bits(slot::OPTIONS, field::FIRST_FRAMES_INTENSITY, shares);
        if self.is_marked(slot::OPTIONS) {
            return Some(Due::out_of_turn(slot::OPTIONS..slot::OPTIONS + 1));
        }
        let registers = if is_hiding { self.next_of_hidden_frame() } else { self.next_of_movie() }?;
        let first = slot::STREAMED.start;
        Some(Due::out_of_turn(first + registers.start..first + registers.end))
    }

    fn act_on_requests(&mut self) {
        let requests = self.extra.flags;
        self.extra.flags.remove(StreamFlags::RESEND_FRAMES | StreamFlags::RESTART_MOVIE);
        if requests.contains(StreamFlags::RESTART_MOVIE) && self.extra.mode & field::TIMED != 0 {
            // Nothing says that writing the same mode starts a movie again.
            self.image.set(slot::MODE, field::PICTURE_MODE);
            self.request_stream();
        }
        if requests.contains(StreamFlags::RESEND_FRAMES) {
            self.rewind_movie();
            if let Some(hidden) = &mut self.extra.hidden {
                hidden.doubt_everything();
            }
            self.request_stream();
        }
    }

    /// Takes the marks off whatever part of the picture does not go straight to the first frame.
    fn divert_picture(&mut self) {
        if self.extra.flags.contains(StreamFlags::PICTURE_OVERWRITTEN) {
            let end = slot::PICTURE.start + self.movie_registers();
            self.image.marks.remove_all(slot::PICTURE.start..end);
        } else if self.extra.is_hiding() && self.image.marks.rest_of(slot::PICTURE).is_some() {
            self.image.marks.remove_all(slot::PICTURE);
            self.image.marks.insert(slot::STREAM);
        }
    }
}
