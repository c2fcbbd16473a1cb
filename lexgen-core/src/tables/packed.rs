//! The whole DFA, small rather than fast.
//!
//! A state inside a UTF-8 sequence stores only the continuation classes. A state inside a keyword
//! stores only where it differs from the identifier's state. Equal rows are stored once.

use lexgen_runtime::internal::{StateId, StateRecord};

use super::mark_of;
use crate::automata::classes::ByteClasses;
use crate::automata::dfa::{Label, NO, Node, PROBE, YES};
use crate::automata::interner::Interner;
use crate::automata::{Dfa, DfaState};

#[derive(Clone, Debug)]
pub(super) struct Packed {
    pub states: Vec<u8>,
    pub targets: Vec<u8>,
    pub width: u8,
}

/// The dead state takes the number 0.
pub(super) fn id(state: Option<DfaState>) -> StateId {
    state.map_or(StateId::DEAD, |state| StateId(state.0 + 1))
}

impl Packed {
    pub fn new(dfa: &Dfa, classes: &ByteClasses) -> Self {
        let width = match dfa.nodes.len() {
            ..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        let mut packed = Self { states: StateRecord::DEAD.encode().to_vec(), targets: Vec::new(), width };
        let (mut rows, mut bases) = (Interner::default(), Vec::new());
        for state in dfa.states() {
            let (mut record, targets) = lay_out(dfa, classes, state);
            let number = rows.intern(&targets) as usize;
            if number == bases.len() {
                bases.push((packed.targets.len() / usize::from(width)) as u32);
                for target in targets {
                    packed.targets.extend_from_slice(&target.to_le_bytes()[..usize::from(width)]);
                }
            }
            record.base = bases[number];
            packed.states.extend_from_slice(&record.encode());
        }
        packed
    }
}

/// A state's record, but for its base, and its targets.
fn lay_out(dfa: &Dfa, classes: &ByteClasses, state: DfaState) -> (StateRecord, Vec<u32>) {
    let node = &dfa.nodes[state.index()];
    let mut record = StateRecord { mark: mark_of(node.label), ..StateRecord::DEAD };
    if node.label.is_fork() {
        record.first = if let Label::Look(look) = node.label { look as u8 } else { StateRecord::PROBE };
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
