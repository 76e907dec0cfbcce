//! Streaming a picture to whichever of the first two frames is hidden, and then showing that.

use core::{mem, ops::Range};

use super::{
    map::slot,
    state::{State, StreamFlags},
};

impl State {
    /// The frame that is shown, or will be once the chip is told.
    fn shown_frame(&self) -> u8 {
        self.image.get(slot::SHOWN) & 1
    }

    /// The registers to stream next. With `None` it has begun or finished a frame, or ended its turn.
    pub(super) fn next_of_hidden_frame(&mut self) -> Option<Range<usize>> {
        let hidden = self.extra.hidden.as_mut()?;
        let Some(page) = hidden.in_hand else {
            self.begin_hidden_frame();
            return None;
        };
        let registers = hidden.next_after(mem::take(&mut self.extra.register).into());
        if registers.is_none() {
            self.finish_hidden_frame(page);
        }
        registers
    }

    fn begin_hidden_frame(&mut self) {
        let (picture, shown) = (self.image.values(slot::PICTURE), self.shown_frame());
        let Some(hidden) = &mut self.extra.hidden else { return };
        // Both frames are written before the chip starts, so that it can never show garbage.
        if hidden.holds(shown, picture) && hidden.are_both_known() {
            return self.end_stream_turn(false);
        }
        let is_still_hidden = self.extra.flags.contains(StreamFlags::REWRITE_BEFORE_SHOWING);
        let page = if is_still_hidden { shown } else { 1 - shown };
        hidden.begin(page, picture);
        (self.extra.page, self.extra.register) = (page, 0);
    }

    fn finish_hidden_frame(&mut self, page: u8) {
        let (picture, shown) = (self.image.values(slot::PICTURE), self.shown_frame());
        let Some(hidden) = &mut self.extra.hidden else { return };
        hidden.finish(page);
        self.extra.flags.remove(StreamFlags::REWRITE_BEFORE_SHOWING);
        // The picture may have changed while its copy was being sent.
        let has_more = !hidden.holds(page, picture);
        if !hidden.is_known(shown) || !hidden.are_alike() {
            self.image.set(slot::SHOWN, page);
        }
        if hidden.are_both_known() {
            self.end_stream_turn(has_more);
        }
    }

    /// Keeps a frame that is on its way from being shown. The picture of the image takes its place.
    pub(super) fn withdraw_hidden_frame(&mut self) {
        let Some(hidden) = &self.extra.hidden else { return };
        // A dark one goes on, or frequent calls would never let it arrive.
        let is_about_to_show = self.is_marked(slot::SHOWN) && hidden.is_lit(self.shown_frame());
        if is_about_to_show || hidden.in_hand.is_some_and(|page| hidden.is_lit(page)) {
            self.extra.flags.insert(StreamFlags::RESEND_FRAMES);
            self.request_stream();
        }
        if is_about_to_show {
            self.extra.flags.insert(StreamFlags::REWRITE_BEFORE_SHOWING);
        }
    }
}
