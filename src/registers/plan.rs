//! Cuts marked slots into the cheapest bursts.

use core::ops::Range;

use super::{LONGEST_BURST, Marks, Transport};

/// Slots that are consecutive registers of one page. A burst never leaves its segment.
///
/// A table of segments is in slot order, and each begins where the one before it ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    end: u16,
    page: u8,
    /// Added to a slot, wrapping, to give its register.
    register_offset: u8,
}

impl Segment {
    pub(crate) const fn new(slots: Range<usize>, page: u8, first_register: u8) -> Self {
        Self {
            end: slots.end as u16,
            page,
            register_offset: first_register.wrapping_sub(slots.start as u8),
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

pub(crate) struct Planner<'a, const WORDS: usize> {
    marks: &'a Marks<WORDS>,
    segments: &'a [Segment],
    transport: Transport,
}

impl<'a, const WORDS: usize> Planner<'a, WORDS> {
    pub(crate) fn new(
        marks: &'a Marks<WORDS>,
        segments: &'a [Segment],
        transport: Transport,
    ) -> Self {
        Self { marks, segments, transport }
    }

    /// The burst for the first marked slot at or after `from`, going round to slot 0 if need be.
    pub(crate) fn next_burst(&self, from: usize) -> Option<Burst> {
        let start = self.marks.first_from(from).or_else(|| self.marks.first_from(0))?;
        let segment = self.segments.iter().find(|segment| start < segment.end.into())?;
        let mut end = self.run_end(start..segment.end.into());
        if end - start > self.max_registers() {
            end = self.run_end(start..self.cheapest_cut(start..end));
        }
        Some(Burst {
            start,
            end,
            page: segment.page,
            register: segment.register_offset.wrapping_add(start as u8),
        })
    }

    /// The start of `burst`, with at most `registers` in it.
    pub(crate) fn shorten(&self, burst: Burst, registers: usize) -> Burst {
        let end = burst.start + registers.min(burst.end - burst.start);
        Burst { end: self.run_end(burst.start..end), ..burst }
    }

    fn run_end(&self, within: Range<usize>) -> usize {
        self.marks.run_end(within, self.transport.max_gap().into())
    }

    fn max_registers(&self) -> usize {
        self.transport.max_write() - 1
    }

    /// Where the first write of a `run` that needs several should end.
    ///
    /// Filling each write is not always cheapest, because a cut in a gap also saves the gap's
    /// bytes. So this works back from the end: `waste[n]` is the least that the last `n` slots can
    /// cost, less one byte for each, given that a write ends just before them.
    #[inline(never)] // Keeps the table off the stack of buses that take a whole page.
    fn cheapest_cut(&self, run: Range<usize>) -> usize {
        let mut waste = heapless::Vec::<i32, { LONGEST_BURST + 1 }>::new();
        let (mut latest, mut cut) = (0, run.end);
        for slot in (run.start..run.end).rev() {
            let _ = waste.push(latest);
            latest -= 1;
            if self.marks.contains(slot) {
                latest = i32::MAX;
                let ends = (slot + 1..).take(self.max_registers());
                for (end, &rest) in ends.zip(waste.iter().rev()) {
                    if rest <= latest {
                        (latest, cut) = (rest, end);
                    }
                }
                latest = latest.saturating_add(self.transport.max_gap().into());
            }
        }
        cut
    }
}
