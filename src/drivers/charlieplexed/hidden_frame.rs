//! The memory behind a picture that never tears.

use core::{fmt, ops::Range};

use super::map::{FRAME_REGISTERS, slot};
use crate::registers::Marks;

/// The memory for [`set_hidden_frame`](crate::matrix::Driver::set_hidden_frame): what two of the
/// chip's frames hold.
pub struct HiddenFrame {
    frames: [[u8; FRAME_REGISTERS]; 2],
    /// The registers of the frame in hand that the chip may not hold yet.
    unsent: Marks<[u32; FRAME_REGISTERS.div_ceil(32)]>,
    /// The frame that is being sent, which is 0 or 1.
    in_hand: Option<u8>,
    /// A bit for each frame, set if the chip holds all of it.
    known: u8,
}

impl HiddenFrame {
    /// Memory that no driver has used.
    pub const fn new() -> Self {
        Self { frames: [[0; FRAME_REGISTERS]; 2], unsent: Marks::NONE, in_hand: None, known: 0 }
    }

    pub(super) fn in_hand(&self) -> Option<u8> {
        self.in_hand
    }

    /// What a register of the frame in hand is to hold.
    pub(super) fn value(&self, register: usize) -> u8 {
        let frame = self.frames.get(usize::from(self.in_hand.unwrap_or(0)));
        frame.and_then(|frame| frame.get(register)).copied().unwrap_or(0)
    }

    pub(super) fn doubt_everything(&mut self) {
        (self.unsent, self.in_hand, self.known) = (Marks::NONE, None, 0);
    }

    /// This follows a dropped write of one register. A longer one puts everything in doubt anyway.
    pub(super) fn doubt_next_register(&mut self) {
        if let Some(rest) = self.unsent.rest_of(0..FRAME_REGISTERS - 1) {
            self.unsent.insert(rest.start + 1);
        }
    }

    pub(super) fn is_known(&self, page: u8) -> bool {
        self.known >> page & 1 != 0
    }

    pub(super) fn are_both_known(&self) -> bool {
        self.known == 0b11
    }

    pub(super) fn are_alike(&self) -> bool {
        self.frames[0] == self.frames[1]
    }

    pub(super) fn holds(&self, page: u8, picture: &[u8]) -> bool {
        self.is_known(page)
            && self.frames.get(usize::from(page)).is_some_and(|frame| frame == picture)
    }

    pub(super) fn is_lit(&self, page: u8) -> bool {
        let frame = self.frames.get(usize::from(page)).into_iter().flatten();
        frame.skip(slot::PWM - slot::PICTURE.start).any(|&value| value != 0)
    }

    /// Takes `page` in hand. A copy of `picture` is sent, so drawing may go on meanwhile.
    pub(super) fn begin(&mut self, page: u8, picture: &[u8]) {
        let is_known = self.is_known(page);
        let frame = self.frames.get_mut(usize::from(page)).into_iter().flatten();
        for (register, (held, &wanted)) in frame.zip(picture).enumerate() {
            if *held != wanted || !is_known {
                *held = wanted;
                self.unsent.insert(register);
            }
        }
        self.in_hand = Some(page);
    }

    /// The next registers of the frame in hand to send, now that those before `sent` have arrived.
    pub(super) fn next_after(&mut self, sent: usize) -> Option<Range<usize>> {
        self.unsent.remove_all(0..sent);
        let rest = self.unsent.rest_of(0..FRAME_REGISTERS)?;
        Some(rest.start..self.unsent.run_end(rest))
    }

    /// Notes that all of `page` has arrived.
    pub(super) fn finish(&mut self, page: u8) {
        (self.in_hand, self.known) = (None, self.known | 1 << page);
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
