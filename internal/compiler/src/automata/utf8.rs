//! Builds the smallest automaton that reads the UTF-8 bytes of one character of a class.
//!
//! It is built once as a template, which Thompson's construction copies for each use of the class.

use std::collections::HashMap;

use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::Edge;

/// An edge to the inner node with this number. `None` means that the character is complete.
pub(super) type Step = Edge<Option<u32>>;

/// A trie of the byte sequences in which equal subtrees are merged, so that both prefixes and suffixes are
/// shared.
#[derive(Default)]
pub(super) struct Template {
    pub root: Vec<Step>,
    pub inner: Vec<Vec<Step>>,
}

impl Template {
    pub fn new(class: &ClassUnicode) -> Self {
        let sequences: Vec<_> =
            class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end())).collect();
        let mut template = Self::default();
        template.root = template.steps(&sequences, 0, &mut HashMap::new());
        template
    }

    /// The edges for byte `depth` of sequences that agree before it. The recursion is four deep at most.
    fn steps(
        &mut self,
        sequences: &[Utf8Sequence],
        depth: usize,
        known: &mut HashMap<Vec<Step>, u32>,
    ) -> Vec<Step> {
        let mut steps = Vec::<Step>::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let range = group[0].as_slice()[depth];
            let to = (depth + 1 < group[0].len()).then(|| {
                let rest = self.steps(group, depth + 1, known);
                *known.entry(rest).or_insert_with_key(|rest| {
                    self.inner.push(rest.clone());
                    self.inner.len() as u32 - 1
                })
            });
            match steps.last_mut() {
                Some(last) if last.to == to && last.last + 1 == range.start => last.last = range.end,
                _ => steps.push(Edge { first: range.start, last: range.end, to }),
            }
        }
        steps
    }
}
