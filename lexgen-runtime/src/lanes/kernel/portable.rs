//! The kernel for any processor. It extracts by two bit masks for every 64 marks, and a loop over their bits.

use super::{Entries, Marks};
use crate::format::Mark;
use crate::vector::HAS_VECTORS;
use crate::vector::portable::gather_flags;

#[inline(never)]
pub(super) fn translate(table: &[u8; 256], from: &[u8], to: &mut [u16]) -> bool {
    to.iter_mut().zip(from).for_each(|(to, &byte)| *to = u16::from(table[usize::from(byte)]));
    from.is_ascii()
}

pub(super) fn extract(marks: &Marks<'_>, entries: Entries<'_>) -> usize {
    let Entries { columns: [kinds, starts, ends], boundary, .. } = entries;
    let (mut count, mut last) = (0, *boundary);
    for (number, chunk) in marks.tape.as_chunks::<64>().0[..marks.len.div_ceil(64)].iter().enumerate() {
        let counted = u64::MAX >> (64 * (number + 1)).saturating_sub(marks.len);
        let counted_below = |limit: Mark| below(chunk, limit) & counted;
        let (boundaries, mut kept) = (counted_below(Mark::NONE), counted_below(Mark::SKIP));
        let base = marks.start + 64 * number as u16;
        let latest = move |bits: u64| {
            core::hint::select_unpredictable(bits == 0, last, base + (bits | 1).ilog2() as u16)
        };
        let (kinds, starts, ends) =
            (&mut kinds[count..][..64], &mut starts[count..][..64], &mut ends[count..][..64]);
        let mut index = 0;
        while kept != 0 && index < 64 {
            let at = kept.trailing_zeros() as usize;
            (kinds[index], ends[index]) = (chunk[at], base + at as u16);
            starts[index] = latest(boundaries & ((1 << at) - 1));
            (kept, index) = (kept & (kept - 1), index + 1);
        }
        (count, last) = (count + index, latest(boundaries));
    }
    *boundary = last;
    count
}

/// A bit for each mark below `limit`.
#[inline(always)]
fn below(chunk: &[u16; 64], limit: Mark) -> u64 {
    if !HAS_VECTORS {
        return !chunk.as_chunks().0.iter().rev().fold(0, |bits, four| bits << 4 | at_least(four, limit));
    }
    let mut flags = [0_u8; 64];
    for (flag, &value) in flags.iter_mut().zip(chunk) {
        *flag = (value < limit.0) as u8;
    }
    gather_flags(&flags)
}

/// A bit for each mark from `limit` on, all in one word. A mark has 15 bits, so the top one is free to borrow from.
#[inline(always)]
fn at_least(four: &[u16; 4], limit: Mark) -> u64 {
    const ONES: u64 = 0x0001_0001_0001_0001;
    let word = four.iter().rev().fold(0, |word, &mark| word << 16 | u64::from(mark));
    let tops = (((word | ONES << 15) - ONES * u64::from(limit.0)) | word) & ONES << 15;
    // The product gathers them in its top four bits.
    tops.wrapping_mul(1 << 45 | 1 << 30 | 1 << 15 | 1) >> 60
}
