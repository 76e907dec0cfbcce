//! Where a run of marked slots is cut into writes, and the search for the cheapest cuts that a
//! [`Transport`] of the user's needs.

use core::ops::Range;

use heapless::Vec;

use super::{
    marks::{Marks, end_before, is_marked, lowest_bit, mark_all},
    transport::{LONGEST_SEGMENT, Transport},
};
use crate::storage::Array;

/// What one run of bursts knows about where to cut. It lasts only while no mark is added.
#[derive(Debug)]
pub(crate) struct CutPlan {
    /// The marks of these slots already show where to cut.
    slots: Range<usize>,
    /// Whether no budget can stop the run.
    is_whole: bool,
    /// Without one, each write is filled, and bridges the gaps that cost less than a new write.
    cutter: Option<Cutter>,
}

impl CutPlan {
    pub(super) const fn new(is_whole: bool, cutter: Option<Cutter>) -> Self {
        Self { slots: 0..0, is_whole, cutter }
    }

    /// Has the bursts bridge every gap, for a bus on which each write may fail.
    pub(crate) fn take_fewest_writes(&mut self) {
        self.cutter = Some(last_cut);
    }

    /// The end, at `limit` or before, of the first write of the run that starts `within`.
    pub(super) fn end_of_write(
        &mut self,
        marks: &mut Marks<impl Array<u32>>,
        within: Range<usize>,
        limit: usize,
        transport: Transport,
    ) -> usize {
        match self.cutter {
            Some(cut) => cut(marks.words_mut(), within, limit, transport, self),
            None => marks.run_end(within.start..limit),
        }
    }
}

/// A way to find a plan's `end_of_write`.
pub(super) type Cutter =
    fn(&mut [u32], within: Range<usize>, limit: usize, Transport, &mut CutPlan) -> usize;

/// A [`Cutter`] that gives the fewest writes.
fn last_cut(
    marks: &mut [u32],
    _: Range<usize>,
    limit: usize,
    _: Transport,
    _: &mut CutPlan,
) -> usize {
    end_before(marks, limit)
}

/// A [`Cutter`] that gives the fewest bytes.
///
/// Filling each write is not always cheapest, because a cut in a gap also saves the gap's bytes.
/// The search takes in the whole run, so a flush does it once: it then marks the gaps that are to
/// be bridged, and the later writes just follow the marks.
pub(super) fn cheapest_cut(
    marks: &mut [u32],
    within: Range<usize>,
    limit: usize,
    transport: Transport,
    plan: &mut CutPlan,
) -> usize {
    let (start, gap) = (within.start, transport.max_gap().into());
    if plan.slots.contains(&start) {
        return first_unmarked(marks, start..limit);
    }
    let run = start..run_end(marks, within, gap);
    if run.end <= limit {
        return run.end;
    } else if first_unmarked(marks, run.clone()) == run.end {
        plan.slots = run;
        return limit;
    } else if run.len() <= transport.max_registers() {
        return run_end(marks, start..limit, gap);
    }

    search(marks, run, limit, transport, plan)
}

fn search(
    marks: &mut [u32],
    run: Range<usize>,
    limit: usize,
    transport: Transport,
    plan: &mut CutPlan,
) -> usize {
    let (start, mut ends) = (run.start, [0; LONGEST_SEGMENT]);
    find_best_ends(marks, run.clone(), transport, &mut ends);
    let end_from = |slot: usize| {
        let farthest = ends.get(slot - start).map_or(run.end, |&end| start + usize::from(end));
        farthest.min(slot + transport.max_registers())
    };
    // A slice may stop anywhere, and what is then left is best cut afresh.
    if plan.is_whole {
        let mut slot = start;
        while slot < run.end {
            if is_marked(marks, slot) {
                let write = slot..end_from(slot);
                slot = write.end;
                mark_all(marks, write);
            } else {
                slot += 1;
            }
        }
        plan.slots = run.clone();
        return end_from(start);
    }
    run_end(marks, start..limit.min(end_from(start)), transport.max_gap().into())
}

/// The end of the run that starts `within`, on a marked slot, if up to `gap` unmarked slots in a
/// row may be part of it. A run ends on a marked slot.
fn run_end(marks: &[u32], within: Range<usize>, gap: usize) -> usize {
    let (mut slot, mut end, mut bits) = (within.start + 1, within.start + 1, 0);
    while slot < within.end {
        if bits == 0 {
            bits = marks.get(slot / 32).map_or(0, |word| word >> (slot % 32));
            if bits == u32::MAX >> (slot % 32) {
                (slot, bits) = (slot | 31, 1);
            }
        }
        slot += 1;
        if bits & 1 != 0 {
            end = slot;
        } else if slot - end > gap {
            break;
        }
        bits >>= 1;
    }
    end.min(within.end)
}

/// For each marked slot of `run`, where a write from there is best ended, unless it is full before.
/// Both count from the start of the run.
///
/// It works back from the end of the run. The *waste* of a place is the least that the slots after
/// it can cost, less one byte for each, given that a write ends there. A write is best ended at the
/// place in its reach with the least waste, and of several such at the farthest.
fn find_best_ends(
    marks: &[u32],
    run: Range<usize>,
    transport: Transport,
    best: &mut [u8; LONGEST_SEGMENT],
) {
    let (mut candidates, longest) =
        (Candidates { ends: Vec::new(), front: 0 }, transport.max_registers());
    let (mut place, mut waste, mut first_marked) = (run.len(), 0, usize::MAX);
    while let Some(last) = place.checked_sub(1) {
        if last < first_marked {
            if !is_marked(marks, run.start + last) {
                (place, waste) = (last, waste - 1);
                continue;
            }
            first_marked = start_of_marked(marks, run.start, run.start + place) - run.start;
        }
        candidates.add(Ends { nearest: place as u8, farthest: place as u8, waste });
        let Some(ends) = candidates.best_within(last + longest) else { return };

        // Every slot from `first` to `last` is marked, and has those ends in its reach.
        let first = first_marked.max(usize::from(ends.nearest).saturating_sub(longest));
        best.get_mut(first..place).into_iter().flatten().for_each(|end| *end = ends.farthest);
        (place, waste) = (first, ends.waste + i16::from(transport.max_gap()));
        if first < last {
            candidates.add(Ends { nearest: first as u8 + 1, farthest: last as u8, waste });
        }
    }
}

/// Places in a row that have the same waste. Taking them together makes the search's time depend on
/// the number of gaps, and not on the number of slots.
#[derive(Clone, Copy)]
struct Ends {
    nearest: u8,
    farthest: u8,
    waste: i16,
}

/// The places at which a write may yet be best ended. The farthest, which wastes least, is in front.
struct Candidates {
    ends: Vec<Ends, LONGEST_SEGMENT>,
    /// Those before this are out of reach.
    front: usize,
}

impl Candidates {
    /// Adds places that are nearer than all the others.
    fn add(&mut self, ends: Ends) {
        while let Some([.., last]) = self.ends.get_mut(self.front..) {
            if last.waste == ends.waste && last.nearest == ends.farthest + 1 {
                last.nearest = ends.nearest;
                return;
            } else if last.waste <= ends.waste {
                break;
            }
            // It is farther and wastes more, so no write will choose it.
            self.ends.pop();
        }
        let _ = self.ends.push(ends);
    }

    /// The best that begin at `reach` or before. Later calls must not reach farther.
    fn best_within(&mut self, reach: usize) -> Option<Ends> {
        while usize::from(self.ends.get(self.front)?.nearest) > reach {
            self.front += 1;
        }
        self.ends.get(self.front).copied()
    }
}

/// The first slot `within` that is not marked, or else the end.
fn first_unmarked(marks: &[u32], within: Range<usize>) -> usize {
    let mut slot = within.start;
    while slot < within.end
        && let Some(word) = marks.get(slot / 32)
    {
        match !word >> (slot % 32) {
            0 => slot = (slot | 31) + 1,
            unmarked => return within.end.min(slot + lowest_bit(unmarked)),
        }
    }
    within.end
}

/// The first of the marked slots in a row that end just before `end`, or `least` if that is later.
fn start_of_marked(marks: &[u32], least: usize, end: usize) -> usize {
    let mut start = end;
    while start > least
        && let Some(word) = marks.get((start - 1) / 32)
    {
        // This has a bit for each unmarked slot of the word before `start`, the nearest at the top.
        let mut unmarked = !word << (31 - (start - 1) % 32);
        if unmarked != 0 {
            while unmarked >> 31 == 0 {
                (start, unmarked) = (start - 1, unmarked << 1);
            }
            break;
        }
        start = (start - 1) / 32 * 32;
    }
    start.max(least)
}
