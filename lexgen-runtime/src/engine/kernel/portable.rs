//! Extraction for any processor: two bit masks for every 64 marks, and a loop over their bits.

use super::{Entries, Marks};
use crate::tables::Mark;

pub(super) fn extract(marks: &Marks<'_>, entries: Entries<'_>) -> usize {
    let Entries { columns: [kinds, starts, ends], boundary, .. } = entries;
    let (mut count, mut last) = (0, *boundary);
    for (number, chunk) in marks.tape.as_chunks::<64>().0[..marks.len.div_ceil(64)].iter().enumerate() {
        let counted = u64::MAX >> (64 * (number + 1)).saturating_sub(marks.len);
        let (boundaries, mut kept) = (below(chunk, Mark::NONE) & counted, below(chunk, Mark::SKIP) & counted);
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
    let mut flags = [0_u8; 64];
    for (flag, &mark) in flags.iter_mut().zip(chunk) {
        *flag = (mark < limit.0) as u8;
    }
    // The product gathers the low bits of eight bytes in its top byte.
    let gather = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, bytes| bits << 8 | gather(bytes))
}
