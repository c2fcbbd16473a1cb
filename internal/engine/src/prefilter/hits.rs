//! The verdicts on one block of the text.

/// A bit for each byte of a block: whether a match may start there.
pub(super) struct Hits {
    pub words: [u64; Self::MOST / 64],
}

impl Default for Hits {
    fn default() -> Self {
        Self { words: [0; _] }
    }
}

impl Hits {
    /// The bytes of the largest block.
    pub const MOST: usize = 120 * 64;

    /// The first hit from `from` on in a block of `len` bytes, or else `len`.
    #[inline]
    pub fn next(&self, from: usize, len: usize) -> usize {
        let mut wanted = u64::MAX << (from % 64);
        for (index, word) in self.words.iter().enumerate().take(len.div_ceil(64)).skip(from / 64) {
            if word & wanted != 0 {
                return len.min(64 * index + (word & wanted).trailing_zeros() as usize);
            }
            wanted = u64::MAX;
        }
        len
    }

    #[inline(always)]
    pub fn note(&mut self, at: usize, is_hit: bool) {
        self.words[at / 64] |= u64::from(is_hit) << (at % 64);
    }
}
