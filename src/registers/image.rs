//! What the chip should hold, and which of it the chip may not hold yet.

use core::ops::Range;

use super::Marks;

/// The values of the first `BYTES` slots, and marks for those and any that follow.
#[derive(Clone, Debug)]
#[repr(C)] // Keeps `bytes` word-aligned, so that it can be compared a word at a time.
pub(crate) struct Image<const BYTES: usize, const WORDS: usize> {
    pub(crate) marks: Marks<WORDS>,
    pub(crate) bytes: [u8; BYTES],
}

impl<const BYTES: usize, const WORDS: usize> Image<BYTES, WORDS> {
    pub(crate) const ZERO: Self = Self { marks: Marks::NONE, bytes: [0; BYTES] };

    pub(crate) fn get(&self, slot: usize) -> u8 {
        self.bytes.get(slot).copied().unwrap_or(0)
    }

    pub(crate) fn slice(&self, slots: Range<usize>) -> &[u8] {
        self.bytes.get(slots).unwrap_or(&[])
    }

    /// Changes a value without asking for it to be sent.
    pub(crate) fn store(&mut self, slot: usize, value: u8) {
        if let Some(byte) = self.bytes.get_mut(slot) {
            *byte = value;
        }
    }

    /// Changes a value, and marks it if it differs.
    pub(crate) fn set(&mut self, slot: usize, value: u8) {
        if self.get(slot) != value {
            self.store(slot, value);
            self.marks.insert(slot);
        }
    }

    /// Like [`set`](Self::set), for the bits of `mask` alone.
    pub(crate) fn set_bits(&mut self, slot: usize, mask: u8, bits: u8) {
        self.set(slot, self.get(slot) & !mask | bits & mask);
    }

    /// Like [`set`](Self::set), for the first `N` slots, a word at a time. `N` is a multiple of 32.
    #[inline(always)] // Only the caller knows that `values` is word-aligned.
    pub(crate) fn set_leading<const N: usize>(&mut self, values: &[u8; N]) {
        let old_blocks = self.bytes.as_chunks_mut::<32>().0.iter_mut();
        let new_blocks = values.as_chunks::<32>().0;
        for ((old, new), marks) in old_blocks.zip(new_blocks).zip(&mut self.marks.0) {
            let mut changed = 0;
            for (old, new) in old.as_chunks_mut::<4>().0.iter_mut().zip(new.as_chunks::<4>().0) {
                let difference = u32::from_le_bytes(*old) ^ u32::from_le_bytes(*new);
                changed >>= 4;
                if difference != 0 {
                    *old = *new;
                    changed |= nonzero_bytes(difference);
                }
            }
            *marks |= changed;
        }
    }
}

/// Sets bit `28 + n` of the result if byte `n` of `word` is not zero, and no other bit.
fn nonzero_bytes(word: u32) -> u32 {
    const LOW_BITS: u32 = 0x7F7F_7F7F;
    // Adding 7Fh carries into a byte's top bit if any lower one is set.
    let top_bits = (((word & LOW_BITS) + LOW_BITS) | word) & !LOW_BITS;
    // The product has the four top bits side by side in its highest four.
    top_bits.wrapping_mul(0x0020_4081) & 0xF000_0000
}
