//! Streaming the frames that are not in the image: those of a movie, or the hidden frame.
//!
//! The settings and the picture go first. Then the stream has its turn, in which it writes the
//! other frames. Last come the mode and the frame to show, so that only whole frames are seen.
//! The stream's place moves on only after a write has succeeded.

use core::{mem, ops::Range, ptr};

use super::{
    hidden_frame::HiddenFrame,
    map::{BIT_BYTES, Charlieplexed, FRAME_REGISTERS, FRAMES, Frame, State, field, page, slot},
    movie::{Movie, Play},
};
use crate::drivers::paged::{
    Status,
    kind::{Due, Order, SendOrder},
};

// A lap takes the slots in that order, and the mode and the frame to show are one range.
const _: () = assert!(slot::SCALE < slot::PICTURE.start && slot::PICTURE.end <= slot::STREAM);
const _: () = assert!(slot::STREAM < slot::MODE);
const _: () = assert!(slot::MODE + 1 == slot::SHOWN && slot::SHOWN + 1 == slot::RUN);

/// The frames that are not in the image, and how far they have been sent.
#[expect(missing_debug_implementations, reason = "users cannot reach one")]
#[repr(C)] // Cortex-M0 reaches only the first 32 bytes of a struct in one instruction.
pub struct Stream {
    flags: StreamFlags,
    /// The frame in hand.
    page: u8,
    /// The first of its registers that is not known to have arrived.
    register: u8,
    /// What the mode register is to hold once all frames have arrived.
    mode: u8,
    movie: Option<&'static [Frame]>,
    hidden: Option<&'static mut HiddenFrame>,
    /// It is `None` until a movie or a hidden frame is set, so that other programs link neither.
    functions: Option<&'static StreamFunctions>,
}

struct StreamFunctions {
    order: Order<Charlieplexed>,
    /// It gives the value of a register of the frame in hand.
    value: fn(&State, usize) -> u8,
}

bitflags::bitflags! {
    /// Each is independent of the others.
    #[derive(Clone, Copy)]
    struct StreamFlags: u8 {
        /// Every frame must be sent again. The next burst acts on this.
        const RESEND_FRAMES = 1 << 0;
        /// A timed movie must start again. The next burst acts on this.
        const RESTART_MOVIE = 1 << 1;
        /// A movie that may be playing must stop first, or it would run on with a greater length.
        const STOP_MOVIE_FIRST = 1 << 2;
        /// A movie of eight frames has overwritten the picture's frame.
        const PICTURE_OVERWRITTEN = 1 << 3;
        /// The movie takes its PWM values from the picture.
        const SHARES_INTENSITY = 1 << 4;
        /// The hidden frame that is about to be shown is too bright, and must be written again first.
        const REWRITE_BEFORE_SHOWING = 1 << 5;
    }
}

impl Stream {
    pub(super) const NONE: Self = Self {
        flags: StreamFlags::empty(),
        page: 0,
        register: 0,
        mode: field::PICTURE_MODE,
        movie: None,
        hidden: None,
        functions: None,
    };

    pub(super) fn forget_movie(&mut self) {
        (self.flags, self.page, self.register) = (StreamFlags::empty(), 0, 0);
        (self.mode, self.movie) = (field::PICTURE_MODE, None);
    }

    /// Whether pictures go through the hidden frame. A movie needs that frame for itself.
    pub(super) fn is_hiding(&self) -> bool {
        self.hidden.is_some() && self.movie.is_none()
    }

    pub(super) fn has_movie(&self) -> bool {
        self.movie.is_some()
    }

    pub(super) fn mode(&self) -> u8 {
        self.mode
    }

    pub(super) fn resend_frames(&mut self) {
        self.flags.insert(StreamFlags::RESEND_FRAMES);
    }

    pub(super) fn restart_movie(&mut self) {
        self.flags.insert(StreamFlags::RESTART_MOVIE);
    }
}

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

// The stream's turn.
impl State {
    /// Makes every flush from now on follow the order of this module.
    fn open_stream(&mut self) {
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

    /// Gives the stream a turn in the next flush, after the settings and the picture.
    fn request_stream(&mut self) {
        self.image.marks.insert(slot::STREAM);
        self.send_picture_first();
    }

    /// Ends the stream's turn. The mode and the start of the chip are next.
    fn end_stream_turn(&mut self, has_more: bool) {
        if !has_more {
            self.image.marks.remove(slot::STREAM);
        }
        self.move_cursor(page::FUNCTION, slot::MODE);
    }

    /// Has the whole picture sent to its own frame, and then shown.
    fn return_to_picture(&mut self) {
        // A hidden frame arrives at once, but its picture now goes byte by byte. No power limit
        // has allowed for a mixture of the old one and the new.
        if self.extra.is_hiding() && self.is_picture_pending() {
            self.status.insert(Status::UNCOUNTED);
        }
        if self.extra.is_hiding() || self.extra.flags.contains(StreamFlags::PICTURE_OVERWRITTEN) {
            self.image.marks.insert_all(slot::PICTURE);
        }
        self.image.set(slot::MODE, field::PICTURE_MODE);
        self.image.set(slot::SHOWN, page::PICTURE);
        self.image.store(slot::STREAM, page::PICTURE);
        self.extra.flags =
            self.extra.flags & StreamFlags::STOP_MOVIE_FIRST | StreamFlags::RESEND_FRAMES;
    }
}

// A movie.
impl State {
    pub(super) fn set_movie(&mut self, movie: Option<Movie>) {
        let parts = movie.map(Movie::parts);
        let (frames, shares_intensity) =
            parts.map_or((None, false), |(frames, _, shares)| (Some(frames), shares));
        let is_stored = frames.map(ptr::from_ref) == self.extra.movie.map(ptr::from_ref)
            && shares_intensity == self.extra.flags.contains(StreamFlags::SHARES_INTENSITY);
        if is_stored && movie.is_none() {
            return;
        } else if !is_stored {
            self.return_to_picture();
            self.extra.flags.set(StreamFlags::SHARES_INTENSITY, shares_intensity);
            self.extra.movie = frames;
        }
        self.extra.mode =
            parts.map_or(field::PICTURE_MODE, |(_, play, _)| self.prepare_to_play(play));
        self.open_stream();
    }

    /// The page of the first frame of the movie.
    ///
    /// A movie takes the last frames. The chip stops on the one after those, which is the picture's.
    pub(super) fn first_page(&self) -> u8 {
        FRAMES.saturating_sub(self.extra.movie.map_or(0, |frames| frames.len() as u8))
    }

    /// Sets what `play` needs, and returns its mode.
    fn prepare_to_play(&mut self, play: Play) -> u8 {
        let first = self.first_page();
        let (mode, shown) = match play {
            Play::Timed { delay, loops } => {
                // A count of 0 stands for all eight.
                let old_frames = self.image.get(slot::LOOPS).wrapping_sub(1) % FRAMES + 1;
                if FRAMES - first > old_frames {
                    self.extra.flags.insert(StreamFlags::STOP_MOVIE_FIRST);
                }
                self.image
                    .set(slot::LOOPS, (loops << field::LOOPS_SHIFT) | ((FRAMES - first) % FRAMES));
                self.image.set(slot::DELAY, delay);
                self.extra.restart_movie();
                (field::TIMED | first, first)
            }
            Play::Audio { interval } => {
                self.image.set(slot::SAMPLE_INTERVAL, interval);
                (field::AUDIO, first)
            }
            Play::Still { index } => (field::PICTURE_MODE, first + index),
        };
        self.image.store(slot::STREAM, shown);
        mode
    }

    /// Has the frames sent again, with the settings that a refresh leaves to the movie.
    fn rewind_movie(&mut self) {
        (self.extra.page, self.extra.register) = (self.first_page(), 0);
        if self.extra.mode == field::AUDIO {
            self.image.marks.insert(slot::SAMPLE_INTERVAL);
        } else if self.extra.mode != field::PICTURE_MODE {
            const { assert!(slot::LOOPS + 1 == slot::DELAY) };
            self.image.marks.insert_all(slot::LOOPS..slot::DELAY + 1);
        }
    }

    /// How many registers of each frame are the movie's.
    fn movie_registers(&self) -> usize {
        if self.extra.flags.contains(StreamFlags::SHARES_INTENSITY) {
            2 * BIT_BYTES
        } else {
            FRAME_REGISTERS
        }
    }

    /// The registers to stream next. With `None` there are no more, and the movie starts.
    fn next_of_movie(&mut self) -> Option<Range<usize>> {
        let end = self.movie_registers();
        if usize::from(self.extra.register) >= end {
            (self.extra.page, self.extra.register) = (self.extra.page + 1, 0);
        }
        if self.extra.page == page::PICTURE {
            self.extra.flags.insert(StreamFlags::PICTURE_OVERWRITTEN);
        }
        if self.extra.page < FRAMES {
            return Some(self.extra.register.into()..end);
        }
        self.image.set(slot::MODE, self.extra.mode);
        self.image.set(slot::SHOWN, self.image.get(slot::STREAM));
        self.end_stream_turn(false);
        None
    }

    /// What a register of the frame in hand is to hold.
    fn movie_value(&self, register: usize) -> u8 {
        let index = self.extra.page.wrapping_sub(self.first_page());
        let frame = self.extra.movie.and_then(|frames| frames.get(usize::from(index)));
        let pwm = |cell| frame.map_or(0, |frame| frame.cell(cell));
        if let Some(cell) = register.checked_sub(2 * BIT_BYTES) {
            return pwm(cell);
        }
        // Every frame has the picture's on/off and blink bits.
        let bits = self.image.get(slot::PICTURE.start + register);
        if register >= BIT_BYTES || !self.extra.flags.contains(StreamFlags::SHARES_INTENSITY) {
            return bits;
        }
        // A frame without PWM values of its own switches its dark LEDs off.
        bits & (0..8).fold(0, |lit, bit| lit | u8::from(pwm(8 * register + bit) != 0) << bit)
    }
}

// The hidden frame. A picture goes to whichever of the first two frames is hidden, which is then shown.
impl State {
    pub(super) fn swap_hidden_frame(
        &mut self,
        memory: Option<&'static mut HiddenFrame>,
    ) -> Option<&'static mut HiddenFrame> {
        if self.extra.is_hiding() && memory.is_none() {
            self.return_to_picture();
        }
        self.extra.resend_frames();
        self.open_stream();
        mem::replace(&mut self.extra.hidden, memory)
    }

    /// The frame that is shown, or will be once the chip is told.
    fn shown_frame(&self) -> u8 {
        self.image.get(slot::SHOWN) & 1
    }

    /// The registers to stream next. With `None` it has begun or finished a frame, or ended its turn.
    fn next_of_hidden_frame(&mut self) -> Option<Range<usize>> {
        let hidden = self.extra.hidden.as_mut()?;
        let Some(page) = hidden.in_hand() else {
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
        if is_about_to_show || hidden.in_hand().is_some_and(|page| hidden.is_lit(page)) {
            self.extra.resend_frames();
            self.request_stream();
        }
        if is_about_to_show {
            self.extra.flags.insert(StreamFlags::REWRITE_BEFORE_SHOWING);
        }
    }
}
