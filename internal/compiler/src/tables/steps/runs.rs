//! Sets of bytes as four ranges, which a vector can test at once.

use std::cmp::Reverse;

/// Fewer bytes make no long runs, unless a space is among them.
const FEWEST: usize = 8;

/// Each range goes from its first byte to its last, and may wrap around.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ranges(pub [(u8, u8); 4]);

impl Ranges {
    /// The four most common ranges of a set that is not empty. Any part of a set will do, since leaving a run
    /// early is harmless.
    pub fn commonest(is_in: impl Fn(u8) -> bool) -> Option<Self> {
        let mut ranges = Vec::<(u8, u8)>::new();
        for byte in (0..=u8::MAX).filter(|&byte| is_in(byte)) {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        if let [(0, end), .., (_, last @ u8::MAX)] = &mut ranges[..] {
            *last = *end;
            ranges.remove(0);
        }
        if ranges.len() > 4 {
            ranges.sort_by_cached_key(|&range| Reverse(members(range).map(frequency).sum::<usize>()));
        }
        let last = ranges.len().checked_sub(1)?;
        Some(Self(std::array::from_fn(|index| ranges[index.min(last)])))
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0.iter().any(|&(first, last)| byte.wrapping_sub(first) <= last.wrapping_sub(first))
    }

    /// The bytes in the ranges.
    pub fn bytes(self) -> Vec<u8> {
        let mut ranges = self.0.to_vec();
        ranges.dedup();
        ranges.into_iter().flat_map(members).collect()
    }

    /// Whether runs of these bytes are usually longer than one.
    pub fn makes_long_runs(&self) -> bool {
        self.contains(b' ') || self.bytes().len() >= FEWEST
    }
}

fn members((first, last): (u8, u8)) -> impl Iterator<Item = u8> {
    (0..=last.wrapping_sub(first)).map(move |step| first.wrapping_add(step))
}

/// Roughly how common a byte is in texts.
pub(super) fn frequency(byte: u8) -> usize {
    match byte {
        b' ' => 200,
        b'_' | b'\n' | b'\t' => 40,
        b'a'..=b'z' => 30,
        b'0'..=b'9' => 10,
        b'!'..=b'~' => 6,
        0x80.. => 1,
        _ => 0,
    }
}
