//! From slots to pages and registers.

use core::ops::Range;

use crate::storage::Number;

/// Slots that are consecutive registers of one page. A burst never leaves its segment.
///
/// A table of segments is searched in order, so the busiest goes first. `I` holds a slot's number.
#[derive(Debug)]
pub struct Segment<I = u8> {
    /// It is not the first slot itself, so that a segment which begins at 256 fits in a byte.
    slot_before: I,
    len: u8,
    pub(super) page: u8,
    first_register: u8,
}

impl Segment {
    pub(crate) const fn new(slots: Range<usize>, page: u8, first_register: u8) -> Self {
        let Segment { slot_before, len, .. } = Segment::wide(slots, page, first_register);
        Self { slot_before: slot_before as u8, len, page, first_register }
    }
}

impl Segment<u16> {
    /// Like `new`, for a driver whose segments begin beyond slot 256.
    pub(crate) const fn wide(slots: Range<usize>, page: u8, first_register: u8) -> Self {
        let (slot_before, len) = ((slots.start - 1) as u16, (slots.end - slots.start) as u8);
        Self { slot_before, len, page, first_register }
    }
}

impl<I: Number> Segment<I> {
    fn start(&self) -> usize {
        self.slot_before.get() as usize + 1
    }

    pub(super) fn end(&self) -> usize {
        self.start() + usize::from(self.len)
    }

    pub(super) fn register_of(&self, slot: usize) -> u8 {
        self.first_register.wrapping_add(slot.wrapping_sub(self.start()) as u8)
    }

    /// The one of `segments` that holds `slot`.
    pub(super) fn of(segments: &[Self], slot: usize) -> Option<&Self> {
        segments.iter().find(|segment| slot.wrapping_sub(segment.start()) < segment.len.into())
    }

    /// The first slot of the first segment on `page`.
    pub(crate) fn first_slot(segments: &[Self], page: u8) -> Option<usize> {
        segments.iter().find(|segment| segment.page == page && segment.len > 0).map(Self::start)
    }

    /// The slot of the register after `register` of `page`. Of several, it gives the last.
    pub(crate) fn slot_after(segments: &[Self], page: u8, register: u8) -> Option<usize> {
        segments.iter().rev().find_map(|segment| {
            let offset = register.wrapping_add(1).wrapping_sub(segment.first_register);
            let is_here = segment.page == page && offset < segment.len;
            is_here.then_some(segment.start() + usize::from(offset))
        })
    }
}
