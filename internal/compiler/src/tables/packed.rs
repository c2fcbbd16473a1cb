//! The whole DFA, small rather than fast.
//!
//! A state inside a UTF-8 sequence stores only the continuation classes. A state inside a keyword
//! stores only where it differs from the identifier's state. A row is a byte for each class, which
//! chooses among the state's few targets, and equal rows are stored once.

use lexgen_format::{Sections, StateId, StateRecord, Test};

use super::code_of;
use crate::automata::classes::ByteClasses;
use crate::automata::dfa::{Label, NO, Node, PROBE, YES};
use crate::automata::interner::Interner;
use crate::automata::{Dfa, DfaState};

/// The dead state takes the number 0.
pub(super) fn id(state: Option<DfaState>) -> StateId {
    state.map_or(StateId::DEAD, |state| StateId(state.0 + 1))
}

/// Returns the bytes that a state's number takes.
pub(super) fn write(dfa: &Dfa, classes: &ByteClasses, sections: &mut Sections<Vec<u8>>) -> u8 {
    let width = match dfa.nodes.len() {
        ..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    };
    let (mut states, mut choices, mut targets) =
        (StateRecord::DEAD.encode().to_vec(), Pool::new(1), Pool::new(width));
    for state in dfa.states() {
        let (mut record, mut row) = lay_out(dfa, classes, state);
        if dfa.label(state).is_fork() {
            record.base = targets.place(&row);
        } else {
            record.base = targets.place(&to_choices(&mut row));
            record.choices = choices.place(&row);
        }
        states.extend_from_slice(&record.encode());
    }
    (sections.states, sections.choices, sections.targets) = (states, choices.bytes, targets.bytes);
    sections.classes = classes.of.to_vec();
    width
}

/// Lists of numbers end to end, each stored once.
struct Pool {
    bytes: Vec<u8>,
    width: usize,
    lists: Interner,
    places: Vec<u32>,
}

impl Pool {
    fn new(width: u8) -> Self {
        Self { bytes: Vec::new(), width: width.into(), lists: Interner::default(), places: Vec::new() }
    }

    /// How many numbers come before the list.
    fn place(&mut self, list: &[u32]) -> u32 {
        let number = self.lists.intern(list) as usize;
        if number == self.places.len() {
            self.places.push((self.bytes.len() / self.width) as u32);
            list.iter().for_each(|it| self.bytes.extend_from_slice(&it.to_le_bytes()[..self.width]));
        }
        self.places[number]
    }
}

/// Returns the distinct targets of a row, and leaves their indices in it.
fn to_choices(row: &mut [u32]) -> Vec<u32> {
    let mut targets = Vec::new();
    for entry in row {
        let mut choice = 0;
        while choice < targets.len() && targets[choice] != *entry {
            choice += 1;
        }
        if choice == targets.len() {
            targets.push(*entry);
        }
        *entry = choice as u32;
    }
    targets
}

/// A state's record, but for its places in the pools, and its row of targets.
fn lay_out(dfa: &Dfa, classes: &ByteClasses, state: DfaState) -> (StateRecord, Vec<u32>) {
    let node = &dfa.nodes[state.index()];
    let mut record = StateRecord { code: code_of(node.label), ..StateRecord::DEAD };
    if node.label.is_fork() {
        record.first =
            if let Label::Look(look) = node.label { Test::Look(look) } else { Test::Probe }.encode();
        return (record, [YES, NO, PROBE].map(|symbol| id(dfa.next(state, symbol)).0).to_vec());
    }
    let row = dense_row(node, classes);
    let mut span = differing(&row, &vec![StateId::DEAD.0; row.len()]);
    // Only a state that mostly leads to itself serves as a fallback, so fallbacks never chain.
    if let Some(model) = commonest_target(node).filter(|&model| model != state)
        && commonest_target(&dfa.nodes[model.index()]) == Some(model)
        && !dfa.label(model).is_fork()
    {
        let difference = differing(&row, &dense_row(&dfa.nodes[model.index()], classes));
        if difference.len() < span.len() {
            (span, record.fallback) = (difference, id(Some(model)));
        }
    }
    if !span.is_empty() {
        (record.first, record.last) = (span.start as u8, (span.end - 1) as u8);
    }
    (record, row[span].to_vec())
}

fn dense_row(node: &Node, classes: &ByteClasses) -> Vec<u32> {
    let (mut row, samples, mut class) = (vec![StateId::DEAD.0; classes.len()], &classes.samples[..], 0);
    for edge in &node.edges {
        while class < samples.len() && samples[class] <= edge.last {
            if samples[class] >= edge.first {
                row[class] = edge.to.0 + 1;
            }
            class += 1;
        }
    }
    row
}

/// The target of the widest edge.
fn commonest_target(node: &Node) -> Option<DfaState> {
    node.edges
        .iter()
        .rev()
        .max_by_key(|edge| (edge.first.is_ascii(), edge.last - edge.first))
        .map(|edge| edge.to)
}

/// From the first place where two rows differ to the last.
fn differing(row: &[u32], other: &[u32]) -> std::ops::Range<usize> {
    let (mut start, mut end) = (0, row.len());
    while start < end && row[start] == other[start] {
        start += 1;
    }
    while start < end && row[end - 1] == other[end - 1] {
        end -= 1;
    }
    start..end
}
