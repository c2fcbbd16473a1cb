//! The kernel for every processor with vectors.

use super::{Entries, Marks, Strip, portable};
use crate::format::Mark;
use crate::vector::{Detected, Job, ROWS, Rows, Vectors};

#[inline]
pub(super) fn translate(detected: Detected, table: &[u8; 256], from: &[u8], to: &mut [u16]) -> bool {
    detected.run(Translate { table, from, to })
}

/// Filters twice: the boundaries out of the tape, then all but skips out of those.
#[inline]
pub(super) fn extract(detected: Detected, marks: &Marks<'_>, entries: Entries<'_>) -> usize {
    let Entries { columns: [kinds, starts, ends], boundary, scratch: [Strip(found), Strip(offsets)] } =
        entries;
    offsets[0] = *boundary;
    let numbering = Some(Numbering { first: marks.start, to: &mut offsets[1..] });
    let (columns, ahead) = ([Column { from: marks.tape, to: found }], marks.ahead);
    let rows = detected.run(Filter { limit: Mark::NONE, rows: marks.len, ahead, columns, numbering });
    *boundary = offsets[rows];
    let columns = [
        Column { from: found, to: kinds },
        Column { from: offsets, to: starts },
        Column { from: &offsets[1..], to: ends },
    ];
    detected.run(Filter { limit: Mark::SKIP, rows, ahead, columns, numbering: None })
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
            return portable::translate(table, from, to);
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

/// Copies those of the first `rows` rows whose first value is below `limit`, and counts them.
struct Filter<'a, const COLUMNS: usize> {
    limit: Mark,
    rows: usize,
    ahead: &'a [u8],
    columns: [Column<'a>; COLUMNS],
    numbering: Option<Numbering<'a>>,
}

/// Both slices have [`ROWS`] places more than there are rows.
struct Column<'a> {
    from: &'a [u16],
    to: &'a mut [u16],
}

/// Where the numbers of the rows that are kept go.
struct Numbering<'a> {
    first: u16,
    to: &'a mut [u16],
}

impl<const COLUMNS: usize> Job for Filter<'_, COLUMNS> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vectors>(self, vectors: V) -> usize {
        let Self { limit, rows, ahead, mut columns, mut numbering } = self;
        let mut numbers = vectors.add(&COUNTING, numbering.as_ref().map_or(0, |numbering| numbering.first));
        let (mut first, mut kept) = (0, 0);
        while first < rows {
            vectors.prefetch(ahead, first);
            let counted = if rows - first >= ROWS { u32::MAX } else { (1 << (rows - first)) - 1 };
            let mask = vectors.below(rows_at(columns[0].from, first), limit.0) & counted;
            let selection = vectors.select(mask);
            for column in &mut columns {
                vectors.compress(&selection, rows_at(column.from, first), room_at(column.to, kept));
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
