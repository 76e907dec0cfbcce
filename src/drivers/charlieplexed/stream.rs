//! The order of a flush, once a movie or a hidden frame has been set.

use core::ops::Range;

use super::{
    Frame, HiddenFrame, State,
    map::{field, page, slot},
};
use crate::drivers::paged::{Flags, IN_TURN};

/// What a driver knows of the frames that are not in its image.
#[expect(missing_debug_implementations, reason = "users cannot reach one")]
#[repr(C)] // Small offsets make short instructions.
pub struct Stream {
    pub(super) notes: Notes,
    /// The frame in hand, and the first of its registers that is not known to have arrived.
    pub(super) page: u8,
    pub(super) register: u8,
    /// The mode register, once all frames have arrived.
    pub(super) mode: u8,
    pub(super) movie: Option<&'static [Frame]>,
    pub(super) hidden: Option<&'static mut HiddenFrame>,
    pub(super) source: Option<&'static Source>,
}

/// Pointers, so that a program that streams nothing links none of this.
pub(super) struct Source {
    pub(super) in_turn: fn(&mut State) -> Range<usize>,
    /// The value of a register of the frame in hand.
    pub(super) value: fn(&State, usize) -> u8,
}

bitflags::bitflags! {
    #[derive(Clone, Copy)]
    pub(super) struct Notes: u8 {
        /// Every frame must be sent again. Like the next, this is acted on by the next burst.
        const RESEND = 1 << 0;
        /// A timed movie must start again.
        const RESTART = 1 << 1;
        /// A movie has taken the picture's frame.
        const DISPLACED = 1 << 2;
        /// The movie takes its PWM values from the picture.
        const SHARES_INTENSITY = 1 << 3;
        /// The hidden frame that is due to be shown is too bright, and must be written again first.
        const RECALLED = 1 << 4;
        /// The movie that may be playing must stop first, or it would run on with the new length.
        const LONGER = 1 << 5;
    }
}

impl Stream {
    pub(super) const NONE: Self = Self {
        notes: Notes::empty(),
        page: 0,
        register: 0,
        mode: field::PICTURE_MODE,
        movie: None,
        hidden: None,
        source: None,
    };

    #[inline(always)]
    pub(super) fn forget_movie(&mut self) {
        (self.notes, self.page, self.register) = (Notes::empty(), 0, 0);
        (self.mode, self.movie) = (field::PICTURE_MODE, None);
    }

    /// A movie needs the room of the hidden frame.
    pub(super) fn is_hiding(&self) -> bool {
        self.hidden.is_some() && self.movie.is_none()
    }
}

impl State {
    /// Gives the stream a turn in the next flush, after the settings and the picture.
    pub(super) fn open_stream(&mut self) {
        self.extra.source = Some(&Source { in_turn: Self::in_turn, value: Self::streamed_value });
        self.image.marks.insert(slot::STREAM);
        self.send_picture_first();
    }

    /// Has the whole picture sent to its own frame, and then shown.
    pub(super) fn return_to_picture(&mut self) {
        // A hidden frame arrives at once, but its picture now goes byte by byte.
        if self.extra.is_hiding() && self.is_unsent(slot::PWM) {
            self.raise(Flags::UNCOUNTED);
        }
        if self.extra.is_hiding() || self.extra.notes.contains(Notes::DISPLACED) {
            self.image.marks.fill(slot::PICTURE);
        }
        self.image.set(slot::MODE, field::PICTURE_MODE);
        self.image.set(slot::SHOWN, page::PICTURE);
        self.image.store(slot::STREAM, page::PICTURE);
        self.extra.notes = self.extra.notes & Notes::LONGER | Notes::RESEND;
    }

    fn streamed_value(&self, register: usize) -> u8 {
        match &self.extra.hidden {
            Some(hidden) if self.extra.movie.is_none() => hidden.value(register),
            _ => self.movie_value(register),
        }
    }

    fn in_turn(&mut self) -> Range<usize> {
        self.act_on_notes();
        self.divert_picture();
        if self.extra.notes.contains(Notes::LONGER) && self.is_marked(slot::MODE) {
            return slot::MODE..slot::MODE + 1;
        }
        self.extra.notes.remove(Notes::LONGER);
        loop {
            let first = self.next_in_turn();
            if first != slot::STREAM {
                return first..IN_TURN;
            }
            // A frame is not written while the chip may be showing it.
            let is_recalled = self.extra.is_hiding() && self.extra.notes.contains(Notes::RECALLED);
            if !is_recalled && let Some(slots) = self.image.marks.rest_of(slot::MODE..slot::RUN) {
                return slots;
            }
            let shares = u8::from(self.extra.notes.contains(Notes::SHARES_INTENSITY));
            self.image.set_bits(slot::OPTIONS, field::FIRST_FRAMES_INTENSITY, u8::MAX * shares);
            if let Some(slots) = self.image.marks.rest_of(slot::OPTIONS..slot::OPTIONS + 1) {
                return slots;
            }
            let registers =
                if self.extra.is_hiding() { self.next_hidden() } else { self.next_of_movie() };
            if let Some(Range { start, end }) = registers {
                return slot::STREAMED.start + start..slot::STREAMED.start + end;
            }
        }
    }

    /// Ends the stream's turn: the mode and the start of the chip are next.
    pub(super) fn pass_stream(&mut self, has_more: bool) {
        if !has_more {
            self.image.marks.remove_all(slot::STREAM..slot::MODE);
        }
        self.move_cursor(page::FUNCTION, slot::MODE);
    }

    fn act_on_notes(&mut self) {
        let notes = self.extra.notes;
        self.extra.notes.remove(Notes::RESEND | Notes::RESTART);
        if notes.contains(Notes::RESTART) && self.extra.mode & field::TIMED != 0 {
            // Nothing says that writing the same mode starts a movie again.
            self.image.set(slot::MODE, field::PICTURE_MODE);
            self.open_stream();
        }
        if notes.contains(Notes::RESEND) {
            self.rewind_movie();
            if let Some(hidden) = &mut self.extra.hidden {
                hidden.doubt_everything();
            }
            self.open_stream();
        }
    }

    /// Takes the marks off whatever part of the picture does not go straight to the first frame.
    fn divert_picture(&mut self) {
        if self.extra.notes.contains(Notes::DISPLACED) {
            let end = slot::PICTURE.start + self.movie_registers();
            self.image.marks.remove_all(slot::PICTURE.start..end);
        } else if self.extra.is_hiding() && self.image.marks.rest_of(slot::PICTURE).is_some() {
            self.image.marks.remove_all(slot::PICTURE);
            self.image.marks.insert(slot::STREAM);
        }
    }
}
