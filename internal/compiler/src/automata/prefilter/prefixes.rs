//! The prefixes of the patterns, as a small NFA. Every match starts with a word of that NFA.
//!
//! A pattern is followed until its prefix is unlikely to occur by chance. So `AKIA[A-Z0-9]{16}` is cut after a
//! few of its 16 characters, and `[a-z]+@[a-z]+` not before its `@`. Assertions and contexts are assumed to
//! hold.

use std::collections::{BinaryHeap, HashMap};

use super::odds::Odds;
use crate::automata::interner::Interner;
use crate::automata::{Edge, Nfa, NfaState};

/// If a class beyond ASCII has more ranges of first bytes than this, it is widened to all characters with those
/// first bytes.
const FEW_FIRST_BYTES: usize = 3;

/// A state that reads more bytes than this reads a class. One letter in all its cases has no more.
const LETTER: usize = 4;

/// Merging takes one round for each node of the longest chain. A chain of epsilon edges is never cut and can be
/// very long, so after this many rounds the nodes are left unmerged.
const MOST_ROUNDS: usize = 256;

/// The conditions under which a prefix ends.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// It ends before a class if its probability is below this, because each class multiplies the states of the
    /// DFA.
    pub before_class: f64,
    /// It ends before anything if its probability is below this. This bound is lower, because a letter adds
    /// only one state, and real words are far likelier than their letters suggest.
    pub anywhere: f64,
    /// It ends after this many bytes in any case.
    pub len: usize,
}

#[derive(PartialEq)]
pub(super) struct Prefixes {
    pub nodes: Vec<Node>,
    pub start: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NodeId(pub usize);

#[derive(Clone, Default, PartialEq)]
pub(super) struct Node {
    pub edges: Vec<Edge<NodeId>>,
    pub epsilons: Vec<NodeId>,
}

/// A state of the NFA, or a place this many bytes before it, inside a character of a large class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    state: NfaState,
    bytes_left: u8,
}

/// A path to a place. Paths are ordered by their probability.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    /// The bits of the probability. For positive floats, they sort as the numbers do.
    odds: u64,
    len: usize,
    place: Place,
}

impl Prefixes {
    /// Where every prefix ends. It has no edge out.
    pub const END: NodeId = NodeId(0);

    /// Follows the likeliest paths first, so that whether a place ends a prefix is decided by its likeliest
    /// path.
    pub fn new(nfa: &Nfa, start: NfaState, cut: Cut, odds: &Odds) -> Self {
        let whole = |state| Place { state, bytes_left: 0 };
        let (mut ids, mut found) = (HashMap::new(), Vec::new());
        let mut open = BinaryHeap::from([Path { odds: 1_f64.to_bits(), len: 0, place: whole(start) }]);
        while let Some(path) = open.pop() {
            let (so_far, Path { len, place, .. }) = (f64::from_bits(path.odds), path);
            if ids.contains_key(&place) {
                continue;
            }
            let mut edges = edges(nfa, place);
            edges.sort_by_key(|edge| edge.to);
            let odds_of = |group: &[Edge<Place>]| odds.of_ranges(group.iter().map(|it| (it.first, it.last)));
            let steps = Vec::from_iter(edges.chunk_by(|a, b| a.to == b.to).map(|it| (odds_of(it), it[0].to)));
            let is_class =
                edges.iter().map(|edge| usize::from(edge.last - edge.first) + 1).sum::<usize>() > LETTER;
            let is_cut = so_far < if is_class { cut.before_class } else { cut.anywhere } || len >= cut.len;
            if is_cut || (place.bytes_left == 0 && accepts(nfa, place.state)) {
                ids.insert(place, Self::END);
                continue;
            }
            for (odds, place) in steps {
                open.push(Path { odds: (so_far * odds).to_bits(), len: len + 1, place });
            }
            let epsilons = nfa.nodes[place.state.index()].epsilons.iter().filter(|_| place.bytes_left == 0);
            let epsilons: Vec<_> = epsilons.copied().map(whole).collect();
            open.extend(epsilons.iter().map(|&place| Path { odds: so_far.to_bits(), len, place }));
            found.push((edges, epsilons));
            ids.insert(place, NodeId(found.len()));
        }
        let node = |(edges, epsilons): (Vec<Edge<Place>>, Vec<Place>)| Node {
            edges: edges.iter().map(|it| Edge { first: it.first, last: it.last, to: ids[&it.to] }).collect(),
            epsilons: epsilons.iter().map(|to| ids[to]).collect(),
        };
        let nodes = [Node::default()].into_iter().chain(found.into_iter().map(node)).collect();
        Self { nodes, start: ids[&whole(start)] }
    }

    /// Merges the nodes that have the same continuations, and then those that are reached the same way. Read
    /// backwards, a list of words is then a trie, and a hundred patterns that start with `[a-z]+` share one
    /// loop.
    pub fn merged(self) -> Self {
        let blocks = equivalence_classes(&self.nodes, Self::END);
        let merged = self.joined(&blocks);
        let blocks = equivalence_classes(&merged.reversed_nodes(), merged.start);
        merged.joined(&blocks)
    }

    fn joined(&self, blocks: &[NodeId]) -> Self {
        let mut nodes = vec![Node::default(); blocks.iter().max().map_or(0, |last| last.0 + 1)];
        for (node, block) in self.nodes.iter().zip(blocks) {
            nodes[block.0].edges.extend(&node.edges);
            nodes[block.0].epsilons.extend(&node.epsilons);
        }
        Self { nodes: nodes.iter().map(|node| node.renamed(blocks)).collect(), start: blocks[self.start.0] }
    }

    /// The nodes with each edge reversed.
    pub fn reversed_nodes(&self) -> Vec<Node> {
        let mut reversed = vec![Node::default(); self.nodes.len()];
        for (from, node) in (0..).map(NodeId).zip(&self.nodes) {
            node.edges.iter().for_each(|&edge| reversed[edge.to.0].edges.push(Edge { to: from, ..edge }));
            node.epsilons.iter().for_each(|to| reversed[to.0].epsilons.push(from));
        }
        reversed
    }

    /// The nodes that a prefix can be in after `len` bytes or more.
    pub fn nodes_after(&self, len: usize) -> Vec<NodeId> {
        let mut nodes = vec![self.start];
        for _ in 0..len {
            let closure = self.reach(nodes, false);
            nodes = closure.iter().flat_map(|node| &self.nodes[node.0].edges).map(|edge| edge.to).collect();
        }
        self.reach(nodes, true)
    }

    /// The nodes that can be reached from `open` by epsilon edges, or by any edges if `reads` is set.
    pub fn reach(&self, mut open: Vec<NodeId>, reads: bool) -> Vec<NodeId> {
        let (mut is_seen, mut seen) = (vec![false; self.nodes.len()], Vec::new());
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut is_seen[id.0], true) {
                seen.push(id);
                open.extend(&self.nodes[id.0].epsilons);
                open.extend(self.nodes[id.0].edges.iter().filter(|_| reads).map(|edge| edge.to));
            }
        }
        seen
    }
}

impl Node {
    /// The node with its targets renamed, and its edges sorted and without duplicates.
    fn renamed(&self, names: &[NodeId]) -> Self {
        let mut edges: Vec<_> =
            self.edges.iter().map(|&edge| Edge { to: names[edge.to.0], ..edge }).collect();
        let mut epsilons: Vec<_> = self.epsilons.iter().map(|to| names[to.0]).collect();
        edges.sort_unstable_by_key(|edge| (edge.first, edge.last, edge.to));
        edges.dedup();
        epsilons.sort_unstable();
        epsilons.dedup();
        Self { edges, epsilons }
    }
}

/// Gives equivalent nodes the same number, by Moore's algorithm. The end and `apart` merge with nothing, and
/// the end keeps the number 0.
fn equivalence_classes(nodes: &[Node], apart: NodeId) -> Vec<NodeId> {
    let first_block = |node| NodeId(usize::from(node != Prefixes::END) + usize::from(node != apart) * 2);
    let (mut blocks, mut count) = (Vec::from_iter((0..nodes.len()).map(NodeId).map(first_block)), 0);
    for _ in 0..MOST_ROUNDS {
        let mut signatures = Interner::default();
        let refine = |(node, block): (&Node, &NodeId)| {
            let Node { edges, epsilons } = node.renamed(&blocks);
            let edges =
                edges.iter().flat_map(|it| [u32::from_le_bytes([it.first, it.last, 0, 0]), it.to.0 as u32]);
            let epsilons = epsilons.iter().flat_map(|to| [u32::MAX, to.0 as u32]);
            let signature: Vec<_> = [block.0 as u32].into_iter().chain(edges).chain(epsilons).collect();
            NodeId(signatures.intern(&signature) as usize)
        };
        blocks = nodes.iter().zip(&blocks).map(refine).collect();
        if std::mem::replace(&mut count, signatures.len()) == count {
            return blocks;
        }
    }
    (0..nodes.len()).map(NodeId).collect()
}

/// Whether a match can end here or one epsilon edge on. The second case finds a loop at the end of a pattern,
/// which need not be followed.
fn accepts(nfa: &Nfa, state: NfaState) -> bool {
    let node = &nfa.nodes[state.index()];
    node.accept.is_some() || node.epsilons.iter().any(|to| nfa.nodes[to.index()].accept.is_some())
}

/// The edges out of a place. Read backwards, the UTF-8 of a class such as `\w` would take thousands of states,
/// so only the first byte of a large class is tested.
fn edges(nfa: &Nfa, place: Place) -> Vec<Edge<Place>> {
    if let Some(bytes_left) = place.bytes_left.checked_sub(1) {
        return vec![Edge { first: 0x80, last: 0xBF, to: Place { bytes_left, ..place } }];
    }
    let edges = &nfa.nodes[place.state.index()].edges;
    let is_large = edges.iter().filter(|edge| edge.first >= 0xC0).count() > FEW_FIRST_BYTES;
    let relax = |&Edge { first, last, to }: &Edge<NfaState>| {
        let bytes_left = (first.leading_ones() as u8).saturating_sub(1);
        let exit = if is_large { after_tail(nfa, to, bytes_left) } else { None };
        Edge {
            first,
            last,
            to: exit.map_or(Place { state: to, bytes_left: 0 }, |state| Place { state, bytes_left }),
        }
    };
    edges.iter().map(relax).collect()
}

/// The state after `len` continuation bytes, if every path from `from` reads that many and ends in the same
/// state.
fn after_tail(nfa: &Nfa, from: NfaState, len: u8) -> Option<NfaState> {
    let Some(len) = len.checked_sub(1) else { return Some(from) };
    let node = &nfa.nodes[from.index()];
    let is_tail = |edge: &Edge<NfaState>| edge.first >= 0x80 && edge.last < 0xC0;
    let is_inside = node.epsilons.is_empty() && node.accept.is_none() && node.edges.iter().all(is_tail);
    let mut exits = node.edges.iter().map(|edge| after_tail(nfa, edge.to, len));
    exits.next().filter(|&first| is_inside && exits.all(|exit| exit == first))?
}
