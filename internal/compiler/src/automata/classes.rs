//! Byte classes: the bytes that an automaton never tells apart share one column of its table.
//!
//! Every byte is in exactly one class.

use super::interner::Interner;
use super::{Dfa, Edge};

/// Classes are numbered in the order of their first bytes.
#[derive(Clone, Debug)]
pub struct ByteClasses {
    pub of: [u8; 256],
    /// The first byte of each class.
    pub samples: Vec<u8>,
}

impl ByteClasses {
    /// Bytes with equal keys share a class.
    pub fn by_key<K: PartialEq>(key: impl Fn(u8) -> K) -> Self {
        let (mut classes, mut keys) = (Self { of: [0; 256], samples: Vec::new() }, Vec::new());
        for byte in 0..=u8::MAX {
            let key = key(byte);
            let class = keys.iter().rposition(|known| *known == key).unwrap_or(keys.len());
            if class == keys.len() {
                keys.push(key);
                classes.samples.push(byte);
            }
            classes.of[usize::from(byte)] = class as u8;
        }
        classes
    }

    /// The classes that are the longest ranges of bytes which no edge divides.
    pub fn ranges<'e, S: 'e>(edges: impl Iterator<Item = &'e Edge<S>>) -> Self {
        let mut is_cut = [false; 257];
        for edge in edges {
            (is_cut[edge.first as usize], is_cut[edge.last as usize + 1]) = (true, true);
        }
        Self::by_key(|byte| is_cut[..=usize::from(byte)].iter().rposition(|&it| it).unwrap_or(0))
    }

    /// The fewest classes for a DFA.
    pub fn of_dfa(dfa: &Dfa) -> Self {
        let readers = || (0..).zip(&dfa.nodes).filter(|(_, node)| !node.label.is_fork());
        let ranges = Self::ranges(readers().flat_map(|(_, node)| &node.edges));
        let mut columns = vec![Vec::new(); ranges.len()];
        for (state, node) in readers() {
            for edge in &node.edges {
                for column in &mut columns[ranges.class(edge.first)..=ranges.class(edge.last)] {
                    column.push(state);
                    column.push(edge.to.0);
                }
            }
        }
        let mut distinct = Interner::default();
        let numbers: Vec<_> = columns.iter().map(|column| distinct.intern(column)).collect();
        Self::by_key(|byte| numbers[ranges.class(byte)])
    }

    #[expect(clippy::len_without_is_empty, reason = "there is always a class")]
    pub fn len(&self) -> usize {
        self.samples.len()
    }

    pub fn class(&self, byte: u8) -> usize {
        self.of[byte as usize] as usize
    }
}
