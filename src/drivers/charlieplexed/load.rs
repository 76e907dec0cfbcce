//! A panel's pictures, which are scaled for want of a global current, and what they draw.

use super::{
    Frame, State,
    map::{CELLS, slot},
};
use crate::{
    matrix::seam::Room,
    words::{byte_mask, lower_bytes, pair_sums, scaled_bytes, total},
};

impl State {
    /// The words of `picture`, with the LEDs that are switched off dark. They then need no room
    /// under a power limit until their PWM values come back.
    #[inline(always)]
    fn switched(&self, picture: &[u8; CELLS], mut take: impl FnMut(usize, u32)) {
        let switches = self.image.values(slot::ON_OFF..slot::BLINK);
        let pairs = picture.as_chunks().0.as_chunks().0.iter().zip(switches);
        for (index, (&[low, high], &switches)) in pairs.enumerate() {
            take(2 * index, u32::from_le_bytes(low) & byte_mask(switches));
            take(2 * index + 1, u32::from_le_bytes(high) & byte_mask(switches >> 4));
        }
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    pub(super) fn scaled(&self, picture: &[u8; CELLS]) -> Frame {
        let (mut frame, scale) = (Frame::new(), self.image.get(slot::SCALE));
        self.switched(picture, |index, word| {
            if let Some(bytes) = frame.grid.as_chunks_mut().0.get_mut(index) {
                *bytes = scaled_bytes(word, scale).to_le_bytes();
            }
        });
        frame
    }

    /// The load of `picture` before it is scaled, or with `None` that of the image.
    #[inline(always)] // As `scaled`.
    pub(super) fn load(&self, picture: Option<&[u8; CELLS]>) -> u32 {
        let Some(picture) = picture else {
            return sum(self.image.values(Self::PWM));
        };
        let mut pairs = 0;
        self.switched(picture, |_, word| pairs += pair_sums(word));
        total(pairs)
    }

    /// Returns by how much more the chip's load may now exceed the image's.
    #[inline(always)] // As `scaled`.
    pub(super) fn set_picture_within(&mut self, picture: &[u8; CELLS], room: &mut Room) -> u32 {
        let (frame, mut falls) = (self.scaled(picture), 0);
        // The chip goes from one hidden frame to the next at once, so it is all or nothing.
        if self.extra.is_hiding() {
            let before = self.load(None);
            // LEDs that are switched off need not wait, and must not pass their room on yet.
            for cell in 0..CELLS {
                if !self.bit(slot::ON_OFF, cell) {
                    self.image.set(slot::PWM + cell, 0);
                }
            }
            let (old, new) = (self.load(None), sum(&frame.grid));
            if new <= old || room.grants(0, || new - old) {
                self.image.set_many::<16>(slot::PWM, &frame.grid, |_, _, new| new);
            }
            return before.saturating_sub(old.min(new));
        }
        self.image.set_many::<16>(slot::PWM, &frame.grid, |index, old, new| {
            let lower = lower_bytes(old, new);
            falls += pair_sums(old - lower);
            let rise = || total(pair_sums(new - lower));
            if lower == new || room.grants(index, rise) { new } else { lower }
        });
        total(falls)
    }

    /// Whether the chip may show another value than that of a PWM `slot`.
    pub(super) fn is_unsent(&self, slot: usize) -> bool {
        if !self.extra.is_hiding() {
            return self.is_marked(slot);
        }
        self.image.marks.rest_of(slot::PWM..slot::RUN).is_some()
    }
}

#[inline(always)]
fn sum(cells: &[u8]) -> u32 {
    total(cells.as_chunks().0.iter().map(|&word| pair_sums(u32::from_le_bytes(word))).sum())
}
