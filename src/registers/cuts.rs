//! The cheapest cuts, for a [`Transport`] of the user's.

use core::ops::Range;

use super::{
    best_ends::find_best_ends,
    bit_runs::{first_unmarked, is_marked, mark_all},
    transport::{LONGEST_SEGMENT, Transport},
};

/// What one run of bursts knows about where to cut. It lasts only while no mark is added.
#[derive(Debug)]
pub(crate) struct CutPlan {
    /// The marks of these slots already show where to cut.
    slots: Range<usize>,
    /// Whether no budget can stop the run.
    is_whole: bool,
}

impl CutPlan {
    pub(crate) const fn new(is_whole: bool) -> Self {
        Self { slots: 0..0, is_whole }
    }
}

/// Finds the end, at `limit` or before, of the first write of the run that starts `within`.
pub(super) type Cutter =
    fn(&mut [u32], within: Range<usize>, limit: usize, Transport, &mut CutPlan) -> usize;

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
