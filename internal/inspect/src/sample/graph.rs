//! Explores the states of a machine that some input really leads through, and notes the first move that makes each
//! use of the lexer.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use fastrand::Rng;

use super::completion::Completions;
use crate::machine::{Config, Machine, Unit, Use};
use crate::modes::Modes;

/// An index into [`Graph::nodes`].
pub(super) type NodeId = usize;

pub(super) const ROOT: NodeId = 0;

pub(super) struct Graph<'m, 'a> {
    pub nodes: Vec<Node>,
    /// The moves that the inputs must make.
    pub errands: Vec<Errand>,
    pub used: HashSet<Use>,
    /// Whether the exploration came to its end, and not to a limit.
    pub is_complete: bool,
    /// Whether a state was left unexplored because a `push` had led to its like before.
    pub has_cut_nesting: bool,
    pub completions: Completions<'m, 'a>,
    ids: HashMap<Config, NodeId>,
    /// The nodes to expand, with their numbers of duties. Duties multiply the states and seldom lead to a new use,
    /// so the nodes with the fewest go first.
    open: BinaryHeap<Reverse<(usize, NodeId)>>,
    /// The states that a `push` has led to, with only the top frame of their stacks. Each is explored on one stack,
    /// so the graph is finite.
    entered: HashSet<Config>,
}

pub(super) struct Node {
    pub config: Config,
    /// The last edge of the first path from the root, reversed.
    pub parent: Option<Edge>,
    /// One edge to each successor.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub unit: Unit,
    pub to: NodeId,
}

#[derive(Clone, Copy)]
pub(super) struct Errand {
    pub from: NodeId,
    /// `None` is the end of input.
    pub edge: Option<Edge>,
}

impl<'m, 'a> Graph<'m, 'a> {
    /// Explores until all of the `total` uses are found, or the grammar's `max_states` is reached. It also gives up
    /// if the graph doubles, and grows by a hundredth of that limit, with no new use.
    pub fn explore(machine: &'m Machine<'a>, start: Modes, total: usize, random: &mut Rng) -> Self {
        let root = Node { config: Config::start(start), parent: None, edges: Vec::new() };
        let mut graph = Self {
            nodes: vec![root],
            errands: Vec::new(),
            used: HashSet::new(),
            is_complete: false,
            completions: Completions::new(machine),
            ids: HashMap::new(),
            has_cut_nesting: false,
            open: BinaryHeap::new(),
            entered: HashSet::new(),
        };
        // A move from the root takes an input of its own, so it is the last choice.
        let from_root = graph.expand(machine, ROOT, random);
        let (limit, mut expanded, mut last_useful) = (machine.grammar.limits.max_states, 0, 0);
        while graph.used.len() < total
            && expanded < limit.min(last_useful + last_useful.max(limit / 100))
            && let Some(Reverse((_, next))) = graph.open.pop()
        {
            let known = graph.used.len();
            graph
                .expand(machine, next, random)
                .into_iter()
                .for_each(|(errand, uses)| graph.note(errand, uses));
            expanded += 1;
            if graph.used.len() > known {
                last_useful = expanded;
            }
        }
        from_root.into_iter().for_each(|(errand, uses)| graph.note(errand, uses));
        graph.is_complete =
            graph.used.len() == total || graph.open.is_empty() && !graph.completions.is_exhausted();
        graph
    }

    fn note(&mut self, errand: Errand, uses: Vec<Use>) {
        let known = self.used.len();
        self.used.extend(uses);
        self.errands.extend((self.used.len() > known).then_some(errand));
    }

    /// Adds the successors of a node, and returns its moves.
    fn expand(&mut self, machine: &Machine<'_>, from: NodeId, random: &mut Rng) -> Vec<(Errand, Vec<Use>)> {
        let (config, mut moves, mut targets) = (self.nodes[from].config.clone(), Vec::new(), HashSet::new());
        let mut units: Vec<_> = machine.units.all().collect();
        units.sort_by_cached_key(|_| random.u32(..));
        for unit in units {
            for step in machine.moves(&config, Some(unit)) {
                let Some(to) = self.node_for(step.to, &config, Edge { unit, to: from }) else { continue };
                self.nodes[from].edges.extend(targets.insert(to).then_some(Edge { unit, to }));
                moves.push((Errand { from, edge: Some(Edge { unit, to }) }, step.uses));
            }
        }
        moves.extend(
            machine.moves(&config, None).into_iter().map(|it| (Errand { from, edge: None }, it.uses)),
        );
        moves
    }

    /// The node for a state, unless no input leads through it.
    fn node_for(&mut self, config: Config, from: &Config, parent: Edge) -> Option<NodeId> {
        if let Some(&known) = self.ids.get(&config) {
            return Some(known);
        }
        if !self.completions.is_possible(&config) {
            return None;
        }
        let depth = from.modes.pushed.len();
        let is_repeat = config.modes.pushed.len() > depth && {
            let mut entry = config.clone();
            entry.modes.pushed.drain(..depth);
            !self.entered.insert(entry)
        };
        // The move to a repeat may still make a new use, so it gets a node, but one that is never expanded.
        self.has_cut_nesting |= is_repeat;
        self.open.extend((!is_repeat).then_some(Reverse((config.duties.len(), self.nodes.len()))));
        self.ids.insert(config.clone(), self.nodes.len());
        self.nodes.push(Node { config, parent: Some(parent), edges: Vec::new() });
        Some(self.nodes.len() - 1)
    }
}
