//! From slots to the pages and registers of one write.

use core::ops::Range;

use super::transport::LONGEST_BURST;
use crate::storage::Number;

/// Slots that are consecutive registers of one page. A burst never leaves its segment.
///
/// A table of segments is searched in order, so the busiest goes first. `I` holds a slot's number.
#[derive(Debug)]
pub struct Segment<I = u8> {
    /// It is not the first slot itself, so that a segment which begins at 256 fits in a byte.
    slot_before: I,
    len: u8,
    page: u8,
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

    fn end(&self) -> usize {
        self.start() + usize::from(self.len)
    }

    fn register_of(&self, slot: usize) -> u8 {
        self.first_register.wrapping_add(slot.wrapping_sub(self.start()) as u8)
    }

    /// The one of `segments` that holds `slot`.
    fn of(segments: &[Self], slot: usize) -> Option<&Self> {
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

/// One write: the slots from `start` to `end`, which go to `register` of `page` and those after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Burst {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) page: u8,
    pub(crate) register: u8,
}

/// It has space for a burst. It is not filled with zeros first, since most flushes do not need it.
pub(crate) type Buffer = heapless::Vec<u8, { LONGEST_BURST + 1 }>;

impl Burst {
    /// The longest burst from the start of `slots` that stays within them and within its segment.
    pub(crate) fn over(slots: Range<usize>, segments: &[Segment<impl Number>]) -> Option<Self> {
        let segment = Segment::of(segments, slots.start)?;
        Some(Self {
            start: slots.start,
            end: slots.end.min(segment.end()),
            page: segment.page,
            register: segment.register_of(slots.start),
        })
    }

    pub(crate) fn slots(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The register number and the data, for slots that are not in an image as they are to be sent.
    pub(crate) fn copy_to<'a>(
        &self,
        buffer: &'a mut Buffer,
        value_of_slot: impl Fn(usize) -> u8,
    ) -> &'a [u8] {
        buffer.clear();
        let _ = buffer.push(self.register);
        for slot in self.slots() {
            let _ = buffer.push(value_of_slot(slot));
        }
        buffer
    }
}
