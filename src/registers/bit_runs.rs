//! Searches and changes in the words of a set of [`Marks`](super::Marks), a word at a time.
//!
//! They take slices, so that the search for cuts is compiled once for marks of any size.

use core::ops::Range;

/// Whether `slot` is marked in the `words`.
pub(super) fn is_marked(words: &[u32], slot: usize) -> bool {
    words.get(slot / 32).is_some_and(|word| word >> (slot % 32) & 1 != 0)
}

pub(super) fn mark_all(marks: &mut [u32], slots: Range<usize>) {
    let mut slot = slots.start;
    while slot < slots.end
        && let Some(word) = marks.get_mut(slot / 32)
    {
        let count = (slots.end - slot).min(32 - slot % 32);
        *word |= u32::MAX >> (32 - count) << (slot % 32);
        slot += count;
    }
}

/// The first slot `within` that is not marked, or else the end.
pub(super) fn first_unmarked(marks: &[u32], within: Range<usize>) -> usize {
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
pub(super) fn start_of_marked(marks: &[u32], least: usize, end: usize) -> usize {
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

/// `trailing_zeros` of `bits` that are not all 0. Cortex-M0 has no instruction for that, and the
/// compiler's substitute is larger and slower.
#[expect(clippy::indexing_slicing, reason = "five bits are within the table")]
pub(crate) fn lowest_bit(bits: u32) -> usize {
    /// Differs for each number of zeros that `bits` can end in.
    const fn hash(bits: u32) -> usize {
        ((bits ^ bits.wrapping_sub(1)).wrapping_mul(0x07C4_ACDD) >> 27) as usize
    }
    const PLACES: [u8; 32] = {
        let (mut places, mut place) = ([0; 32], 0);
        while place < 32 {
            places[hash(1 << place)] = place;
            place += 1;
        }
        places
    };
    PLACES[hash(bits)].into()
}
