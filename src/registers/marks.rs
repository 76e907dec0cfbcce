//! A set of slots.

use core::ops::Range;

/// One bit for each of `32 * WORDS` slots. Slots beyond those are never marked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marks<const WORDS: usize>(pub(super) [u32; WORDS]);

/// Whether `slot` is marked in the `words` of a [`Marks`] of any size.
pub(super) fn is_marked(words: &[u32], slot: usize) -> bool {
    words.get(slot / 32).is_some_and(|word| word >> (slot % 32) & 1 != 0)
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

    fn insert_in_word(&mut self, index: usize, bits: u32) {
        if let Some(word) = self.0.get_mut(index) {
            *word |= bits;
        }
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

    /// The first marked slot at or after `slot`.
    pub(crate) fn first_from(&self, mut slot: usize) -> Option<usize> {
        let mut bits = self.0.get(slot / 32)? >> (slot % 32);
        while bits == 0 {
            slot = (slot | 31) + 1;
            bits = *self.0.get(slot / 32)?;
        }
        // Cortex-M0 has no instruction for `trailing_zeros`, and its substitute needs a table.
        while bits & 0xF == 0 {
            bits >>= 4;
            slot += 4;
        }
        while bits & 1 == 0 {
            bits >>= 1;
            slot += 1;
        }
        Some(slot)
    }
}

/// The end of the run that starts `within`, on a marked slot, if up to `gap` unmarked slots in a
/// row may be part of it. A run ends on a marked slot, unless `within` is empty.
#[inline(never)] // On its own, and with no slice length to pass, it keeps everything in registers.
pub(super) fn run_end(
    words: &(impl AsRef<[u32]> + ?Sized),
    within: Range<usize>,
    gap: usize,
) -> usize {
    let (mut slot, mut end, mut bits) = (within.start + 1, within.start + 1, 0);
    while slot < within.end {
        if bits == 0 {
            bits = words.as_ref().get(slot / 32).map_or(0, |word| word >> (slot % 32));
            if bits == u32::MAX {
                (slot, bits) = (slot + 31, 1);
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
