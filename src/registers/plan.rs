//! Cuts marked slots into the cheapest bursts.

use core::ops::Range;

use super::{
    LONGEST_BURST, Link, Marks, Transport,
    marks::{is_marked, run_end},
};

/// Slots that are consecutive registers of one page. A burst never leaves its segment.
///
/// A table of segments is searched in order, so the busiest goes first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    start: u8,
    len: u8,
    page: u8,
    first_register: u8,
}

impl Segment {
    pub(crate) const fn new(slots: Range<usize>, page: u8, first_register: u8) -> Self {
        Self {
            start: slots.start as u8,
            len: (slots.end - slots.start) as u8,
            page,
            first_register,
        }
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
}

/// Finds how far the first write may reach of the run that starts `within`.
pub(super) type Cutter = fn(marks: &[u32], within: Range<usize>, transport: Transport) -> usize;

impl<I2C, M> Link<I2C, M> {
    pub(crate) const fn set_transport(&mut self, transport: Transport) {
        self.transport = transport;
        self.cutter = if transport.max_registers() > 1 { Some(cheapest_cut) } else { None };
    }

    /// The burst for the first marked slot at or after `from`, going round to slot 0 if need be.
    ///
    /// With a `budget` of wire bytes it is cut short to fit that, and may then be empty.
    #[inline(always)] // Spares each burst a trip through memory.
    pub(crate) fn next_burst<const WORDS: usize>(
        &self,
        marks: &Marks<WORDS>,
        segments: &[Segment],
        from: usize,
        budget: Option<usize>,
    ) -> Option<Burst> {
        let start = marks.first_from(from).or_else(|| marks.first_from(0))?;
        let offset = |segment: &Segment| start.wrapping_sub(segment.start.into());
        let segment = segments.iter().find(|segment| offset(segment) < segment.len.into())?;
        let (page, register) =
            (segment.page, segment.first_register.wrapping_add(offset(segment) as u8));

        let segment_end = usize::from(segment.start) + usize::from(segment.len);
        let mut limit = segment_end.min(start + self.transport.max_registers());
        if let Some(cut) = self.cutter
            && limit < segment_end
        {
            limit = cut(&marks.0, start..segment_end, self.transport);
        }
        if let Some(budget) = budget {
            limit = start + budget.saturating_sub(self.overhead(page, register)).min(limit - start);
        }
        let end = run_end(&marks.0, start..limit, self.transport.max_gap().into());
        Some(Burst { start, end, page, register })
    }
}

/// A [`Cutter`] that gives the fewest bytes.
///
/// Filling each write is not always cheapest, because a cut in a gap also saves the gap's bytes. So
/// this works back from the end of the run. The *waste* of a place is the least that the slots
/// after it can cost, less one byte for each, given that a write ends there.
fn cheapest_cut(marks: &[u32], within: Range<usize>, transport: Transport) -> usize {
    let run = within.start..run_end(marks, within, transport.max_gap().into());
    if run.len() <= transport.max_registers() {
        return run.end;
    }
    // Where a write from here could end, and with what waste: the farthest and best at the front.
    let mut ends = heapless::Deque::<(u8, i16), LONGEST_BURST>::new();
    let (mut waste, mut cut) = (0, run.len());
    for offset in (0..run.len()).rev() {
        while ends.back().is_some_and(|&(_, farther)| farther > waste) {
            ends.pop_back();
        }
        let _ = ends.push_back((offset as u8 + 1, waste));
        if ends
            .front()
            .is_some_and(|&(end, _)| usize::from(end) - offset > transport.max_registers())
        {
            ends.pop_front();
        }
        match ends.front() {
            Some(&(end, rest)) if is_marked(marks, run.start + offset) => {
                (cut, waste) = (end.into(), rest + i16::from(transport.max_gap()));
            }
            _ => waste -= 1,
        }
    }
    run.start + cut
}
