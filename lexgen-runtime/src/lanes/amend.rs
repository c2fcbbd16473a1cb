//! Finishes the entries that the fused table alone cannot tell: those that end at a fork, and keywords.

use super::block::{Columns, columns_from, for_each_place};
use crate::format::{Code, Fused, Mark, ModeId};
use crate::scan::{Input, fork};

/// Amends the first `len` entries, whose offsets count from `base`, and says how many steps that took.
#[inline]
pub(super) fn amend(input: &Input<'_>, base: usize, columns: &mut Columns, len: usize) -> usize {
    let fused = input.fast.fused();
    let steps = if fused.has_forks() { answer_forks(input, base, columns, len) } else { 0 };
    if fused.tables.keywords().name != Code::NONE {
        find_keywords(fused, &input.bytes[base..], columns, len);
    }
    steps
}

/// At a fork the lanes have gone on as if the token ended. Where it does, the entry gets that token's mark.
#[inline(never)]
fn answer_forks(input: &Input<'_>, base: usize, columns: &mut Columns, len: usize) -> usize {
    let (fused, [marks, starts, ends]) = (input.fast.fused(), columns_from(columns, 0));
    // Forks at every byte must not make a fill many times as long.
    let (allowed, mut spent) = (usize::from(ends[len - 1]), 0);
    for_each_place(
        marks,
        len,
        |mark| Mark(mark).names_fork(),
        |index, mark| {
            let at = base + usize::from(ends[index]);
            if spent < allowed && starts[index] < ends[index] && at < input.bytes.len() {
                let (row, steps) = fork::answer(input, Mark(*mark), at);
                let found = row.map(|row| fused.read(row, &input.bytes[at..]).0.mark());
                *mark = found.filter(|found| found.is_match()).map_or(*mark, |found| found.0);
                spent += steps;
            }
        },
    );
    spent
}

/// Turns the names that are keywords into those.
#[inline(never)]
fn find_keywords(fused: Fused<'_>, text: &[u8], columns: &mut Columns, len: usize) {
    let (keywords, [marks, starts, ends]) = (fused.tables.keywords(), columns_from(columns, 0));
    let (first, shift) =
        (keywords.first_mode.0.wrapping_mul(fused.stride()), fused.stride().trailing_zeros());
    let is_name = |mark| (fused.code(Mark(mark)) == keywords.name) & Mark(mark).is_match() & (mark >= first);
    for_each_place(marks, len, is_name, |index, mark| {
        let mode = ModeId(mark.wrapping_shr(shift));
        *mark ^=
            keywords.name.0 ^ keywords.look_up_early(text, starts[index].into(), ends[index].into(), mode).0;
    });
}
