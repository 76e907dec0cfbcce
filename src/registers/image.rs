//! What the chip should hold, and which of it the chip may not hold yet.

use core::ops::Range;

use super::{burst::Burst, marks::Marks};
use crate::{
    storage::{Array, Number},
    words::{nonzero_bytes, repeat_word},
};

/// The size of an [`Image`].
pub trait Capacity {
    /// The first slot that has a byte. No register has this slot: its byte keeps the value of the
    /// borrowed one.
    const SPARE: usize;
    /// The values of the slots from there.
    type Bytes: Array<u8>;
    /// A number that can count those bytes.
    type Index: Number;
    /// The marks of all slots from 0. There may be more than have values.
    type Words: Array<u32>;
}

/// Where the last burst ended.
///
/// A slice goes on from the slot, so that every LED has its turn. A whole flush starts with the
/// page, since that is still selected.
#[derive(Clone, Copy)]
#[repr(C, packed)] // It then shares a word with `Image::borrowed`.
pub(crate) struct Cursor {
    pub(crate) page: u8,
    pub(crate) slot: u16,
}

/// The values of a driver's slots, and their marks.
///
/// A burst is sent from here, with its register number in the *borrowed* byte before its data.
#[repr(C)] // This keeps `bytes` word-aligned, so that it can be compared a word at a time.
pub(crate) struct Image<Z: Capacity> {
    /// The index of the borrowed byte. With 0, none is borrowed.
    borrowed: Z::Index,
    pub(crate) cursor: Cursor,
    pub(crate) marks: Marks<Z::Words>,
    bytes: Z::Bytes,
}

impl<Z: Capacity> Image<Z> {
    pub(crate) const ZERO: Self = Self {
        borrowed: Z::Index::ZERO,
        cursor: Cursor { page: 0, slot: 0 },
        marks: Marks::NONE,
        bytes: Z::Bytes::ZEROS,
    };

    /// Where the value of `slot` is just now.
    fn index_of(&self, slot: usize) -> usize {
        let index = slot.wrapping_sub(Z::SPARE);
        if index == self.borrowed.get() as usize { 0 } else { index }
    }

    pub(crate) fn get(&self, slot: usize) -> u8 {
        self.bytes.items().get(self.index_of(slot)).copied().unwrap_or(0)
    }

    /// The values of `slots`, which are right only while no byte is borrowed.
    pub(crate) fn values(&self, slots: Range<usize>) -> &[u8] {
        self.bytes.items().get(slots.start - Z::SPARE..slots.end - Z::SPARE).unwrap_or(&[])
    }

    /// The values of the four slots from `first`, which are right only while no byte is borrowed.
    pub(crate) fn word(&self, first: usize) -> u32 {
        let bytes = self.bytes.items().get(first - Z::SPARE..).and_then(<[u8]>::first_chunk);
        bytes.map_or(0, |&bytes| u32::from_le_bytes(bytes))
    }

    /// Like [`set`](Self::set), for the four slots from `first`, while no byte is borrowed.
    pub(crate) fn set_word(&mut self, first: usize, word: u32) {
        let bytes =
            self.bytes.items_mut().get_mut(first - Z::SPARE..).and_then(<[u8]>::first_chunk_mut);
        if let Some(bytes) = bytes {
            let changed = nonzero_bytes(u32::from_le_bytes(*bytes) ^ word);
            *bytes = word.to_le_bytes();
            self.marks.insert_in_word(first / 32, changed << (first % 32));
        }
    }

    /// The values of `slots`, to fill an image that is new.
    pub(crate) fn values_mut(&mut self, slots: Range<usize>) -> &mut [u8] {
        self.bytes
            .items_mut()
            .get_mut(slots.start - Z::SPARE..slots.end - Z::SPARE)
            .unwrap_or(&mut [])
    }

    /// Fills `slots` of an image that is new with the four `bytes`, over and over.
    pub(crate) fn repeat(&mut self, slots: Range<usize>, bytes: [u8; 4]) {
        repeat_word(self.values_mut(slots), u32::from_le_bytes(bytes));
    }

    /// Changes a value without asking for it to be sent.
    pub(crate) fn store(&mut self, slot: usize, value: u8) {
        self.put(self.index_of(slot), value);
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

    /// Like [`set`](Self::set), for the slots from `first`, a word at a time.
    ///
    /// For each word that differs, `choose` is given its number, its old value and its new one, and
    /// returns the value to take. The slots go in groups that share a word of marks, so `first` and
    /// their number are multiples of `GROUP`, which is 16 or 32.
    #[inline(always)] // Only the caller knows that `values` is word-aligned.
    pub(crate) fn set_words<const GROUP: usize>(
        &mut self,
        first: usize,
        values: &impl Array<u8>,
        mut choose: impl FnMut(usize, u32, u32) -> u32,
    ) -> bool {
        self.swap_borrowed();
        let held = self.bytes.items_mut().get_mut(first - Z::SPARE..).unwrap_or(&mut []);
        let groups = held.as_chunks_mut::<GROUP>().0.iter_mut();
        let mut any_changed = 0;
        for (group, (old, new)) in groups.zip(values.items().as_chunks::<GROUP>().0).enumerate() {
            let mut changed = 0;
            let words = old.as_chunks_mut().0.iter_mut().zip(new.as_chunks().0);
            for (index, (bytes, new)) in words.enumerate() {
                let (old, new) = (u32::from_le_bytes(*bytes), u32::from_le_bytes(*new));
                if old != new {
                    let new = choose(GROUP / 4 * group + index, old, new);
                    *bytes = new.to_le_bytes();
                    changed |= nonzero_bytes(old ^ new) << (4 * index);
                }
            }
            let slot = first + GROUP * group;
            self.marks.insert_in_word(slot / 32, changed << (slot % 32));
            any_changed |= changed;
        }
        self.swap_borrowed();
        any_changed != 0
    }

    /// The register number and the data of `burst` in one buffer in RAM, with no copy. Some HALs
    /// put a restart between the parts of a `transaction`, and some DMA engines cannot read flash.
    ///
    /// A write that `can_be_dropped` may also spoil the gaps that it bridges, so those are marked.
    pub(crate) fn lend(&mut self, burst: &Burst, can_be_dropped: bool) -> &[u8] {
        if can_be_dropped {
            self.marks.insert_all(burst.slots());
        }
        let first = burst.start.wrapping_sub(Z::SPARE + 1);
        let Some(&value) = self.bytes.items().get(first) else {
            return &[];
        };
        self.borrowed = Z::Index::new(first as u32);
        self.put(0, value);
        self.put(first, burst.register);
        self.bytes.items().get(first..burst.end.wrapping_sub(Z::SPARE)).unwrap_or_default()
    }

    /// Takes the borrowed byte back. That must wait for the end of the write, since DMA can go on
    /// after a future was dropped.
    pub(crate) fn reclaim(&mut self) {
        let index = core::mem::replace(&mut self.borrowed, Z::Index::ZERO);
        self.put(index.get() as usize, self.bytes.items().first().copied().unwrap_or(0));
    }

    fn put(&mut self, index: usize, value: u8) {
        if let Some(byte) = self.bytes.items_mut().get_mut(index) {
            *byte = value;
        }
    }

    /// Puts the value of the borrowed byte back in its place. A second call undoes that.
    fn swap_borrowed(&mut self) {
        let index = self.borrowed.get() as usize;
        if index < Z::Bytes::LEN {
            self.bytes.items_mut().swap(0, index);
        }
    }
}
