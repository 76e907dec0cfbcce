//! What the chip should hold, and which of it the chip may not hold yet.

use super::{Burst, Marks};

/// The values of the first `BYTES` slots, and marks for those and any that follow.
///
/// A burst is sent from here, with its register number in the *borrowed* byte before its data.
/// Slot 0 is no register's: it keeps that byte's value meanwhile.
#[derive(Clone, Debug)]
#[repr(C)] // Keeps `bytes` word-aligned, so that it can be compared a word at a time.
pub(crate) struct Image<F, const BYTES: usize, const WORDS: usize> {
    /// What else the driver must remember about its marks.
    pub(crate) flags: F,
    borrowed: u8,
    /// Where the driver goes on sending.
    pub(crate) cursor: u16,
    pub(crate) marks: Marks<WORDS>,
    bytes: [u8; BYTES],
}

impl<F, const BYTES: usize, const WORDS: usize> Image<F, BYTES, WORDS> {
    pub(crate) const fn zero(flags: F) -> Self {
        Self { flags, borrowed: 0, cursor: 0, marks: Marks::NONE, bytes: [0; BYTES] }
    }

    fn index_of(&self, slot: usize) -> usize {
        if slot == self.borrowed.into() { 0 } else { slot }
    }

    pub(crate) fn get(&self, slot: usize) -> u8 {
        self.bytes.get(self.index_of(slot)).copied().unwrap_or(0)
    }

    /// `N` slots from `first`, which are right only while no byte is borrowed.
    #[inline(always)] // The caller knows that they are word-aligned.
    pub(crate) fn array<const N: usize>(&self, first: usize) -> &[u8; N] {
        self.bytes.get(first..).and_then(<[u8]>::first_chunk).unwrap_or(const { &[0; N] })
    }

    /// Changes a value without asking for it to be sent.
    pub(crate) fn store(&mut self, slot: usize, value: u8) {
        let index = self.index_of(slot);
        if let Some(byte) = self.bytes.get_mut(index) {
            *byte = value;
        }
    }

    /// Changes a value, and marks it if it differs. Returns whether it did.
    pub(crate) fn set(&mut self, slot: usize, value: u8) -> bool {
        let differs = self.get(slot) != value;
        if differs {
            self.store(slot, value);
            self.marks.insert(slot);
        }
        differs
    }

    /// Like [`set`](Self::set), for the bits of `mask` alone.
    pub(crate) fn set_bits(&mut self, slot: usize, mask: u8, bits: u8) -> bool {
        self.set(slot, self.get(slot) & !mask | bits & mask)
    }

    /// Like [`set`](Self::set), for `N` slots from `first`, a word at a time. `first` is a multiple
    /// of 4, and `N` of 32.
    ///
    /// For each word that differs, or with `every_word` for each, `choose` is given its number, its
    /// old value and its new one, and returns the value to take.
    #[inline(always)] // Only the caller knows that `values` is word-aligned.
    pub(crate) fn set_many<const N: usize>(
        &mut self,
        first: usize,
        values: &[u8; N],
        every_word: bool,
        mut choose: impl FnMut(usize, u32, u32) -> u32,
    ) {
        self.swap_borrowed();
        let old_blocks = self.bytes.get_mut(first..).unwrap_or(&mut []).as_chunks_mut::<32>().0;
        for (index, (old, new)) in old_blocks.iter_mut().zip(values.as_chunks::<32>().0).enumerate()
        {
            let mut changed = 0;
            let words = old.as_chunks_mut::<4>().0.iter_mut().zip(new.as_chunks::<4>().0);
            for (word, (bytes, new)) in words.enumerate() {
                let (old, new) = (u32::from_le_bytes(*bytes), u32::from_le_bytes(*new));
                changed >>= 4;
                if old != new || every_word {
                    let new = choose(8 * index + word, old, new);
                    *bytes = new.to_le_bytes();
                    changed |= nonzero_bytes(old ^ new);
                }
            }
            self.marks.insert_bits(first + 32 * index, changed);
        }
        self.swap_borrowed();
    }

    /// The register number and the data of `burst` in one buffer in RAM, with no copy. Some HALs
    /// put a restart between the parts of a `transaction`, and some DMA engines cannot read flash.
    ///
    /// `None` if its slots are beyond `BYTES`. A write that `can_be_dropped` may also spoil the gaps
    /// that it bridges, so those are marked.
    #[inline(always)]
    pub(crate) fn lend(&mut self, burst: &Burst, can_be_dropped: bool) -> Option<&[u8]> {
        if can_be_dropped {
            self.marks.fill(burst.slots());
        }
        if burst.end > BYTES {
            return None;
        }
        self.borrowed = burst.start.wrapping_sub(1) as u8;
        *self.bytes.first_mut()? = burst.register;
        self.swap_borrowed();
        self.bytes.get(self.borrowed.into()..burst.end)
    }

    /// Takes the borrowed byte back. That must wait for the end of the write, since DMA can go on
    /// after a future was dropped.
    pub(crate) fn reclaim(&mut self) {
        self.swap_borrowed();
        self.borrowed = 0;
    }

    fn swap_borrowed(&mut self) {
        let index = usize::from(self.borrowed);
        if index < BYTES {
            self.bytes.swap(0, index);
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
