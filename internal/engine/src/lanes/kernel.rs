//! The two steps around the lanes that vectors speed up: from bytes to columns, and from marks to entries.
//!
//! Both are written once, over the operations of `vector`.

use lexgen_format::Mark;

use crate::vector::{Baseline, Bytes16, Detected, Job, ROWS, Rows, Vectors};

/// A kernel may read and write this many places past those that count.
pub(super) const SLACK: usize = 64;

/// The most marks that one call extracts.
pub(super) const MAX_MARKS: usize = 3328;

/// The marks of one lane. For each byte, it has the mark of the match that ends before it.
pub(super) struct Marks<'a> {
    /// Has [`SLACK`] places more than `len`.
    pub strip: &'a [u16],
    pub len: usize,
    /// The offset of the first byte.
    pub start: u16,
    /// Input that will be needed soon. A kernel may fetch `len` bytes of it into the processor's cache.
    pub ahead: &'a [u8],
}

/// Where matches go.
pub(super) struct Entries<'a> {
    /// The marks, the starts and the ends, each with [`SLACK`] places to spare.
    pub columns: [&'a mut [u16]; 3],
    /// The offset of the last boundary, which is where the next match starts.
    pub boundary: &'a mut u16,
    pub scratch: &'a mut Scratch,
}

/// How many matches a lane has, with the plain skips and without them.
pub(super) struct Count {
    pub matches: usize,
    pub entries: usize,
}

/// The marks and the offsets of all boundaries, skips included.
pub(super) type Scratch = [Strip; 2];

/// A value for each byte of a lane, aligned so that no vector straddles two cache lines. Its size is
/// no multiple of 4 KiB, or the lanes would share cache sets.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Strip(pub [u16; Strip::LEN]);

impl Strip {
    pub const LEN: usize = MAX_MARKS + SLACK;
    pub const ZEROS: Self = Self([0; Self::LEN]);
}

/// Copies `from` through `table`, and says whether it is all ASCII.
#[inline]
pub(super) fn translate(detected: Detected, table: &[u8; 256], from: &[u8], to: &mut [u16]) -> bool {
    detected.run(Translate { table, from, to })
}

/// Writes the matches other than plain skips, and counts them. It filters twice: the boundaries out of all
/// marks, and then all but the skips out of those.
#[inline]
pub(super) fn extract(detected: Detected, marks: &Marks<'_>, entries: Entries<'_>) -> Count {
    let Entries { columns: [kinds, starts, ends], boundary, scratch: [Strip(found), Strip(offsets)] } =
        entries;
    offsets[0] = *boundary;
    let numbering = Some(Numbering { first: marks.start, to: &mut offsets[1..] });
    let (arrays, ahead) = ([Array { from: marks.strip, to: found }], marks.ahead);
    let rows = detected.run(Filter { limit: Mark::NONE, rows: marks.len, ahead, arrays, numbering });
    *boundary = offsets[rows];
    let arrays = [
        Array { from: found, to: kinds },
        Array { from: offsets, to: starts },
        Array { from: &offsets[1..], to: ends },
    ];
    Count {
        matches: rows,
        entries: detected.run(Filter { limit: Mark::SKIP, rows, ahead, arrays, numbering: None }),
    }
}

struct Translate<'a> {
    table: &'a [u8; 256],
    from: &'a [u8],
    to: &'a mut [u16],
}

impl Job for Translate<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vectors>(self, vectors: V) -> bool {
        let Self { table, from, to } = self;
        let Some(last) = from.len().checked_sub(V::WIDTH) else {
            to.iter_mut().zip(from).for_each(|(to, &byte)| *to = u16::from(table[usize::from(byte)]));
            return from.is_ascii();
        };
        let table = vectors.table(table);
        for (from, to) in from.chunks_exact(V::WIDTH).zip(to.chunks_exact_mut(V::WIDTH)) {
            vectors.translate(&table, from, to);
        }
        // This overlaps the one before.
        vectors.translate(&table, &from[last..], &mut to[last..]);
        // Unlike `is_ascii`, this gets the wide vectors.
        let words = from.as_chunks().0.iter().chain(from.last_chunk());
        words.fold(0, |bits, &word| bits | u64::from_ne_bytes(word)) & u64::from_ne_bytes([0x80; 8]) == 0
    }
}

/// Copies the values at each of the first `rows` places at which the first array is below `limit`, and counts those places.
struct Filter<'a, const ARRAYS: usize> {
    limit: Mark,
    rows: usize,
    ahead: &'a [u8],
    arrays: [Array<'a>; ARRAYS],
    numbering: Option<Numbering<'a>>,
}

/// Both slices have [`ROWS`] places more than there are rows.
struct Array<'a> {
    from: &'a [u16],
    to: &'a mut [u16],
}

/// Where the numbers of the rows that are kept go.
struct Numbering<'a> {
    first: u16,
    to: &'a mut [u16],
}

impl<const ARRAYS: usize> Job for Filter<'_, ARRAYS> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vectors>(self, vectors: V) -> usize {
        let Self { limit, rows, ahead, mut arrays, mut numbering } = self;
        let mut numbers = vectors.add(&COUNTING, numbering.as_ref().map_or(0, |numbering| numbering.first));
        let (mut first, mut kept) = (0, 0);
        while first < rows {
            vectors.prefetch(ahead, first);
            let counted = if rows - first >= ROWS { u32::MAX } else { (1 << (rows - first)) - 1 };
            let mask = vectors.below(rows_at(arrays[0].from, first), limit.0) & counted;
            let selection = vectors.select(mask);
            for array in &mut arrays {
                vectors.compress(&selection, rows_at(array.from, first), room_at(array.to, kept));
            }
            if let Some(numbering) = &mut numbering {
                vectors.compress(&selection, &numbers, room_at(numbering.to, kept));
                numbers = vectors.add(&numbers, ROWS as u16);
            }
            kept += mask.count_ones() as usize;
            first += ROWS;
        }
        kept
    }
}

const COUNTING: Rows = {
    let (mut numbers, mut row) = ([0; ROWS], 0);
    while row < ROWS {
        numbers[row] = row as u16;
        row += 1;
    }
    numbers
};

#[inline(always)]
fn rows_at(values: &[u16], at: usize) -> &Rows {
    values[at..].first_chunk().expect("buffers have slack")
}

#[inline(always)]
fn room_at(values: &mut [u16], at: usize) -> &mut Rows {
    values[at..].first_chunk_mut().expect("buffers have slack")
}

/// A bit for each value that passes a test, which should be simple enough for a compiler to vectorize.
#[inline(always)]
pub(super) fn mask(chunk: &[u16; 64], test: impl Fn(u16) -> bool) -> u64 {
    let mut flags = [0_u8; 64];
    for (flag, &value) in flags.iter_mut().zip(chunk) {
        *flag = if test(value) { 0xFF } else { 0 };
    }
    flags
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |bits, flags| bits << 16 | u64::from(Baseline::load(flags).bits()))
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use super::*;
    use crate::vector::Width;

    fn generator() -> impl FnMut() -> u16 {
        let mut seed = 0x9E37_79B9_u32;
        move || {
            seed ^= seed << 13;
            seed ^= seed >> 17;
            seed ^= seed << 5;
            (seed >> 8) as u16
        }
    }

    fn kernels() -> impl Iterator<Item = Detected> {
        [Width::Bits128, Width::Bits256, Width::Bits512].into_iter().filter_map(Detected::of)
    }

    /// Otherwise the tests below would pass with nothing to test.
    #[test]
    fn a_target_with_vectors_has_a_kernel_for_them() {
        let has_vectors = cfg!(any(
            target_feature = "ssse3",
            target_feature = "simd128",
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
        ));
        assert!(!has_vectors || kernels().next().is_some());
    }

    #[test]
    fn a_mask_has_a_bit_for_each_value_that_passes() {
        let mut random = generator();
        for _ in 0..200 {
            let (chunk, limit) = ([(); 64].map(|()| random()), random());
            let expected = (0..64).filter(|&at| chunk[at] < limit).fold(0, |bits, at| bits | 1 << at);
            assert_eq!(mask(&chunk, |value| value < limit), expected);
        }
    }

    #[test]
    fn every_kernel_extracts_what_a_plain_loop_does() {
        let mut random = generator();
        for len in (0..300).chain([MAX_MARKS - 1, MAX_MARKS]) {
            let (start, spread) = (random() / 2 + 9, [3, 4, 9, 200][len % 4]);
            let mut mark = || {
                *[Mark::SKIP.0 + random() % 2, Mark::STUCK.0, random() >> 1]
                    .get(usize::from(random() % spread))
                    .unwrap_or(&Mark::NONE.0)
            };
            let strip: Vec<u16> = (0..len + SLACK).map(|_| mark()).collect();
            let (mut expected, mut last) = (Vec::new(), start - 9);
            for (offset, &mark) in (start..).zip(&strip[..len]).filter(|&(_, &mark)| mark < Mark::NONE.0) {
                expected.extend((mark < Mark::SKIP.0).then_some([mark, last, offset]));
                last = offset;
            }
            for kernel in kernels() {
                let (mut columns, mut boundary) = ([(); 3].map(|()| vec![0; len + SLACK]), start - 9);
                let entries = Entries {
                    columns: columns.each_mut().map(|column| &mut column[..]),
                    boundary: &mut boundary,
                    scratch: &mut [Strip::ZEROS; 2],
                };
                let count =
                    extract(kernel, &Marks { strip: &strip, len, start, ahead: &[] }, entries).entries;
                let found =
                    Vec::from_iter((0..count).map(|index| columns.each_ref().map(|column| column[index])));
                assert_eq!((&found, boundary), (&expected, last), "{kernel:?} on {len} marks");
            }
        }
    }

    #[test]
    fn every_kernel_translates_each_byte() {
        let mut random = generator();
        let table = [(); 256].map(|()| random() as u8);
        for (len, kernel) in (0..200).flat_map(|len| kernels().map(move |kernel| (len, kernel))) {
            let top = [0x7F, 0xFF][len % 2];
            let (from, mut to) = (Vec::from_iter((0..len).map(|_| random() as u8 & top)), vec![0; len]);
            assert_eq!(translate(kernel, &table, &from, &mut to), from.is_ascii(), "{kernel:?}");
            let expected = from.iter().map(|&byte| table[usize::from(byte)]);
            assert_eq!(to, Vec::from_iter(expected.map(u16::from)), "{kernel:?}");
        }
    }
}
