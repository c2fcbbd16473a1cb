//! The bytes that lead from a row to itself, as ranges that vectors can pass.

use std::cmp::Reverse;

use super::units::{Lead, Units};

/// Fewer bytes make no long runs, unless a space is among them.
const FEWEST: usize = 8;

/// The four most useful ranges, given which units stay. Leaving a run early is harmless.
pub(super) fn ranges(units: &Units, stays: impl Fn(usize) -> bool) -> Option<[(u8, u8); 4]> {
    // A run must not end inside a character, so it takes all of them or none.
    let takes_wide = !units.of_class.is_empty() && units.of_class.iter().all(|&unit| stays(unit));
    let is_in = |byte: u8| match units.of_byte[usize::from(byte)] {
        Lead::Unit(unit) if byte.is_ascii() || units.of_class.is_empty() => stays(unit),
        _ => takes_wide,
    };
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
    let members =
        |(first, last): (u8, u8)| (0..=last.wrapping_sub(first)).map(move |step| first.wrapping_add(step));
    ranges.sort_by_cached_key(|&range| Reverse(members(range).map(frequency).sum::<usize>()));
    ranges.truncate(4);
    let bytes = || ranges.iter().flat_map(|&range| members(range));
    let is_worthwhile = bytes().count() >= FEWEST || bytes().any(|byte| byte == b' ');
    is_worthwhile.then(|| std::array::from_fn(|index| ranges[index.min(ranges.len() - 1)]))
}

/// Roughly how common a byte is in texts.
fn frequency(byte: u8) -> usize {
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
