//! Comparing two DFAs, by a breadth-first search of their product.

use std::collections::HashSet;

use super::dfa::{Dfa, DfaState, sample};

struct Visit {
    states: [Option<DfaState>; 2],
    /// The earlier visit and the byte that led here.
    from: Option<(usize, u8)>,
}

impl Dfa {
    /// Whether the two give every word the same tag.
    pub fn is_equivalent(&self, other: &Self) -> bool {
        self.distinguishing_word(other).is_none()
    }

    /// A shortest word for which [`run`](Self::run) differs between the two, if there is one.
    pub fn distinguishing_word(&self, other: &Self) -> Option<Vec<u8>> {
        let dfas = [self, other];
        let mut visits = vec![Visit { states: dfas.map(Self::start), from: None }];
        let mut seen = HashSet::from([visits[0].states]);
        for index in 0.. {
            let states = visits.get(index)?.states;
            if states[0].and_then(|it| self.accept(it)) != states[1].and_then(|it| other.accept(it)) {
                let steps = std::iter::successors(visits[index].from, |&(earlier, _)| visits[earlier].from);
                let mut word: Vec<_> = steps.map(|(_, byte)| byte).collect();
                word.reverse();
                return Some(word);
            }
            let nodes = dfas.iter().zip(states).filter_map(|(dfa, state)| Some(&dfa.nodes[state?.index()]));
            let edges = nodes.flat_map(|node| &node.edges);
            let mut cuts: Vec<_> =
                edges.flat_map(|it| [u16::from(it.first), u16::from(it.last) + 1]).collect();
            cuts.sort_unstable();
            cuts.dedup();
            for bounds in cuts.windows(2) {
                let byte = sample(bounds[0] as u8, (bounds[1] - 1) as u8);
                let states = [0, 1].map(|side| dfas[side].next(states[side]?, byte));
                if seen.insert(states) {
                    visits.push(Visit { states, from: Some((index, byte)) });
                }
            }
        }
        None
    }
}
