//! Cuts marked slots into bursts.

use core::ops::Range;

use super::{LONGEST_BURST, Link, Marks, Paging, Transport, cuts::cheapest_cut, link::Status};
use crate::storage::{Array, Number};

/// The most registers in a burst after a dropped future. If a timeout dropped it, longer writes
/// might never get through.
const CAUTIOUS_BURST: usize = 16;

/// Slots that are consecutive registers of one page. A burst never leaves its segment.
///
/// A table of segments is searched in order, so the busiest goes first.
#[derive(Debug)]
pub struct Segment<I = u8> {
    /// The slot before its first, so that 256 fits in a byte.
    before: I,
    len: u8,
    page: u8,
    /// What to add to a slot's number to get its register's.
    to_register: u8,
}

impl Segment {
    pub(crate) const fn new(slots: Range<usize>, page: u8, first_register: u8) -> Self {
        let Segment { before, len, page, to_register } = Segment::wide(slots, page, first_register);
        Self { before: before as u8, len, page, to_register }
    }
}

impl Segment<u16> {
    pub(crate) const fn wide(slots: Range<usize>, page: u8, first_register: u8) -> Self {
        Self {
            before: (slots.start - 1) as u16,
            len: (slots.end - slots.start) as u8,
            page,
            to_register: first_register.wrapping_sub(slots.start as u8),
        }
    }
}

impl<I: Number> Segment<I> {
    fn start(&self) -> usize {
        self.before.get() as usize + 1
    }

    #[inline(always)]
    fn of(segments: &[Self], slot: usize) -> Option<&Self> {
        let mut rest = segments;
        while let [segment, later @ ..] = rest {
            if slot.wrapping_sub(segment.start()) < segment.len.into() {
                return Some(segment);
            }
            rest = later;
        }
        None
    }

    /// The first slot of the first segment on `page`.
    pub(crate) fn first_slot(segments: &[Self], page: u8) -> Option<usize> {
        segments.iter().find(|segment| segment.page == page && segment.len > 0).map(Self::start)
    }

    /// The slot of the register after `register` of `page`; of several, the one in the last segment.
    pub(crate) fn slot_after(segments: &[Self], page: u8, register: u8) -> Option<usize> {
        segments.iter().rev().find_map(|segment| {
            let offset =
                register.wrapping_sub(segment.to_register).wrapping_sub(segment.before.get() as u8);
            let is_here = segment.page == page && offset < segment.len;
            is_here.then_some(segment.start() + usize::from(offset))
        })
    }
}

/// One write.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Burst {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) page: u8,
    pub(crate) register: u8,
}

impl Burst {
    pub(crate) fn slots(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The register number and the data, for slots that are not in an image as they are to be sent.
    #[inline(always)]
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

/// Room for a burst. It is not filled with zeros first, since most flushes do not need it.
pub(crate) type Buffer = heapless::Vec<u8, { LONGEST_BURST + 1 }>;

/// What one run of bursts knows about where to cut. It lasts only while no mark is added.
#[derive(Debug)]
pub(crate) struct Plan {
    /// Slots whose marks already show where to cut.
    pub(super) slots: Range<usize>,
    /// Whether no budget can stop the run.
    pub(super) is_whole: bool,
}

impl Plan {
    pub(crate) const fn new(is_whole: bool) -> Self {
        Self { slots: 0..0, is_whole }
    }
}

impl<I2C, M> Link<I2C, M> {
    pub(crate) const fn set_transport(&mut self, transport: Transport) {
        self.transport = transport;
        self.cutter = if transport.max_registers() > 1 { Some(cheapest_cut) } else { None };
    }

    /// The first burst of `slots`, which start with a marked one, unless `budget` is too small.
    /// Its cost is taken from that.
    ///
    /// Slots that are `streamed` to a page have no marks: all of them are due.
    #[inline(always)] // Spares each burst a trip through memory.
    pub(crate) fn first_burst<P: Paging>(
        &self,
        streamed: Option<u8>,
        marks: &mut Marks<impl Array<u32>>,
        segments: &[Segment<impl Number>],
        slots: Range<usize>,
        plan: &mut Plan,
        budget: Option<&mut usize>,
    ) -> Option<Burst> {
        let start = slots.start;
        let segment = Segment::of(segments, start)?;
        let page = streamed.unwrap_or(segment.page);
        let register = (start as u8).wrapping_add(segment.to_register);

        let mut room = self.transport.max_registers();
        let budget = match budget {
            Some(bytes) => {
                *bytes = bytes.checked_sub(self.overhead::<P>(page, register) + 1)? + 1;
                room = room.min(*bytes);
                Some(bytes)
            }
            None => None,
        };
        let stop = slots.end.min(segment.start() + usize::from(segment.len));
        let limit = stop.min(start + room);
        let end = match self.cutter {
            _ if streamed.is_some() => limit,
            Some(cut) => cut(marks.0.items_mut(), start..stop, limit, self.transport, plan),
            None => marks.run_end(start..limit),
        };
        if let Some(bytes) = budget {
            *bytes -= end - start;
        }
        Some(Burst { start, end, page, register })
    }

    /// As many of `slots` as one burst may hold now. Those that are not `in_image` then go one by
    /// one, from a buffer that outlives the future.
    pub(crate) fn cautiously(&self, slots: Range<usize>, in_image: bool) -> Range<usize> {
        if !self.status.contains(Status::CAUTIOUS) {
            return slots;
        }
        slots.start..slots.end.min(slots.start + if in_image { CAUTIOUS_BURST } else { 1 })
    }
}
