//! Where each write is best ended, when writes have a longest length.
//!
//! The search works back from the end of a run. The *waste* of a place is the least that the slots
//! after it can cost, less one byte for each, given that a write ends there. A write is best ended
//! at the place in its reach with the least waste, and of several such at the farthest.

use core::ops::Range;

use heapless::Vec;

use super::{
    bit_runs::{is_marked, start_of_marked},
    transport::{LONGEST_SEGMENT, Transport},
};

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

/// For each marked slot of `run`, where a write from there is best ended, unless it is full before.
/// Both count from the start of the run.
pub(super) fn find_best_ends(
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
