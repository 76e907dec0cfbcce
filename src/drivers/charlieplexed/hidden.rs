//! A picture that never tears.

use core::{fmt, ops::Range};

use super::{
    Driver, State,
    map::{FRAME_REGISTERS, slot},
    stream::Notes,
};
use crate::registers::Marks;

/// The memory for [`set_hidden_frame`](crate::matrix::Driver::set_hidden_frame): what two of the
/// chip's frames hold.
pub struct HiddenFrame {
    frames: [[u8; FRAME_REGISTERS]; 2],
    /// The registers of the frame in hand that the chip may not hold yet.
    unsent: Marks<[u32; FRAME_REGISTERS.div_ceil(32)]>,
    in_hand: Option<u8>,
    /// A bit for each frame, set if the chip holds all of it.
    known: u8,
}

impl HiddenFrame {
    /// Memory that no driver has used.
    pub const fn new() -> Self {
        Self { frames: [[0; FRAME_REGISTERS]; 2], unsent: Marks::NONE, in_hand: None, known: 0 }
    }

    pub(super) fn value(&self, register: usize) -> u8 {
        let frame = self.frames.get(usize::from(self.in_hand.unwrap_or(0)));
        frame.and_then(|frame| frame.get(register)).copied().unwrap_or(0)
    }

    pub(super) fn doubt_everything(&mut self) {
        (self.unsent, self.in_hand, self.known) = (Marks::NONE, None, 0);
    }

    /// After a dropped write of one register. A longer one puts everything in doubt anyway.
    pub(super) fn doubt_next_register(&mut self) {
        if let Some(rest) = self.unsent.rest_of(0..FRAME_REGISTERS - 1) {
            self.unsent.insert(rest.start + 1);
        }
    }

    fn holds(&self, page: u8, picture: &[u8]) -> bool {
        self.known >> page & 1 != 0
            && self.frames.get(usize::from(page)).is_some_and(|frame| frame == picture)
    }

    fn is_lit(&self, page: u8) -> bool {
        let frame = self.frames.get(usize::from(page)).into_iter().flatten();
        frame.skip(slot::PWM - slot::PICTURE.start).any(|&value| value != 0)
    }

    /// A copy is sent, so drawing may go on meanwhile.
    fn begin(&mut self, page: u8, picture: &[u8]) {
        let is_known = self.known >> page & 1 != 0;
        let frame = self.frames.get_mut(usize::from(page)).into_iter().flatten();
        for (register, (held, &wanted)) in frame.zip(picture).enumerate() {
            if *held != wanted || !is_known {
                *held = wanted;
                self.unsent.insert(register);
            }
        }
        self.in_hand = Some(page);
    }
}

impl Default for HiddenFrame {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for HiddenFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HiddenFrame").finish_non_exhaustive()
    }
}

impl<I2C, M> Driver<I2C, M> {
    /// Makes pictures appear at once, or with `None` as they are sent. Returns the memory that was
    /// in use.
    ///
    /// A flush, or a run of slices, then writes what a hidden frame of the chip lacks, and shows
    /// that frame with one write. This costs nine more wire bytes for each picture. The setting
    /// outlasts `init`, and pauses while a movie is set.
    pub fn set_hidden_frame(
        &mut self,
        memory: Option<&'static mut HiddenFrame>,
    ) -> Option<&'static mut HiddenFrame> {
        if self.state.extra.is_hiding() && memory.is_none() {
            self.state.return_to_picture();
        }
        self.state.extra.notes.insert(Notes::RESEND);
        self.state.open_stream();
        core::mem::replace(&mut self.state.extra.hidden, memory)
    }
}

impl State {
    /// Keeps a frame that is on its way from being shown. The picture of the image takes its place.
    pub(super) fn recall_hidden_frame(&mut self) {
        let Some(hidden) = &self.extra.hidden else { return };
        let is_due = self.is_marked(slot::SHOWN) && hidden.is_lit(self.image.get(slot::SHOWN) & 1);
        // A dark one goes on, or frequent calls would never let it arrive.
        if is_due || hidden.in_hand.is_some_and(|page| hidden.is_lit(page)) {
            self.extra.notes.insert(Notes::RESEND);
            self.open_stream();
        }
        if is_due {
            self.extra.notes.insert(Notes::RECALLED);
        }
    }

    /// The registers to stream next. With `None` something else has changed, and the stream's
    /// caller must look again.
    pub(super) fn next_hidden(&mut self) -> Option<Range<usize>> {
        let (picture, shown) = (self.image.values(slot::PICTURE), self.image.get(slot::SHOWN) & 1);
        let hidden = self.extra.hidden.as_mut()?;
        let Some(page) = hidden.in_hand else {
            // Both frames are written before the chip starts, so that it can never show garbage.
            if hidden.holds(shown, picture) && hidden.known == 0b11 {
                self.pass_stream(false);
            } else {
                let page = shown ^ u8::from(!self.extra.notes.contains(Notes::RECALLED));
                hidden.begin(page, picture);
                (self.extra.page, self.extra.register) = (page, 0);
            }
            return None;
        };
        hidden.unsent.remove_all(0..core::mem::take(&mut self.extra.register).into());
        if let Some(rest) = hidden.unsent.rest_of(0..FRAME_REGISTERS) {
            return Some(rest.start..hidden.unsent.run_end(rest));
        }
        (hidden.in_hand, hidden.known) = (None, hidden.known | 1 << page);
        self.extra.notes.remove(Notes::RECALLED);
        let is_newer = hidden.known >> shown & 1 == 0 || hidden.frames[0] != hidden.frames[1];
        let (is_whole, has_more) = (hidden.known == 0b11, !hidden.holds(page, picture));
        if is_newer {
            self.image.set(slot::SHOWN, page);
        }
        if is_whole {
            self.pass_stream(has_more);
        }
        None
    }
}
