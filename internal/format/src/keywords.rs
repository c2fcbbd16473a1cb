//! A perfect hash of the keywords.
//!
//! The dense tables take every keyword for a name, since a keyword would cost them a row for each of its
//! letters. Each name is then looked up here. Whether a name is a keyword cannot be predicted, so the
//! look-up has no branch that depends on it.

use crate::{Code, ModeId};

/// The bit that makes an ASCII letter lower case, in every byte.
const CASE_BITS: u64 = u64::from_le_bytes([0x20; 8]);

/// For each length of a word, the bits that its key takes from the text.
static MASKS: [[u64; 2]; KeywordKey::LEN + 1] = {
    let (mut masks, mut len) = ([[0; 2]; KeywordKey::LEN + 1], 1);
    while len <= KeywordKey::LEN {
        let mask = u128::MAX >> (128 - 8 * len) & u128::MAX >> 8;
        masks[len] = [mask as u64, (mask >> 64) as u64];
        len += 1;
    }
    masks
};

/// The first 15 bytes of a word, padded with zeros, and then its length. All words of 16 bytes or more have
/// the length 16, so their keys do not tell them apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct KeywordKey {
    low: u64,
    high: u64,
}

impl KeywordKey {
    /// The size of a key.
    pub const LEN: usize = 16;

    /// The key of the word of length `len` that `text` starts with.
    #[inline(always)]
    pub fn new(text: u128, len: usize) -> Self {
        let len = if len < Self::LEN { len } else { Self::LEN };
        let [low, high] = MASKS[len];
        Self { low: text as u64 & low, high: (text >> 64) as u64 & high | (len as u64) << 56 }
    }

    /// The key of the word at `start..end`.
    #[inline(always)]
    pub fn at(text: &[u8], start: usize, end: usize) -> Self {
        let bytes = match text.get(start..start.wrapping_add(Self::LEN)).and_then(<[u8]>::first_chunk) {
            Some(&bytes) => u128::from_le_bytes(bytes),
            None => last_bytes(text, start),
        };
        Self::new(bytes, end.wrapping_sub(start))
    }

    /// What the hash sees of the key if any keyword ignores case.
    #[inline(always)]
    #[must_use]
    pub fn folded(self) -> Self {
        Self { low: self.low | CASE_BITS, high: self.high | CASE_BITS }
    }

    /// The hash with this seed.
    #[inline(always)]
    pub fn hash(self, seed: u32) -> KeywordHash {
        let left = self.low ^ 0x9E37_79B9_7F4A_7C15;
        let right = self.high ^ 0xD1B5_4A32_D192_ED03 ^ seed as u64;
        let product = left as u128 * right as u128;
        KeywordHash((product >> 64) as u64 ^ product as u64)
    }
}

/// The bytes from `start` on, of which there are fewer than 16.
#[inline(always)]
fn last_bytes(text: &[u8], start: usize) -> u128 {
    match text.last_chunk() {
        Some(&last) => {
            u128::from_le_bytes(last).wrapping_shr(8 * (start + 16).wrapping_sub(text.len()) as u32)
        }
        None => text.iter().skip(start).rev().fold(0, |all, &byte| all << 8 | u128::from(byte)),
    }
}

/// The hash of a key. It chooses a bucket, and the bucket's displacement moves the word to its slot.
#[derive(Clone, Copy)]
pub struct KeywordHash(u64);

impl KeywordHash {
    /// The word's bucket among `count`, which is a power of two.
    #[inline(always)]
    pub fn bucket(self, count: usize) -> usize {
        (self.0 >> 40) as usize & count.wrapping_sub(1)
    }

    /// The word's slot among `count`, which is a power of two.
    #[inline(always)]
    pub fn slot(self, displacement: u16, count: usize) -> usize {
        (self.0 as usize ^ displacement as usize) & count.wrapping_sub(1)
    }
}

/// A keyword. An empty slot is all zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct KeywordSlot {
    /// If the keyword ignores case, this is in lower case, and has no other byte with both the bits 0x40 and 0x20.
    pub key: KeywordKey,
    /// Whether it matches in any case.
    pub ignores_case: bool,
    /// A bit for each mode in which it is a keyword. A grammar with more than 32 modes has no hashed keywords.
    pub modes: u32,
    /// Its code, or [`Code::NONE`] if it is too long for its key, and so left to the textbook scanner.
    pub code: Code,
}

/// The stored form of a [`KeywordSlot`]: the halves of its key, its case bits, and its modes and code.
pub type StoredSlot = [[u8; 8]; 4];

impl KeywordSlot {
    /// The size of the stored form.
    pub const LEN: usize = 32;

    /// The stored form.
    pub fn encode(self) -> StoredSlot {
        let case_bits = if self.ignores_case { CASE_BITS } else { 0 };
        let numbers = u64::from(self.modes) << 32 | u64::from(self.code.0);
        [self.key.low, self.key.high, case_bits, numbers].map(u64::to_le_bytes)
    }
}

/// A view of the keywords.
#[derive(Clone, Copy)]
pub struct Keywords<'t> {
    /// The seed of the hash.
    pub seed: u32,
    /// Whether any keyword ignores case.
    pub ignore_case: bool,
    /// Whether the grammar has modes. If not, a keyword's modes need no test.
    pub have_modes: bool,
    /// 16 bits for each bucket.
    pub displacements: &'t [[u8; 2]],
    /// [`KeywordSlot`]s.
    pub slots: &'t [StoredSlot],
}

impl Keywords<'_> {
    /// The code of the keyword with this key, or `name` if there is none in this mode.
    #[inline(always)]
    pub fn look_up(&self, key: KeywordKey, mode: ModeId, name: Code) -> Code {
        let hash = if self.ignore_case { key.folded() } else { key }.hash(self.seed);
        let Some(&displacement) = self.displacements.get(hash.bucket(self.displacements.len())) else {
            return name;
        };
        match self.slots.get(hash.slot(u16::from_le_bytes(displacement), self.slots.len())) {
            Some(slot) => self.compare(slot, key, mode, name),
            None => name,
        }
    }

    /// The code of a slot if it holds this key in this mode, and otherwise `name`.
    #[inline(always)]
    pub fn compare(&self, slot: &StoredSlot, key: KeywordKey, mode: ModeId, name: Code) -> Code {
        let word = |index: usize| u64::from_le_bytes(slot[index]);
        let case_bits = if self.ignore_case { word(2) } else { 0 };
        // Only where the keyword has a letter may the text lack the bit for lower case.
        let differs = |found: u64, stored: u64| (found | stored >> 1 & stored & case_bits) ^ stored;
        let is_in_other_mode = if self.have_modes { !word(3) >> 32 >> (mode.0 % 32) & 1 } else { 0 };
        let difference = differs(key.low, word(0)) | differs(key.high, word(1)) | is_in_other_mode;
        core::hint::select_unpredictable(difference == 0, Code(word(3) as u16), name)
    }
}
