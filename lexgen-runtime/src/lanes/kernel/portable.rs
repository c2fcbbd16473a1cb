//! The kernel for any processor. It extracts by two bit masks for every 64 marks, and a loop over their bits.

use super::{Entries, Marks};
use crate::format::Mark;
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
        let below = |limit: Mark| mask(chunk, |mark| mark < limit.0) & counted;
        let (boundaries, mut kept) = (below(Mark::NONE), below(Mark::SKIP));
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

/// A bit for each value that passes a test.
#[inline(always)]
fn mask(chunk: &[u16; 64], test: impl Fn(u16) -> bool) -> u64 {
    let mut flags = [0_u8; 64];
    for (flag, &value) in flags.iter_mut().zip(chunk) {
        *flag = test(value) as u8;
    }
    gather_flags(&flags)
}
