//! A set of slots, kept and searched a word at a time.

use core::ops::Range;

use crate::storage::Array;

/// One bit for each slot, in the array of words `W`. Slots beyond those are never marked.
#[derive(Clone, Copy, Debug)]
pub struct Marks<W>(W);

impl<W: Array<u32>> Marks<W> {
    pub(crate) const NONE: Self = Self(W::ZEROS);

    /// For the search for cuts, which is compiled once for marks of any size.
    pub(super) fn words_mut(&mut self) -> &mut [u32] {
        self.0.items_mut()
    }

    pub(crate) fn contains(&self, slot: usize) -> bool {
        is_marked(self.0.items(), slot)
    }

    pub(crate) fn insert(&mut self, slot: usize) {
        self.insert_in_word(slot / 32, 1 << (slot % 32));
    }

    /// Marks slot `first + n` for each bit `n` that is set in `bits`.
    pub(crate) fn insert_bits(&mut self, first: usize, bits: u32) {
        let shifted = u64::from(bits) << (first % 32);
        self.insert_in_word(first / 32, shifted as u32);
        self.insert_in_word(first / 32 + 1, (shifted >> 32) as u32);
    }

    pub(crate) fn insert_in_word(&mut self, index: usize, bits: u32) {
        if let Some(word) = self.0.items_mut().get_mut(index) {
            *word |= bits;
        }
    }

    pub(crate) fn insert_all(&mut self, slots: Range<usize>) {
        mark_all(self.0.items_mut(), slots);
    }

    pub(crate) fn remove_all(&mut self, slots: Range<usize>) {
        let (mut bits, mut end) =
            (u32::MAX << (slots.start % 32), slots.end - slots.start / 32 * 32);
        let Some(words) = self.0.items_mut().get_mut(slots.start / 32..) else { return };
        for word in words {
            if end < 32 {
                *word &= !bits | u32::MAX << end;
                return;
            }
            *word &= !bits;
            (bits, end) = (u32::MAX, end - 32);
        }
    }

    pub(crate) fn remove(&mut self, slot: usize) {
        self.remove_all(slot..slot + 1);
    }

    /// The marks of the 32 slots from `first`, as bits.
    pub(crate) fn bits_from(&self, first: usize) -> u32 {
        self.word(first / 32) >> (first % 32) | self.word(first / 32 + 1) << 1 << (31 - first % 32)
    }

    /// The marks of the slots from `32 * index`, as bits.
    pub(crate) fn word(&self, index: usize) -> u32 {
        self.0.items().get(index).copied().unwrap_or(0)
    }

    /// The first marked slot from `slot` on, or else from the beginning.
    #[inline(never)] // It saves a panel with a limit 440 bytes at `opt-level = 3`.
    pub(crate) fn next_from(&self, slot: usize) -> Option<usize> {
        let (mut index, mut word) = (slot / 32, self.word(slot / 32) & u32::MAX << (slot % 32));
        for _ in 0..W::LEN {
            if word != 0 {
                break;
            }
            index += 1;
            if index >= W::LEN {
                index = 0;
            }
            word = self.word(index);
        }
        if word == 0 {
            return None;
        }
        Some(32 * index + lowest_bit(word))
    }

    /// What is left of `slots` from their first mark on, if they have one.
    pub(crate) fn rest_of(&self, slots: Range<usize>) -> Option<Range<usize>> {
        let first = self.next_from(slots.start)?;
        slots.contains(&first).then_some(first..slots.end)
    }

    /// Whether any of `slots` is marked. Both ends are multiples of 32.
    #[inline(never)] // It saves a panel with a limit 450 bytes at `opt-level = 3`.
    pub(crate) fn has_any(&self, slots: Range<usize>) -> bool {
        // A flush clears them from the front.
        (slots.start / 32..slots.end / 32).rev().any(|index| self.word(index) != 0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.has_any(0..32 * W::LEN)
    }

    /// The end of the run that starts `within`, on a marked slot, and bridges gaps of up to two slots.
    /// That is where three unmarked slots in a row begin.
    pub(crate) fn run_end(&self, within: Range<usize>) -> usize {
        // The slots before the run count as marked, so that no gap is found there.
        let (mut index, mut before) = (within.start / 32, u32::MAX);
        let mut marks = self.word(index) | !(u32::MAX << (within.start % 32));
        // A bit of `thirds` is set where a slot is the third unmarked one in a row.
        let thirds = loop {
            let thirds = !(marks | (marks << 1 | before >> 31) | (marks << 2 | before >> 30));
            if thirds != 0 {
                break thirds;
            }
            index += 1;
            (before, marks) = (marks, self.word(index));
        };
        let end = 32 * index + lowest_bit(thirds) - 2;
        if end > within.end { end_before(self.0.items(), within.end) } else { end }
    }
}

/// The end of the last marked slot before `end`. There must be one.
pub(super) fn end_before(marks: &[u32], mut end: usize) -> usize {
    while !is_marked(marks, end - 1) {
        end -= 1;
    }
    end
}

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
