//! A set of slots.

use core::ops::Range;

/// One bit for each of `32 * WORDS` slots. Slots beyond those are never marked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marks<const WORDS: usize>(pub(crate) [u32; WORDS]);

impl<const WORDS: usize> Marks<WORDS> {
    pub(crate) const NONE: Self = Self([0; WORDS]);

    /// The marks from `slot` to the end of its word, with that of `slot` in bit 0.
    fn bits_from(&self, slot: usize) -> u32 {
        self.0.get(slot / 32).map_or(0, |word| word >> (slot % 32))
    }

    pub(crate) fn contains(&self, slot: usize) -> bool {
        self.bits_from(slot) & 1 != 0
    }

    pub(crate) fn insert(&mut self, slot: usize) {
        if let Some(word) = self.0.get_mut(slot / 32) {
            *word |= 1 << (slot % 32);
        }
    }

    pub(crate) fn insert_all(&mut self, slots: Range<usize>) {
        slots.for_each(|slot| self.insert(slot));
    }

    pub(crate) fn remove_all(&mut self, slots: Range<usize>) {
        let mut slot = slots.start;
        while slot < slots.end {
            let mut bits = u32::MAX;
            if slots.end - slot < 32 {
                bits = !(bits << (slots.end - slot));
            }
            if let Some(word) = self.0.get_mut(slot / 32) {
                *word &= !(bits << (slot % 32));
            }
            slot = (slot | 31) + 1;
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
        while bits & 1 == 0 {
            bits >>= 1;
            slot += 1;
        }
        Some(slot)
    }

    /// The end of the run that starts `within`, if up to `gap` unmarked slots in a row may be part
    /// of it. A run ends on a marked slot.
    pub(crate) fn run_end(&self, within: Range<usize>, gap: usize) -> usize {
        let (mut slot, mut end) = (within.start, within.start);
        while slot < within.end && slot - end <= gap {
            let bits = self.bits_from(slot);
            slot += if bits == u32::MAX { 32 } else { 1 };
            if bits & 1 != 0 {
                end = slot;
            }
        }
        end.min(within.end)
    }
}
