//! What the chip should hold, and which of it the chip may not hold yet.

use core::ops::{Deref, Range};

use super::{Burst, Marks};

/// The values of the first `BYTES` slots, and marks for those and any that follow.
///
/// Slot 0 is no register's: every burst needs a byte before it, for its [`packet`](Self::packet).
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

    /// Like [`set`](Self::set), for `N` slots from `first`, a word at a time. `first` is a multiple
    /// of 4, and `N` of 32.
    #[inline(always)] // Only the caller knows that `values` is word-aligned.
    pub(crate) fn set_many<const N: usize>(&mut self, first: usize, values: &[u8; N]) {
        let old_blocks = self.bytes.get_mut(first..).unwrap_or(&mut []).as_chunks_mut::<32>().0;
        for (index, (old, new)) in old_blocks.iter_mut().zip(values.as_chunks::<32>().0).enumerate()
        {
            let mut changed = 0;
            for (old, new) in old.as_chunks_mut::<4>().0.iter_mut().zip(new.as_chunks::<4>().0) {
                let difference = u32::from_le_bytes(*old) ^ u32::from_le_bytes(*new);
                changed >>= 4;
                if difference != 0 {
                    *old = *new;
                    changed |= nonzero_bytes(difference);
                }
            }
            self.marks.insert_bits(first + 32 * index, changed);
        }
    }

    /// The register number and the data of `burst`, with no copy: the number borrows the slot before.
    ///
    /// `None` if its slots are beyond `BYTES`.
    pub(crate) fn packet(&mut self, burst: &Burst) -> Option<Packet<'_>> {
        let bytes = self.bytes.get_mut(burst.start.wrapping_sub(1)..burst.end)?;
        let displaced = core::mem::replace(bytes.first_mut()?, burst.register);
        Some(Packet { bytes, displaced })
    }
}

/// One write, in one buffer in RAM: some HALs put a restart between the parts of a `transaction`,
/// and some DMA engines cannot read flash. Dropping it, even with its future, mends the image.
pub(crate) struct Packet<'a> {
    bytes: &'a mut [u8],
    displaced: u8,
}

impl Deref for Packet<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.bytes
    }
}

impl Drop for Packet<'_> {
    fn drop(&mut self) {
        if let Some(first) = self.bytes.first_mut() {
            *first = self.displaced;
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
