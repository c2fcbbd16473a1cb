//! Hopcroft's algorithm for minimizing a DFA, with all bytes of a splitter handled at once.
//!
//! Only states with the same label merge. The result has no dead or unreachable states, and is numbered breadth
//! first.

use std::collections::BTreeMap;

use super::Edge;
use super::dfa::{Dfa, DfaState, Label, Node};

impl Dfa {
    /// The smallest DFA that gives every word the same tag.
    ///
    /// ```
    /// use lexgen_core::automata::Nfa;
    ///
    /// let dfa = Nfa::from_regex("a*|aa*")?.determinize()?;
    /// assert!(dfa.states().len() > 1);
    /// assert_eq!(dfa.minimize().states().len(), 1);
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    #[must_use]
    pub fn minimize(&self) -> Self {
        minimize(self).dfa
    }
}

pub struct Minimized {
    pub dfa: Dfa,
    /// What each old state became: `None` if nothing can be accepted from it.
    pub merged_into: Vec<Option<DfaState>>,
}

pub fn minimize(dfa: &Dfa) -> Minimized {
    let incoming = incoming_edges(dfa);
    let mut partition = Partition::by_label(dfa, &live_states(dfa, &incoming));
    refine_partition(&mut partition, &incoming);
    quotient(dfa, &partition)
}

/// For each state, the edges into it, reversed.
fn incoming_edges(dfa: &Dfa) -> Vec<Vec<Edge<DfaState>>> {
    let mut incoming = vec![Vec::new(); dfa.nodes.len()];
    for (from, node) in dfa.states().zip(&dfa.nodes) {
        for edge in &node.edges {
            incoming[edge.to.index()].push(Edge { to: from, ..*edge });
        }
    }
    incoming
}

/// The states from which something is accepted. All others are the dead state.
fn live_states(dfa: &Dfa, incoming: &[Vec<Edge<DfaState>>]) -> Vec<bool> {
    let mut live: Vec<_> =
        dfa.nodes.iter().map(|it| matches!(it.label, Label::Accept(_) | Label::Found)).collect();
    let mut worklist: Vec<_> = dfa.states().filter(|state| live[state.index()]).collect();
    while let Some(state) = worklist.pop() {
        for edge in &incoming[state.index()] {
            let is_probe = edge.first == super::dfa::PROBE && dfa.label(edge.to) == Label::Probe;
            if !live[edge.to.index()] && !is_probe {
                live[edge.to.index()] = true;
                worklist.push(edge.to);
            }
        }
    }
    live
}

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Bytes(u128, u128);

impl Bytes {
    fn add(&mut self, first: u8, last: u8) {
        let below = |end: u32| if end >= 128 { u128::MAX } else { (1 << end) - 1 };
        let (start, end) = (first as u32, last as u32 + 1);
        self.0 |= below(end) & !below(start);
        self.1 |= below(end.saturating_sub(128)) & !below(start.saturating_sub(128));
    }
}

/// Splits blocks until the states of each agree on which bytes lead into each block.
fn refine_partition(partition: &mut Partition, incoming: &[Vec<Edge<DfaState>>]) {
    // With the dead state left out, no block is implied by the others, so all start on the worklist.
    let mut worklist: Vec<_> = (0..partition.blocks.len()).collect();
    let mut bytes_into = vec![Bytes::default(); incoming.len()];
    let mut touched = Vec::new();
    while let Some(splitter) = worklist.pop() {
        partition.blocks[splitter].is_waiting = false;
        for state in partition.members(splitter) {
            for edge in &incoming[state.index()] {
                let Some(block) = partition.block_of[edge.to.index()] else { continue };
                let bytes = &mut bytes_into[edge.to.index()];
                // A block of one state cannot split.
                if partition.blocks[block].len() > 1 {
                    if bytes.0 | bytes.1 == 0 {
                        touched.push((block, Bytes::default(), edge.to));
                    }
                    bytes.add(edge.first, edge.last);
                }
            }
        }
        for (_, bytes, state) in &mut touched {
            *bytes = std::mem::take(&mut bytes_into[state.index()]);
        }
        touched.sort_unstable();
        for in_block in touched.chunk_by(|a, b| a.0 == b.0) {
            let groups = in_block.chunk_by(|a, b| a.1 == b.1).map(|group| group.iter().map(|it| it.2));
            partition.split(in_block[0].0, groups, &mut worklist);
        }
        touched.clear();
    }
}

/// A partition of the live states into blocks. Each block is a range of `states`.
struct Partition {
    states: Vec<DfaState>,
    /// Where each state is in `states`.
    position: Vec<usize>,
    block_of: Vec<Option<usize>>,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    is_waiting: bool,
}

impl Block {
    fn len(&self) -> usize {
        self.end - self.start
    }
}

impl Partition {
    fn by_label(dfa: &Dfa, live: &[bool]) -> Self {
        let mut groups = BTreeMap::<Label, Vec<DfaState>>::new();
        for state in dfa.states().filter(|state| live[state.index()]) {
            groups.entry(dfa.label(state)).or_default().push(state);
        }
        let (position, block_of) = (vec![0; live.len()], vec![None; live.len()]);
        let mut partition = Self { states: Vec::new(), position, block_of, blocks: Vec::new() };
        for group in groups.into_values() {
            let start = partition.states.len();
            for state in group {
                partition.position[state.index()] = partition.states.len();
                partition.block_of[state.index()] = Some(partition.blocks.len());
                partition.states.push(state);
            }
            partition.blocks.push(Block { start, end: partition.states.len(), is_waiting: true });
        }
        partition
    }

    fn members(&self, block: usize) -> &[DfaState] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Makes each group a block of its own. The largest part need not become a splitter, unless
    /// the whole was waiting to be one: that is what makes the algorithm O(n log n).
    fn split<Group>(&mut self, block: usize, groups: impl Iterator<Item = Group>, worklist: &mut Vec<usize>)
    where
        Group: ExactSizeIterator<Item = DfaState>,
    {
        let first_new = self.blocks.len();
        for group in groups {
            if group.len() < self.blocks[block].len() {
                self.split_off(block, group);
            }
        }
        let parts = (first_new..self.blocks.len()).chain([block]);
        let largest = parts.clone().max_by_key(|&part| self.blocks[part].len());
        let exempt = if self.blocks[block].is_waiting { Some(block) } else { largest };
        for part in parts.filter(|&part| Some(part) != exempt) {
            self.blocks[part].is_waiting = true;
            worklist.push(part);
        }
    }

    /// Moves a group of states to the end of their block, and makes them a new block.
    fn split_off(&mut self, block: usize, group: impl Iterator<Item = DfaState>) {
        let end = self.blocks[block].end;
        for state in group {
            self.blocks[block].end -= 1;
            let (from, to) = (self.position[state.index()], self.blocks[block].end);
            self.position[self.states[to].index()] = from;
            self.position[state.index()] = to;
            self.states.swap(from, to);
            self.block_of[state.index()] = Some(self.blocks.len());
        }
        self.blocks.push(Block { start: self.blocks[block].end, end, is_waiting: false });
    }
}

/// One state for each block that can be reached, numbered breadth first.
fn quotient(dfa: &Dfa, partition: &Partition) -> Minimized {
    let mut numbers = vec![None; partition.blocks.len()];
    let mut representatives = Vec::new();
    let mut number = |old: DfaState, representatives: &mut Vec<DfaState>| {
        let block = partition.block_of[old.index()]?;
        Some(*numbers[block].get_or_insert_with(|| {
            representatives.push(old);
            DfaState(representatives.len() as u32 - 1)
        }))
    };
    let starts = dfa.starts.iter().map(|&start| number(start?, &mut representatives)).collect();
    let mut nodes = Vec::new();
    while let Some(representative) = representatives.get(nodes.len()) {
        let old = &dfa.nodes[representative.index()];
        let mut node = Node { label: old.label, edges: Vec::new() };
        for edge in &old.edges {
            match number(edge.to, &mut representatives) {
                Some(to) if old.label.is_fork() => node.edges.push(Edge { to, ..*edge }),
                Some(to) => node.push_edge(Edge { to, ..*edge }),
                None => {}
            }
        }
        nodes.push(node);
    }
    let merged_into = partition.block_of.iter().map(|&block| numbers[block?]).collect();
    Minimized { dfa: Dfa { nodes, starts, alphabet: dfa.alphabet.clone(), ..Dfa::default() }, merged_into }
}
