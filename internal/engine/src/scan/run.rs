//! Passes over a run of bytes, sixteen at a time.

use lexgen_format::Run;

use crate::vector::{Baseline, Bytes16, HAS_VECTORS};

const WIDTH: usize = 16;

/// Where the run that goes on at `at` ends, if one vector shows that.
///
/// Near the end it reads the last vector of the text. A branch for that would be mispredicted on every short input.
#[inline(always)]
pub(super) fn near_end(run: Run<'_>, text: &[u8], at: usize) -> Option<usize> {
    let from = at.min(text.len().checked_sub(WIDTH).filter(|_| HAS_VECTORS)?);
    let outside = outside::<Baseline>(run, text[from..].first_chunk()?);
    let outside = outside.wrapping_shr((at - from) as u32 * Baseline::BITS);
    (outside != 0).then(|| at + first_flagged::<Baseline>(outside))
}

/// Where the run that goes on at `at` ends. Without vectors, or in a text shorter than one, `is_in` tests each byte.
#[inline(always)]
pub(crate) fn end(run: Run<'_>, text: &[u8], at: usize, is_in: impl Fn(u8) -> bool) -> usize {
    let mut end = at;
    if let Some(last) = text.last_chunk().filter(|_| HAS_VECTORS) {
        end = end_with::<Baseline>(run, text, last, at);
    } else {
        while end < text.len() && is_in(text[end]) {
            end += 1;
        }
    }
    super::count_walk(end - at);
    end
}

#[inline(always)]
fn end_with<V: Bytes16>(run: Run<'_>, text: &[u8], last: &[u8; WIDTH], mut at: usize) -> usize {
    while let Some(chunk) = text.get(at..at.wrapping_add(WIDTH)).and_then(<[u8]>::first_chunk) {
        let outside = outside::<V>(run, chunk);
        if outside != 0 {
            return at + first_flagged::<V>(outside);
        }
        at += WIDTH;
    }
    // At least one of the last bytes is passed, which makes room for a flag after them.
    let passed = (at + WIDTH - text.len()) as u32;
    let flags = outside::<V>(run, last) >> V::BITS | 1 << (15 * V::BITS);
    at + first_flagged::<V>(flags.wrapping_shr((passed - 1) * V::BITS))
}

#[inline(always)]
fn first_flagged<V: Bytes16>(flags: u64) -> usize {
    (flags.trailing_zeros() / V::BITS) as usize
}

/// Flags the bytes that are in none of the ranges.
#[inline(always)]
fn outside<V: Bytes16>(Run(ranges): Run<'_>, chunk: &[u8; WIDTH]) -> u64 {
    let bytes = V::load(chunk);
    let of = |at: usize| bytes.add(V::load(&ranges[at])).greater(V::load(&ranges[at + 1]));
    of(0).and(of(2)).and(of(4).and(of(6))).flags()
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn vectors_and_their_portable_twin_stop_at_the_first_byte_outside() {
        let names = [(b'a', b'z'), (b'0', b'9'), (b'_', b'_'), (0x7F, 0x81)];
        for ranges in [names, [(0xF0, 0x02); 4], [(b'"' + 1, b'"' - 1); 4]] {
            let stored = Run::encode(ranges);
            let is_in = |&byte: &u8| {
                ranges.iter().any(|&(first, last)| byte.wrapping_sub(first) <= last.wrapping_sub(first))
            };
            let inside = Vec::from_iter((0..=255).filter(is_in));
            for (byte, len) in (0..=255).flat_map(|byte| [16, 17, 31, 32, 47].map(|len| (byte, len))) {
                let mut text = Vec::from_iter(inside.iter().copied().cycle().skip(byte.into()).take(len));
                text[usize::from(byte) % len] = byte;
                text[usize::from(byte) * 7 % len] = if byte % 2 == 0 { b'"' } else { byte };
                for at in 0..=len {
                    let expected = at + text[at..].iter().copied().take_while(is_in).count();
                    let ends = [end_with::<Baseline>, end_with::<[u8; 16]>]
                        .map(|end| end(Run(&stored), &text, text.last_chunk().unwrap(), at));
                    assert_eq!(ends, [expected; 2], "{ranges:?} from {at} in {text:?}");
                }
            }
        }
    }
}
