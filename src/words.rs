//! Arithmetic on four bytes at a time.

const LOWEST_BITS: u32 = 0x0101_0101;
const EVEN_BYTES: u32 = 0x00FF_00FF;

/// The `bytes` in fours, lowest first.
#[inline(always)] // Only the caller knows that `bytes` is word-aligned.
pub(crate) fn words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}

/// Sets the top bit of each byte of `word` that is not zero, and no other bit.
pub(crate) fn nonzero_tops(word: u32) -> u32 {
    const LOW_BITS: u32 = 0x7F7F_7F7F;
    // Adding 7Fh carries into a byte's top bit if any lower one is set.
    (((word & LOW_BITS) + LOW_BITS) | word) & !LOW_BITS
}

/// Sets bit `n` of the result if byte `n` of `word` is not zero, and no other bit.
pub(crate) fn nonzero_bytes(word: u32) -> u32 {
    // The product has the four top bits side by side in its highest four.
    nonzero_tops(word).wrapping_mul(0x0020_4081) >> 28
}

/// FFh in byte `n` for each of the lowest four `bits` that is set.
pub(crate) fn byte_mask(bits: u8) -> u32 {
    const MASKS: [u32; 16] = {
        let (mut masks, mut bits) = ([0; 16], 0);
        let mut rest: &mut [u32] = &mut masks;
        while let [mask, later @ ..] = rest {
            *mask = ((bits * 0x0020_4081) & LOWEST_BITS) * 0xFF;
            (rest, bits) = (later, bits + 1);
        }
        masks
    };
    MASKS.get(usize::from(bits & 0xF)).copied().unwrap_or(0)
}

/// The `byte_mask` for a picture's word at `index`, from one bit for each of its cells.
pub(crate) fn word_mask(bits: &[u8], index: usize) -> u32 {
    byte_mask(bits.get(index / 2).map_or(0, |bits| bits >> (index % 2 * 4)))
}

/// Adds the bytes of `word` in pairs, into two halves that have room for a whole grid.
pub(crate) fn pair_sums(word: u32) -> u32 {
    (word & EVEN_BYTES) + (word >> 8 & EVEN_BYTES)
}

pub(crate) fn total(pair_sums: u32) -> u32 {
    (pair_sums & 0xFFFF) + (pair_sums >> 16)
}

/// The lower of each two bytes.
pub(crate) fn lower_bytes(one: u32, other: u32) -> u32 {
    // Half of `one + !other` has a byte's top bit set where `one` is higher, and cannot overflow.
    let half_sums = (one & !other) + (((one ^ !other) & !LOWEST_BITS) >> 1);
    let is_higher = (half_sums >> 7 & LOWEST_BITS) * 0xFF;
    one ^ (one ^ other) & is_higher
}

/// Each byte times `scale / 256`, rounded up: so 255 changes nothing, and only 0 makes a byte 0.
pub(crate) fn scaled_bytes(word: u32, scale: u8) -> u32 {
    let products = |bytes: u32| (bytes & EVEN_BYTES) * u32::from(scale) + EVEN_BYTES;
    products(word) >> 8 & EVEN_BYTES | products(word >> 8) & !EVEN_BYTES
}

/// Fills `bytes` with those of `word`, lowest first, over and over. Unlike `fill`, it links no
/// `memset`, which takes 160 bytes.
pub(crate) fn repeat_word(bytes: &mut [u8], mut word: u32) {
    for byte in bytes {
        (*byte, word) = (word as u8, word.rotate_right(8));
    }
}
