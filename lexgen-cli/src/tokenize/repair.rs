//! Lets a search go on past bytes that are not UTF-8. Each becomes U+FFFD, and offsets are counted back to the input.

use std::collections::VecDeque;

const REPLACEMENT: &[u8] = "\u{FFFD}".as_bytes();

/// How much longer the text gets with each replacement.
const GROWTH: u64 = REPLACEMENT.len() as u64 - 1;

#[derive(Default)]
pub struct Repair {
    /// The start of a character that the last chunk cut short.
    unfinished: Vec<u8>,
    repaired: Vec<u8>,
    /// How long the repaired text is so far.
    len: u64,
}

/// Where the replacements are.
#[derive(Default)]
pub struct Offsets {
    /// The offset of the first invalid byte.
    pub first_fault: Option<u64>,
    /// The end of each recent replacement in the repaired text.
    ends: VecDeque<u64>,
    /// How many there were before those.
    forgotten: u64,
}

impl Repair {
    /// The next chunk as valid UTF-8.
    pub fn apply<'c>(&'c mut self, chunk: &'c [u8], is_last: bool, offsets: &mut Offsets) -> &'c [u8] {
        if self.unfinished.is_empty() && str::from_utf8(chunk).is_ok() {
            self.len += chunk.len() as u64;
            return chunk;
        }
        self.unfinished.extend_from_slice(chunk);
        self.repaired.clear();
        let mut rest = &self.unfinished[..];
        loop {
            let error = str::from_utf8(rest).err();
            let valid;
            (valid, rest) = rest.split_at(error.map_or(rest.len(), |it| it.valid_up_to()));
            self.repaired.extend_from_slice(valid);
            if error.is_none_or(|it| it.error_len().is_none() && !is_last) {
                break;
            }
            offsets.first_fault.get_or_insert(self.len + self.repaired.len() as u64);
            self.repaired.extend_from_slice(REPLACEMENT);
            offsets.ends.push_back(self.len + self.repaired.len() as u64);
            rest = &rest[1..];
        }
        self.unfinished.drain(..self.unfinished.len() - rest.len());
        self.len += self.repaired.len() as u64;
        &self.repaired
    }
}

impl Offsets {
    /// The offset in the input for one in the repaired text.
    #[inline]
    pub fn original(&self, offset: u64) -> u64 {
        if self.first_fault.is_none() {
            return offset;
        }
        offset - GROWTH * (self.forgotten + self.ends.partition_point(|&end| end <= offset) as u64)
    }

    /// Says that no offset before this one will be asked for.
    pub fn forget_before(&mut self, offset: u64) {
        let count = self.ends.partition_point(|&end| end <= offset);
        self.ends.drain(..count);
        self.forgotten += count as u64;
    }
}
