//! A set of slots.

use core::ops::Range;

/// One bit for each of `32 * WORDS` slots. Slots beyond those are never marked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marks<const WORDS: usize>(pub(super) [u32; WORDS]);

/// Whether `slot` is marked in the `words` of a [`Marks`] of any size.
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

impl<const WORDS: usize> Marks<WORDS> {
    pub(crate) const NONE: Self = Self([0; WORDS]);

    pub(crate) fn contains(&self, slot: usize) -> bool {
        is_marked(&self.0, slot)
    }

    pub(crate) fn insert(&mut self, slot: usize) {
        self.insert_in_word(slot / 32, 1 << (slot % 32));
    }

    /// Marks slot `first + n` for each bit `n` that is set in `bits`.
    #[inline(always)] // Every caller knows the shift.
    pub(crate) fn insert_bits(&mut self, first: usize, bits: u32) {
        let shifted = u64::from(bits) << (first % 32);
        self.insert_in_word(first / 32, shifted as u32);
        self.insert_in_word(first / 32 + 1, (shifted >> 32) as u32);
    }

    /// Marks 1 to 32 slots in a row.
    #[inline(always)]
    pub(crate) fn insert_all(&mut self, slots: Range<usize>) {
        self.insert_bits(slots.start, u32::MAX >> (32 - slots.len()));
    }

    pub(crate) fn insert_in_word(&mut self, index: usize, bits: u32) {
        if let Some(word) = self.0.get_mut(index) {
            *word |= bits;
        }
    }

    /// Marks any number of slots in a row.
    pub(super) fn fill(&mut self, slots: Range<usize>) {
        mark_all(&mut self.0, slots);
    }

    pub(crate) fn remove_all(&mut self, slots: Range<usize>) {
        let (mut index, mut bits) = (slots.start / 32, u32::MAX << (slots.start % 32));
        while let Some(word) = self.0.get_mut(index) {
            if index == slots.end / 32 {
                *word &= !bits | u32::MAX << (slots.end % 32);
                return;
            }
            *word &= !bits;
            (index, bits) = (index + 1, u32::MAX);
        }
    }

    /// The marks of the 32 slots from `first`, as bits.
    pub(crate) fn bits_from(&self, first: usize) -> u32 {
        self.word(first / 32) >> (first % 32) | self.word(first / 32 + 1) << 1 << (31 - first % 32)
    }

    /// The marks of the slots from `32 * index`, as bits.
    pub(crate) fn word(&self, index: usize) -> u32 {
        self.0.get(index).copied().unwrap_or(0)
    }

    /// The first marked slot from `slot` on, or else from the beginning; or `usize::MAX`.
    #[inline(never)]
    pub(crate) fn next_from(&self, slot: usize) -> usize {
        let mut index = slot / 32;
        let mut bits = self.word(index) >> (slot % 32) << (slot % 32);
        let mut words_left = WORDS;
        while bits == 0 {
            words_left = match words_left.checked_sub(1) {
                Some(left) => left,
                None => return usize::MAX,
            };
            index = if index + 1 < WORDS { index + 1 } else { 0 };
            bits = self.word(index);
        }
        32 * index + lowest_bit(bits)
    }

    /// What is left of `slots` from their first mark on, if they have one.
    pub(crate) fn from_first_in(&self, slots: Range<usize>) -> Option<Range<usize>> {
        let first = self.next_from(slots.start);
        slots.contains(&first).then_some(first..slots.end)
    }

    /// Whether any of `slots` is marked. Both ends are multiples of 32.
    #[inline(always)]
    pub(crate) fn has_any(&self, slots: Range<usize>) -> bool {
        (slots.start / 32..slots.end / 32).any(|index| self.word(index) != 0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.has_any(0..32 * WORDS)
    }

    /// The end of the run that starts `within`, on a marked slot, if gaps of up to two slots may
    /// be part of it. That is where three unmarked slots in a row begin.
    #[inline(always)]
    pub(super) fn run_end(&self, within: Range<usize>) -> usize {
        let mut slot = within.start;
        loop {
            let mut bits = self.bits_from(slot);
            if within.end - slot < 32 {
                bits &= !(u32::MAX << (within.end - slot));
            }
            // The top two places need the slots that follow, so they wait for the next round.
            let ends = !(bits | bits >> 1 | bits >> 2) << 2 >> 2;
            if ends != 0 {
                return slot + lowest_bit(ends);
            }
            slot += 30;
        }
    }
}

/// `trailing_zeros` of `bits` that are not all 0. Cortex-M0 has no instruction for that, and the
/// compiler's substitute is several times as large.
#[inline(never)]
pub(super) fn lowest_bit(mut bits: u32) -> usize {
    let mut place = 0;
    while bits << 28 == 0 {
        (bits, place) = (bits >> 4, place + 4);
    }
    // Two bits for each value of the lowest four: how many zeros it ends in.
    place + (0x1213_1213u32 >> (bits << 1 & 31) & 3) as usize
}
