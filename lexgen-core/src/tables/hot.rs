//! The fused automaton that the fast paths run: where a token ends, an entry marks it and takes the
//! first step of the next.
//!
//! It covers the states that ASCII and short UTF-8 classes reach. Wherever it cannot be sure, it
//! marks [`Mark::STUCK`], and then any next row is correct; a good guess only makes it faster.

use std::collections::HashMap;

use lexgen_runtime::internal::{HotEntry, HotTable, Mark, Row, Stay, is_continuation};

use super::mark_of;
use crate::automata::classes::ByteClasses;
use crate::automata::foresight::{Behind, foresee, kind_of};
use crate::automata::interner::Interner;
use crate::automata::{Dfa, DfaState};

/// What a [`Row`] can address, less the one that means none.
const MAX_ENTRIES: usize = 2 * 0xFFFE;

/// The columns before those of the bytes: one for the end of input, and two for the [`Stay`].
const OWN_COLUMNS: usize = 3;

/// A class such as `[^"]` has 7 states inside its characters, and `\p{L}` has hundreds.
const SMALL_GROUP: usize = 32;

/// After a byte that starts no token: we are probably inside a string or a comment.
const LOST: u32 = 0;
/// After a first byte that this table cannot follow.
const UNSURE: u32 = 1;
/// The row of a mode's start state. Those of its other states follow.
const START: u32 = 2;

#[derive(Debug)]
pub(super) struct Hot {
    pub columns: [u8; 256],
    pub table: HotTable<'static>,
    pub starts: Vec<Row>,
}

impl Hot {
    pub fn new(dfa: &Dfa, classes: &ByteClasses, is_text: bool) -> Self {
        let has_forks = dfa.nodes.iter().any(|node| node.label.is_fork());
        let classes = ByteClasses::by_key(|byte| {
            (classes.class(byte), has_forks.then(|| kind_of(byte)), is_text && is_continuation(byte))
        });
        let behind = Behind::of_states(dfa);
        let candidates: Vec<_> = dfa.starts.iter().map(|&start| candidates(dfa, start, is_text)).collect();
        let build = |width: usize| {
            let shares = shares(&candidates, MAX_ENTRIES / width.next_multiple_of(2));
            let modes = shares.map(|states| Mode::new(dfa, &behind, is_text, states).rows(&classes));
            Self::merge(&modes.collect::<Vec<_>>(), &classes)
        };
        // Most non-ASCII classes matter only to states that are left out, so hope for a narrow table.
        let ascii = classes.samples.iter().filter(|byte| byte.is_ascii()).count();
        let hot =
            build(classes.len().min(ascii + 16) + OWN_COLUMNS).or_else(|| build(classes.len() + OWN_COLUMNS));
        hot.unwrap_or(Self { columns: [0; 256], table: HotTable::new(&[]), starts: Vec::new() })
    }

    /// Puts the modes in one table with equal columns merged, if that fits.
    fn merge(modes: &[Vec<Vec<Cell>>], classes: &ByteClasses) -> Option<Self> {
        let rows: Vec<_> = modes.iter().flatten().collect();
        let (mut distinct, mut kept, mut merged) = (Interner::default(), vec![0; OWN_COLUMNS], Vec::new());
        for column in 1..=classes.len() {
            let number = distinct.intern(&rows.iter().map(|row| row[column].0).collect::<Vec<_>>()) as usize
                + OWN_COLUMNS;
            kept.extend((number == kept.len()).then_some(column));
            merged.push(u8::try_from(number).ok()?);
        }
        kept.resize(kept.len().next_multiple_of(2), 0);
        if rows.len() * kept.len() > MAX_ENTRIES {
            return None;
        }
        let (mut entries, mut starts, mut first) = (Vec::new(), Vec::new(), 0);
        for mode in modes {
            let row_of = |number: u32| Row(((first + number as usize) * kept.len() / 2) as u16);
            starts.push(if mode.is_empty() { Row::NONE } else { row_of(START) });
            for (number, row) in (0..).zip(mode) {
                for &column in &kept {
                    let entry = HotEntry { next: row_of(row[column].next()), mark: row[column].mark() };
                    entries.extend_from_slice(&entry.encode());
                }
                let stay = widest_stay(row, Cell::new(Mark::NONE, number), classes);
                let second = entries.len() - 4 * (kept.len() - 1);
                let halves = stay.encode().map(|mark| HotEntry { next: Row(0), mark }.encode());
                entries[second..second + 8].copy_from_slice(halves.as_flattened());
            }
            first += mode.len();
        }
        entries.resize(entries.len() + 4 * HotTable::PADDING, 0);
        Some(Self {
            columns: classes.of.map(|class| merged[usize::from(class)]),
            table: HotTable::owned(entries),
            starts,
        })
    }
}

/// The most bytes with the cell `same` that a [`Stay`] can describe, if they are enough to make long runs.
fn widest_stay(row: &[Cell], same: Cell, classes: &ByteClasses) -> Stay {
    const WORTHWHILE: u8 = 80;
    if row.iter().filter(|cell| cell.0 == same.0).count() < 2 {
        return Stay::NEVER;
    }
    let leavers = (0..=u8::MAX).filter(|&byte| row[1 + classes.class(byte)].0 != same.0).map(i16::from);
    let walls: Vec<_> = [-1].into_iter().chain(leavers).chain([256; 3]).collect();
    let stays = walls.windows(4).filter(|it| it[0] < 255).map(|it| {
        // A hole that is not needed goes on the lower wall, or on any byte: leaving early is harmless.
        let holes = [it[1], it[2]].map(|hole| if hole < 256 { hole } else { it[0].max(0) } as u8);
        Stay { first: (it[0] + 1) as u8, last: (it[3] - 1) as u8, holes }
    });
    let widest = stays.max_by_key(|stay| stay.last.min(0x7F).saturating_sub(stay.first));
    widest.filter(|stay| stay.last - stay.first >= WORTHWHILE).unwrap_or(Stay::NEVER)
}

/// The states of a mode that deserve a row, nearest to its start first.
fn candidates(dfa: &Dfa, start: Option<DfaState>, is_text: bool) -> Vec<DfaState> {
    let (mut order, mut seen) = (Vec::from_iter(start), vec![false; dfa.nodes.len()]);
    let mut forks_seen = seen.clone();
    start.inspect(|start| seen[start.index()] = true);
    let mut next = 0;
    while next < order.len().min(MAX_ENTRIES / 2) {
        // Forks are decided within a row, so their branches need none.
        let mut readers = vec![order[next]];
        while let Some(state) = readers.pop() {
            let node = &dfa.nodes[state.index()];
            if node.label.is_fork() {
                let branches = node.onward().map(|edge| edge.to);
                readers.extend(branches.filter(|it| !std::mem::replace(&mut forks_seen[it.index()], true)));
                continue;
            }
            let follows_all = !is_text || is_small_group(dfa, state);
            for edge in &node.edges {
                if (follows_all || edge.first < 0x80) && !std::mem::replace(&mut seen[edge.to.index()], true)
                {
                    order.push(edge.to);
                }
            }
        }
        next += 1;
    }
    order
}

/// Whether few states lie inside the characters that begin or go on at `state`.
fn is_small_group(dfa: &Dfa, state: DfaState) -> bool {
    let (mut group, mut next) = (vec![state], 0);
    while let Some(&member) = group.get(next) {
        let edges = dfa.nodes[member.index()].edges.iter().rev().take_while(|edge| edge.first >= 0x80);
        for edge in edges.filter(|edge| member == state || is_continuation(edge.first)) {
            if group.len() > SMALL_GROUP {
                return false;
            }
            if !group.contains(&edge.to) {
                group.push(edge.to);
            }
        }
        next += 1;
    }
    true
}

/// Divides the rows among the modes: what a small mode leaves goes to the larger ones.
fn shares(candidates: &[Vec<DfaState>], mut rows: usize) -> impl Iterator<Item = &[DfaState]> {
    let mut by_size: Vec<_> = (0..candidates.len()).collect();
    by_size.sort_by_key(|&mode| candidates[mode].len());
    let mut shares = vec![0; candidates.len()];
    for (served, &mode) in by_size.iter().enumerate() {
        let share = (rows / (candidates.len() - served)).saturating_sub(START as usize);
        shares[mode] = share.min(candidates[mode].len());
        rows -= if shares[mode] > 0 { shares[mode] + START as usize } else { 0 };
    }
    candidates.iter().zip(shares).map(|(states, share)| &states[..share])
}

/// An entry whose row is still a number within its mode.
#[derive(Clone, Copy)]
struct Cell(u32);

impl Cell {
    fn new(mark: Mark, next: u32) -> Self {
        Self((mark.0 as u32) << 16 | next)
    }

    fn mark(self) -> Mark {
        Mark((self.0 >> 16) as u16)
    }

    fn next(self) -> u32 {
        self.0 & 0xFFFF
    }
}

/// What a byte does to the token under way.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    To(DfaState),
    Ends(Mark),
}

struct Mode<'d> {
    dfa: &'d Dfa,
    behind: &'d [Behind],
    is_text: bool,
    states: &'d [DfaState],
    rows: HashMap<DfaState, u32>,
}

impl<'d> Mode<'d> {
    fn new(dfa: &'d Dfa, behind: &'d [Behind], is_text: bool, states: &'d [DfaState]) -> Self {
        Self { dfa, behind, is_text, states, rows: states.iter().copied().zip(START..).collect() }
    }

    /// Each row has the end of input first, and then the classes.
    fn rows(&self, classes: &ByteClasses) -> Vec<Vec<Cell>> {
        let Some(&start) = self.states.first() else { return Vec::new() };
        let restarts =
            |behind| Vec::from_iter(classes.samples.iter().map(|&byte| self.restart(behind, byte)));
        let (anywhere, guess) = (restarts(Behind::ANYTHING), self.likeliest_loop());
        let stuck = |next: &dyn Fn(u8, u32) -> u32| {
            let nexts = classes.samples.iter().zip(&anywhere).map(|(&byte, &restart)| next(byte, restart));
            [LOST].into_iter().chain(nexts).map(|next| Cell::new(Mark::STUCK, next)).collect()
        };
        let inside = |byte| self.rows.get(&self.dfa.next(guess?, byte)?).copied();
        let mut rows = vec![
            stuck(&|byte, restart| inside(byte).unwrap_or(restart)),
            stuck(&|_, restart| if restart == LOST { UNSURE } else { restart }),
        ];
        for &state in self.states {
            let looks_back = self.dfa.label(start).is_fork();
            let here = looks_back.then(|| restarts(self.behind[state.index()]));
            rows.push(self.row(state, classes, here.as_ref().unwrap_or(&anywhere)));
        }
        rows
    }

    fn row(&self, state: DfaState, classes: &ByteClasses, restarts: &[u32]) -> Vec<Cell> {
        let (own, behind, node) =
            (self.rows[&state], self.behind[state.index()], &self.dfa.nodes[state.index()]);
        let at_end = match self.step(state, behind, None) {
            Some(Step::Ends(mark)) => mark,
            _ => Mark::STUCK,
        };
        let (mut row, mut edges, mut last) = (vec![Cell::new(at_end, own)], &node.edges[..], None);
        for (&byte, &restart) in classes.samples.iter().zip(restarts) {
            let step = if node.label.is_fork() {
                self.step(state, behind, Some(byte))
            } else {
                // Samples and edges are both in order, which saves a search in the common case.
                while edges.first().is_some_and(|edge| edge.last < byte) {
                    edges = &edges[1..];
                }
                Some(
                    edges
                        .first()
                        .filter(|edge| edge.first <= byte)
                        .map_or(Step::Ends(at_end), |it| Step::To(it.to)),
                )
            };
            row.push(match step {
                Some(Step::To(to)) => {
                    let known = last.filter(|&(state, _)| state == to);
                    let (_, next) = *last.insert(known.unwrap_or_else(|| (to, self.rows.get(&to).copied())));
                    next.map_or(Cell::new(Mark::STUCK, own), |next| Cell::new(Mark::NONE, next))
                }
                // No token of a text ends here. We are passing a character that was too rare to follow.
                _ if self.is_text && is_continuation(byte) => Cell::new(Mark::NONE, own),
                Some(Step::Ends(mark)) => Cell::new(mark, restart),
                None => Cell::new(Mark::STUCK, restart),
            });
        }
        row
    }

    /// `None` if it takes more than these two bytes to tell.
    fn step(&self, state: DfaState, behind: Behind, next: Option<u8>) -> Option<Step> {
        foresee(self.dfa, Some(state), (behind, next), |state| {
            let onward = state.zip(next).and_then(|(state, byte)| self.dfa.next(state, byte));
            let mark = state.map(|state| mark_of(self.dfa.label(state))).filter(|&mark| mark != Mark::NONE);
            Some(onward.map_or(Step::Ends(mark.unwrap_or(Mark::STUCK)), Step::To))
        })
    }

    /// The row after the first byte of a token.
    fn restart(&self, behind: Behind, byte: u8) -> u32 {
        match self.step(self.states[0], behind, Some(byte)) {
            Some(Step::To(to)) => self.rows.get(&to).copied().unwrap_or(UNSURE),
            Some(Step::Ends(_)) => LOST,
            None => UNSURE,
        }
    }

    /// The state that most bytes leave as it is, among those that end with the line: a wrong guess then costs little.
    fn likeliest_loop(&self) -> Option<DfaState> {
        let width = |state: DfaState| -> usize {
            let loops = self.dfa.nodes[state.index()].edges.iter().filter(|edge| edge.to == state);
            loops.map(|edge| usize::from(edge.last - edge.first) + 1).sum()
        };
        let ends_with_line = |&state: &DfaState| {
            !self.dfa.label(state).is_fork() && self.dfa.next(state, b'\n') != Some(state)
        };
        self.states
            .iter()
            .copied()
            .filter(ends_with_line)
            .max_by_key(|&state| width(state))
            .filter(|&it| width(it) > 0)
    }
}
