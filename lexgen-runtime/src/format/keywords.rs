//! Keywords that the fused table takes for names, and a perfect hash that tells them apart again.
//!
//! A large vocabulary would otherwise cost a row for each of its letters.

use super::rules::record;
use super::{Code, ModeId};

/// The bit that makes a letter lower case, in every byte.
const CASE_BITS: u128 = u128::from_le_bytes([0x20; 16]);

/// For each length, the bits of that many bytes.
static MASKS: [u128; 17] = {
    let (mut masks, mut len) = ([0; 17], 1);
    while len <= 16 {
        masks[len] = u128::MAX >> (128 - 8 * len);
        len += 1;
    }
    masks
};

/// The hash of a word's length and its first 16 bytes, whatever their case.
#[derive(Clone, Copy)]
pub struct KeywordHash(u64);

impl KeywordHash {
    /// `head` is from [`KeywordSlot::head`].
    #[inline(always)]
    pub fn new(head: u128, len: usize, seed: u32) -> Self {
        Self(
            Self::digest(head, len)
                .wrapping_mul(0x9E37_79B9_7F4A_7C15 ^ u64::from(seed).wrapping_mul(0x2545_F491_4F6C_DD1E)),
        )
    }

    /// What the hash sees of a word. No seed tells two words with one digest apart.
    #[inline(always)]
    pub fn digest(head: u128, len: usize) -> u64 {
        let head = head | CASE_BITS;
        let sum = (head as u64).wrapping_add(((head >> 64) as u64).rotate_left(29)).wrapping_add(len as u64);
        sum ^ sum >> 31
    }

    /// Which of `count` displacements, a power of two, applies.
    #[inline(always)]
    pub fn bucket(self, count: usize) -> usize {
        (self.0 >> 48) as usize & count.wrapping_sub(1)
    }

    /// Which of `count` slots, a power of two, the word belongs in.
    #[inline(always)]
    pub fn slot(self, displacement: u16, count: usize) -> usize {
        ((self.0 >> 32) as usize ^ usize::from(displacement)) & count.wrapping_sub(1)
    }
}

/// A keyword. An empty slot is all zeros.
#[derive(Clone, Copy, Debug)]
pub struct KeywordSlot {
    /// Its first 16 bytes.
    pub head: u128,
    /// Where the others start among the tails.
    pub tail: u32,
    /// A bit for each mode in which it is a keyword.
    pub modes: u32,
    /// Its length in bytes.
    pub len: u16,
    /// What it means.
    pub code: Code,
    /// If so, it is stored in lower case, and has no other byte with both the bits 0x40 and 0x20.
    pub ignores_case: bool,
}

impl KeywordSlot {
    /// The size of the stored form.
    pub const LEN: usize = 32;
    /// The bytes that a slot holds itself.
    pub const HEAD_LEN: usize = 16;

    /// The first 16 bytes of the word of length `len` at `start`, followed by zeros.
    #[inline(always)]
    pub fn head(text: &[u8], start: usize, len: usize) -> u128 {
        let rest = text.get(start..).unwrap_or_default();
        let bytes = match (rest.first_chunk(), text.last_chunk()) {
            (Some(&chunk), _) => u128::from_le_bytes(chunk),
            (None, Some(&last)) => u128::from_le_bytes(last) >> (8 * (Self::HEAD_LEN - rest.len().max(1))),
            (None, None) => rest.iter().rev().fold(0, |all, &byte| all << 8 | u128::from(byte)),
        };
        bytes & MASKS[len.min(Self::HEAD_LEN)]
    }

    /// The stored form.
    pub fn encode(self) -> [[u8; 16]; 2] {
        let numbers = u128::from(self.tail) | u128::from(self.modes) << 32 | u128::from(self.len) << 64;
        let numbers = numbers | u128::from(self.code.0) << 80 | u128::from(self.ignores_case) << 96;
        [self.head.to_le_bytes(), numbers.to_le_bytes()]
    }

    #[inline(always)]
    fn decode([head, numbers]: &[[u8; 16]; 2]) -> Self {
        let word = |at: usize| u32::from_le_bytes(numbers.as_chunks().0[at]);
        let half = |at: usize| u16::from_le_bytes(numbers.as_chunks().0[at]);
        Self {
            head: u128::from_le_bytes(*head),
            tail: word(0),
            modes: word(1),
            len: half(4),
            code: Code(half(5)),
            ignores_case: numbers[12] != 0,
        }
    }
}

/// A view of the keywords.
#[derive(Clone, Copy)]
pub struct Keywords<'t> {
    /// What the fused table takes them for.
    pub name: Code,
    pub(super) seed: u32,
    pub(super) displacements: &'t [u8],
    pub(super) slots: &'t [[[u8; 16]; 2]],
    pub(super) tails: &'t [u8],
}

impl Keywords<'_> {
    /// The code of the name at `start..end`: that of a keyword, or else [`Self::name`].
    #[inline(always)]
    pub fn look_up(&self, text: &[u8], start: usize, end: usize, mode: ModeId) -> Code {
        let len = end.wrapping_sub(start);
        let head = KeywordSlot::head(text, start, len);
        let hash = KeywordHash::new(head, len, self.seed);
        let displacement = record(self.displacements, hash.bucket(self.displacements.len() / 2));
        let index = hash.slot(displacement.map_or(0, u16::from_le_bytes), self.slots.len());
        let Some(slot) = self.slots.get(index).map(KeywordSlot::decode) else { return self.name };
        // No branch depends on whether it is a keyword, since none could be predicted.
        let case_bits = CASE_BITS as u64 * u64::from(slot.ignores_case);
        let differs = |found: u64, stored: u64| (found | stored >> 1 & stored & case_bits) ^ stored;
        let difference = differs(head as u64, slot.head as u64)
            | differs((head >> 64) as u64, (slot.head >> 64) as u64)
            | (len ^ usize::from(slot.len)) as u64
            | u64::from(!slot.modes.wrapping_shr(mode.0.into()) & 1);
        if len > KeywordSlot::HEAD_LEN && !(difference == 0 && self.has_tail(slot, &text[start..end])) {
            return self.name;
        }
        core::hint::select_unpredictable(difference == 0, slot.code, self.name)
    }

    /// The text of each keyword, for tests.
    #[cfg(feature = "alloc")]
    pub fn words(&self) -> impl Iterator<Item = alloc::vec::Vec<u8>> {
        self.slots.iter().map(KeywordSlot::decode).filter(|slot| slot.len > 0).map(|slot| {
            let head = slot.head.to_le_bytes();
            [&head[..head.len().min(slot.len.into())], self.tail(slot)].concat()
        })
    }

    fn tail(&self, slot: KeywordSlot) -> &[u8] {
        let len = usize::from(slot.len).saturating_sub(KeywordSlot::HEAD_LEN);
        self.tails.get(slot.tail as usize..).and_then(|rest| rest.get(..len)).unwrap_or_default()
    }

    #[inline(never)]
    fn has_tail(&self, slot: KeywordSlot, word: &[u8]) -> bool {
        let (found, stored) = (&word[KeywordSlot::HEAD_LEN..], self.tail(slot));
        if slot.ignores_case { found.eq_ignore_ascii_case(stored) } else { found == stored }
    }
}
