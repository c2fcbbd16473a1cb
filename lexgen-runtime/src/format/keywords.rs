//! Keywords that the fused table takes for names, and a perfect hash that tells them apart again.
//!
//! A large vocabulary would otherwise cost a row for each of its letters.

use super::rules::record;
use super::{Code, ModeId, TablesV2};

/// The bit that makes a letter lower case, in every byte.
const CASE_BITS: u128 = u128::from_le_bytes([0x20; 16]);

/// For each length, the bits of that many bytes.
const MASKS: [u128; 17] = {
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
        Self::with(head, len, Self::factor(seed))
    }

    pub(super) const fn factor(seed: u32) -> u64 {
        0x9E37_79B9_7F4A_7C15 ^ (seed as u64).wrapping_mul(0x2545_F491_4F6C_DD1E)
    }

    #[inline(always)]
    fn with(head: u128, len: usize, factor: u64) -> Self {
        Self(Self::digest(head, len).wrapping_mul(factor))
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
    pub fn head(text: &[u8], start: usize, len: usize) -> u128 {
        let word = text.get(start..).unwrap_or_default().iter().take(len.min(Self::HEAD_LEN));
        word.rev().fold(0, |all, &byte| all << 8 | u128::from(byte))
    }

    /// Whether a word with this head and length is the keyword, if its tail is too.
    #[inline(always)]
    fn has_head(self, head: u128, len: usize, mode: ModeId) -> bool {
        let case_bits = CASE_BITS as u64 & u64::from(self.ignores_case).wrapping_neg();
        let differs = |found: u64, stored: u64| (found | stored >> 1 & stored & case_bits) ^ stored;
        let difference = differs(head as u64, self.head as u64)
            | differs((head >> 64) as u64, (self.head >> 64) as u64)
            | (len ^ usize::from(self.len)) as u64
            | u64::from(!self.modes.wrapping_shr(mode.0.into()) & 1);
        difference == 0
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
            ignores_case: numbers[12] & 1 != 0,
        }
    }
}

/// A view of the keywords.
#[derive(Clone, Copy)]
pub struct Keywords<'t> {
    /// What the fused table takes them for.
    pub name: Code,
    /// In the modes before this one, no name needs a look-up.
    pub first_mode: ModeId,
    factor: u64,
    displacements: &'t [u8],
    slots: &'t [[[u8; 16]; 2]],
    tables: &'t TablesV2,
}

impl TablesV2 {
    /// The keywords that the fused table leaves out.
    #[inline(always)]
    pub fn keywords(&self) -> Keywords<'_> {
        Keywords {
            name: self.header.name,
            first_mode: self.header.first_hashed_mode,
            factor: self.keyword_factor,
            displacements: &self.sections.keyword_displacements,
            slots: self.sections.keyword_slots.as_chunks().0.as_chunks().0,
            tables: self,
        }
    }

    /// For a long name, or one that the quick ways cannot load.
    #[cold]
    #[inline(never)]
    fn look_up_slowly(&self, word: &[u8], mode: ModeId) -> Code {
        let keywords = self.keywords();
        let head = match word.first_chunk() {
            Some(&head) => u128::from_le_bytes(head),
            None => KeywordSlot::head(word, 0, word.len()),
        };
        let has_tail = |slot: &KeywordSlot| {
            let (found, stored) =
                (word.get(KeywordSlot::HEAD_LEN..).unwrap_or_default(), keywords.tail(*slot));
            if slot.ignores_case { found.eq_ignore_ascii_case(stored) } else { found == stored }
        };
        let slot = keywords.slot(head, word.len()).filter(|slot| slot.has_head(head, word.len(), mode));
        slot.filter(has_tail).map_or(keywords.name, |slot| slot.code)
    }
}

impl Keywords<'_> {
    /// Whether a match of the fused table may be a keyword.
    #[inline(always)]
    pub fn may_hide_in(&self, code: Code, mode: ModeId) -> bool {
        code.0 == self.name.0 && mode.0 >= self.first_mode.0
    }

    /// The code of the name at `start..end`: that of a keyword, or else [`Self::name`].
    #[inline(always)]
    pub fn look_up(&self, text: &[u8], start: usize, end: usize, mode: ModeId) -> Code {
        // In a short text, many names are near the end. A shift is cheaper than a branch for them.
        let from = start.min(text.len().wrapping_sub(KeywordSlot::HEAD_LEN));
        let bytes = chunk(text, from).map(|bytes| bytes.wrapping_shr(8 * (start - from) as u32));
        self.look_up_in(bytes, text, start, end, mode)
    }

    /// The same, for a name that is seldom near the end of the text.
    #[inline(always)]
    pub fn look_up_early(&self, text: &[u8], start: usize, end: usize, mode: ModeId) -> Code {
        self.look_up_in(chunk(text, start), text, start, end, mode)
    }

    #[inline(always)]
    fn look_up_in(&self, bytes: Option<u128>, text: &[u8], start: usize, end: usize, mode: ModeId) -> Code {
        let len = end.wrapping_sub(start);
        let (Some(bytes), Some(mask)) = (bytes, const { &MASKS }.get(len)) else {
            return self.tables.look_up_slowly(text.get(start..end).unwrap_or_default(), mode);
        };
        let Some(slot) = self.slot(bytes & mask, len) else { return self.name };
        // No branch depends on whether it is a keyword, since none could be predicted.
        core::hint::select_unpredictable(slot.has_head(bytes & mask, len, mode), slot.code, self.name)
    }

    /// The only slot that may hold a word.
    #[inline(always)]
    fn slot(&self, head: u128, len: usize) -> Option<KeywordSlot> {
        let hash = KeywordHash::with(head, len, self.factor);
        let displacement = record(self.displacements, hash.bucket(self.displacements.len() / 2))?;
        self.slots.get(hash.slot(u16::from_le_bytes(displacement), self.slots.len())).map(KeywordSlot::decode)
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
        let tails = &self.tables.sections.keyword_tails;
        tails.get(slot.tail as usize..).and_then(|rest| rest.get(..len)).unwrap_or_default()
    }
}

#[inline(always)]
fn chunk(text: &[u8], at: usize) -> Option<u128> {
    text.get(at..at.wrapping_add(KeywordSlot::HEAD_LEN))?.first_chunk().copied().map(u128::from_le_bytes)
}
