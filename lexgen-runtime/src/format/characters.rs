//! The class of each character beyond ASCII. An empty map puts all in class 0.

use super::rules::record;

/// Two stages for the basic plane, and a sorted list for the rest, which texts seldom use.
#[derive(Clone, Copy)]
pub struct CharacterMap<'t> {
    /// For each [`Self::LEAF`] code points of the basic plane, where their classes start in `leaves`: 16 bits.
    pub(super) index: &'t [u8],
    pub(super) leaves: &'t [u8],
    /// Words of 32 bits in order: the first code point of a stretch times 256, plus its class.
    pub(super) astral: &'t [u8],
}

impl CharacterMap<'_> {
    /// The code points that differ only in their last byte.
    pub const LEAF: usize = 64;

    /// The class and the length of the character beyond ASCII that `text` starts with.
    #[inline(always)]
    pub fn class(self, text: &[u8]) -> (u8, usize) {
        let bits = |byte: u8| usize::from(byte & 0x3F);
        let (leaf, last, len) = match *text {
            [first @ ..0xE0, last, ..] => (usize::from(first & 0x1F), last, 2),
            [first @ ..0xF0, second, last, ..] => (usize::from(first & 0x0F) << 6 | bits(second), last, 3),
            [a, b, c, d, ..] => return (self.astral_class([a, b, c, d]), 4),
            _ => return (0, 1),
        };
        let start = record(self.index, leaf).map_or(0, u16::from_le_bytes);
        (self.leaves.get(usize::from(start) + bits(last)).copied().unwrap_or(0), len)
    }

    #[inline(never)]
    fn astral_class(self, [first, rest @ ..]: [u8; 4]) -> u8 {
        let code_point =
            rest.iter().fold(u32::from(first & 7), |all, byte| all << 6 | u32::from(byte & 0x3F));
        let stretches = self.astral.as_chunks::<4>().0;
        let after = stretches.partition_point(|&stretch| u32::from_le_bytes(stretch) >> 8 <= code_point);
        stretches.get(after.wrapping_sub(1)).map_or(0, |stretch| stretch[0])
    }
}
