//! From bytes and characters to the columns of a dense table.

use crate::record;

/// The class of each character beyond ASCII. An empty map puts all in class 0.
///
/// It has two stages for the basic plane, and a sorted list for the rest, which texts seldom use.
#[derive(Clone, Copy)]
pub struct CharacterMap<'t> {
    /// For each [`Self::LEAF`] code points of the basic plane, where their classes start in `leaves`: 16 bits.
    pub index: &'t [u8],
    /// The classes, in blocks of [`Self::LEAF`]. Equal blocks are stored once.
    pub leaves: &'t [u8],
    /// Words of 32 bits in order: the first code point of a stretch times 256, plus its class.
    pub astral: &'t [u8],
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
        let start = record(self.index, leaf).map_or(0, |&start| u16::from_le_bytes(start));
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

/// A place in a row of a dense table. Every row starts with the fixed columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub u8);

impl Column {
    /// The end of input.
    pub const END: Self = Self(0);
    /// No input. The fast scanner's table has the code that the row accepts here.
    pub const ACCEPTS: Self = Self(1);
    /// The later bytes of a character. A character takes its step at its first byte, so these leave the row as it is.
    pub const TAIL: Self = Self(2);
    /// A first byte that characters of several columns share.
    pub const WIDE: Self = Self(3);
    /// How many fixed columns there are.
    pub const FIXED: usize = 4;
}

/// The columns of a dense table.
#[derive(Clone, Copy)]
pub struct Columns<'t> {
    /// The column of each byte.
    pub of_byte: &'t [u8; 256],
    /// The column of each class of characters. It is empty unless some byte has the column [`Column::WIDE`].
    pub of_class: &'t [u8],
    /// The classes.
    pub characters: CharacterMap<'t>,
}

impl<'t> Columns<'t> {
    /// Reads a section that has the columns of the bytes, and then those of the classes.
    #[inline(always)]
    pub const fn new(section: &'t [u8], characters: CharacterMap<'t>) -> Self {
        match section.split_first_chunk() {
            Some((of_byte, of_class)) => Self { of_byte, of_class, characters },
            None => Self { of_byte: &[0; 256], of_class: &[], characters },
        }
    }

    /// The column of a byte.
    #[inline(always)]
    pub fn byte(&self, byte: u8) -> Column {
        Column(self.of_byte[byte as usize])
    }

    /// The column and the length of the character beyond ASCII that `text` starts with.
    #[inline(always)]
    pub fn character(&self, text: &[u8]) -> (Column, usize) {
        let (class, len) = self.characters.class(text);
        (self.of_class.get(usize::from(class)).map_or(Column::WIDE, |&column| Column(column)), len)
    }
}
