//! Passing over a run of bytes sixteen at a time.

use crate::tables::Mark;

/// A range of bytes with up to two holes: those that leave a row of the hot table as it is, or most of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Stay {
    pub first: u8,
    pub last: u8,
    pub holes: [u8; 2],
}

impl Stay {
    /// No byte.
    pub const NEVER: Self = Self { first: 0, last: 0, holes: [0; 2] };

    #[cfg(feature = "alloc")]
    pub(super) const IN_LINE: Self = Self { first: 0, last: u8::MAX, holes: [b'\n'; 2] };

    /// The stored form: in place of two marks.
    pub fn encode(self) -> [Mark; 2] {
        [[self.first, self.last], self.holes].map(|bytes| Mark(u16::from_le_bytes(bytes)))
    }

    #[inline(always)]
    pub(crate) fn decode([Mark(range), Mark(holes)]: [Mark; 2]) -> Self {
        Self { first: range as u8, last: (range >> 8) as u8, holes: holes.to_le_bytes() }
    }

    /// How many bytes at the start of `text` stay. A text shorter than 16 bytes gives 0.
    #[inline]
    pub(super) fn run_len(self, text: &[u8]) -> usize {
        let Some(last) = text.last_chunk() else { return 0 };
        for (number, chunk) in text.as_chunks().0.iter().enumerate() {
            if let Some(at) = self.first_to_leave(chunk) {
                return number * 16 + at;
            }
        }
        text.len() - 16 + self.first_to_leave(last).unwrap_or(16)
    }

    /// In this form, compilers use the vectors that every target has.
    #[inline(always)]
    fn first_to_leave(self, chunk: &[u8; 16]) -> Option<usize> {
        let (Self { first, last, holes: [a, b] }, mut leaves) = (self, [0_u8; 16]);
        for (leaves, &byte) in leaves.iter_mut().zip(chunk) {
            let is_out = (byte.wrapping_sub(first) > last.wrapping_sub(first)) | (byte == a) | (byte == b);
            *leaves = if is_out { 0xFF } else { 0 };
        }
        let leaves = u128::from_le_bytes(leaves);
        (leaves != 0).then(|| leaves.trailing_zeros() as usize / 8)
    }
}
