//! The fused automaton that the fast paths run: where a token ends, an entry marks it and takes the
//! first step of the next, in the mode that the token leads to.

mod contexts;
mod guess;
mod rows;
mod runs;
mod steps;
mod units;

use lexgen_runtime::internal::{Code, Column, Entry, ForkRecord, Fused, Mark, ModeId, Row, Run, Sections};

use self::contexts::{Context, Contexts, reachable};
use self::rows::{Builder, BuiltRow, Cell, RowNumber, Rows};
use self::steps::Stepper;
use self::units::{Lead, Sort, Units};
use super::keywords::Extracted;
use super::{Marks, code_of};
use crate::automata::alphabet::Alphabet;
use crate::automata::classes::ByteClasses;
use crate::automata::dfa::Label;
use crate::automata::interner::Interner;
use crate::automata::{Dfa, DfaState};

/// What a [`Row`] can address.
const MAX_ENTRIES: usize = 2 << u16::BITS;

pub(super) struct Written {
    pub starts: Vec<Row>,
    pub stride: u16,
    pub shortfalls: Shortfalls,
}

/// The parts of a grammar that the lanes cannot run, by the codes of their rules.
#[derive(Debug, Default)]
pub struct Shortfalls {
    /// Those with a probe that the next character does not decide, and after which the lanes cannot go on.
    pub probing: Vec<Code>,
    /// Those with states that the table had no room for.
    pub left_out: Vec<Code>,
    /// Those with characters that it had no column for.
    pub rare: Vec<Code>,
    /// The modes that only the direct scanner runs.
    pub direct_modes: Vec<ModeId>,
}

/// About how large the rows of each of a DFA's first modes would be, if the table had room for all.
pub fn estimated_bytes(dfa: &Dfa) -> impl Iterator<Item = usize> {
    let row = (ByteClasses::of_dfa(dfa).len() + Column::FIXED) * size_of::<Entry>();
    dfa.starts
        .iter()
        .take(u32::BITS as usize)
        .map(move |&start| reachable(dfa, start, MAX_ENTRIES).len() * row)
}

pub(super) fn write(
    dfa: &Dfa,
    marks: &Marks,
    alphabet: Option<&Alphabet>,
    keywords: Option<&Extracted>,
    sections: &mut Sections<Vec<u8>>,
) -> Written {
    let stride = (marks.last_code().0 + 1).next_power_of_two();
    let mut modes = dfa.starts.len();
    // Marks have no room for so many modes. All must then share rows, whose marks name no mode.
    if modes > 1 && modes * usize::from(stride) > usize::from(Mark::ASK.0) {
        modes = 0;
    }
    if dfa.starts.is_empty() {
        return Written { starts: Vec::new(), stride, shortfalls: Shortfalls::default() };
    }
    let units = Units::new(dfa, alphabet, keywords.map_or(&[], |it| &it.folded));
    let width = (units.list.len() + Column::FIXED).next_multiple_of(2);
    let contexts = Contexts::new(dfa, marks, modes, width, MAX_ENTRIES / width);
    let built = Builder::build(
        &Stepper { dfa, units: &units, keywords },
        &contexts,
        marks,
        stride,
        MAX_ENTRIES / width,
    );
    let starts = lay_out(&built, &units, sections);
    let probing = built.unanswered.iter().copied().filter(|&fork| dfa.label(fork) == Label::Probe);
    let shortfalls = Shortfalls {
        probing: codes_from(dfa, probing.collect(), |label| label.is_fork()),
        left_out: codes_from(dfa, built.left_out, |_| true),
        rare: codes_from(dfa, built.after_rare, |_| true),
        direct_modes: (0..dfa.starts.len() as u16)
            .map(ModeId)
            .filter(|&it| contexts.home(it) == Context::SHARED)
            .collect(),
    };
    Written { starts, stride, shortfalls }
}

/// What is accepted on the way on from some states, through those whose labels pass a test.
fn codes_from(dfa: &Dfa, mut states: Vec<DfaState>, passes: impl Fn(Label) -> bool) -> Vec<Code> {
    let (mut seen, mut codes) = (vec![false; dfa.nodes.len()], Vec::new());
    while let Some(state) = states.pop() {
        let node = &dfa.nodes[state.index()];
        if !std::mem::replace(&mut seen[state.index()], true) {
            codes.extend(node.label.tag().map(|_| code_of(node.label)));
            states.extend(node.onward().filter(|_| passes(node.label)).map(|edge| edge.to));
        }
    }
    codes.sort_unstable();
    codes.dedup();
    codes
}

/// Stores the rows with equal columns merged, and returns where the modes start.
fn lay_out(built: &Rows, units: &Units, sections: &mut Sections<Vec<u8>>) -> Vec<Row> {
    let runs = number_runs(built, units, &mut sections.runs);
    let with_run = |own: usize, unit: usize| {
        let Cell { mark, next } = built.rows[own].cells[unit];
        let is_worthwhile = |run: &RunNumber| match units.list[unit].sort {
            // Most spaces stand alone, and one more step is quicker than a vector.
            Sort::Space => next.0 as usize == own,
            Sort::Wide => run.takes_wide,
            Sort::Other => true,
        };
        let run = runs[next.0 as usize].filter(|run| mark >= Mark::SKIP && is_worthwhile(run));
        Cell { mark: Mark(mark.0 + run.map_or(0, |run| run.number)), next }
    };
    let (mut distinct, mut kept, mut columns) = (Interner::default(), Vec::new(), Vec::new());
    for unit in 0..units.list.len() {
        let word = |Cell { mark, next }| u32::from(mark.0) << 16 | next.0;
        let number = distinct
            .intern(&Vec::from_iter((0..built.rows.len()).map(|own| word(with_run(own, unit)))))
            as usize;
        kept.extend((number == kept.len()).then_some(unit));
        columns.push((number + Column::FIXED) as u8);
    }
    sections.columns = Vec::from(units.of_byte.map(|lead| match lead {
        Lead::Unit(unit) => columns[unit],
        Lead::Tail => Column::TAIL.0,
        Lead::Wide => Column::WIDE.0,
    }));
    if units.of_byte.contains(&Lead::Wide) {
        sections.wide_columns = units.of_class.iter().map(|&unit| columns[unit]).collect();
    }
    let width = (kept.len() + Column::FIXED).next_multiple_of(2);
    let row_of = |number: RowNumber| Row((number.0 as usize * width / 2) as u16);
    let entry = |Cell { mark, next }| Entry::new(mark, row_of(next));
    for (own, row) in (0..).map(RowNumber).zip(&built.rows) {
        let fork = Row((sections.forks.len() / 8) as u16);
        if let Some(built) = &row.fork {
            let [probe, yes, no] = built.rows.map(row_of);
            sections.forks.extend(ForkRecord { test: built.test, probe, yes, no }.encode());
        }
        // A row that treats all characters beyond ASCII alike needs none of them looked up.
        let mut wide = units.of_class.iter().map(|&unit| with_run(own.0 as usize, unit));
        let wide = wide.next().filter(|&first| wide.all(|cell| cell == first));
        let fixed: [_; Column::FIXED] = [
            Entry::new(row.end.mark, row_of(row.end.next)),
            Entry::new(row.accepts, fork),
            Entry::new(
                Mark(
                    Mark::NONE.0
                        + runs[own.0 as usize].filter(|run| run.takes_wide).map_or(0, |run| run.number),
                ),
                row_of(own),
            ),
            wide.map_or(Entry::new(Mark::WIDE, row_of(own)), entry),
        ];
        let end = sections.entries.len() + width * size_of::<Entry>();
        for entry in fixed.into_iter().chain(kept.iter().map(|&unit| entry(with_run(own.0 as usize, unit)))) {
            sections.entries.extend_from_slice(&entry.0.to_le_bytes());
        }
        sections.entries.resize(end, 0);
    }
    sections.entries.resize(sections.entries.len() + Fused::PADDING * size_of::<Entry>(), 0);
    built.starts.iter().map(|&start| row_of(start)).collect()
}

#[derive(Clone, Copy)]
struct RunNumber {
    number: u16,
    /// Whether it passes characters beyond ASCII.
    takes_wide: bool,
}

/// Stores the distinct runs, and returns each row's.
fn number_runs(built: &Rows, units: &Units, stored: &mut Vec<u8>) -> Vec<Option<RunNumber>> {
    let mut known = Vec::new();
    let number = |(own, row): (RowNumber, &BuiltRow)| {
        let stay = Cell { mark: Mark::NONE, next: own };
        let ranges =
            row.cells.contains(&stay).then(|| runs::ranges(units, |unit| row.cells[unit] == stay))??;
        if !known.contains(&ranges) && known.len() < usize::from(Mark::MAX_RUN) {
            known.push(ranges);
            stored.extend(Run::encode(ranges).as_flattened());
        }
        known.iter().position(|&it| it == ranges).map(|index| RunNumber {
            number: index as u16 + 1,
            takes_wide: Run(&Run::encode(ranges)).contains(0x80),
        })
    };
    (0..).map(RowNumber).zip(&built.rows).map(number).collect()
}
