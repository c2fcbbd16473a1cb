//! Explores the states of a machine that some input really leads through, and notes the first move that makes each
//! use of the lexer.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use lexgen_format::ModeId;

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
    /// Whether every possible use has been found.
    pub is_complete: bool,
    pub completions: Completions<'m, 'a>,
    ids: HashMap<Config, NodeId>,
    /// The one stack that is explored for a mode and the mode below it. So the graph is finite.
    stacks: HashMap<[ModeId; 2], Vec<ModeId>>,
}

pub(super) struct Node {
    pub config: Config,
    /// The last edge of a shortest path from the root, reversed.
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
    /// Explores breadth first, until all of the `total` uses are found or the grammar's `max_states` is reached.
    pub fn explore(machine: &'m Machine<'a>, start: Modes, total: usize, random: &mut Rng) -> Self {
        let root = Node { config: Config::start(start), parent: None, edges: Vec::new() };
        let mut graph = Self {
            nodes: vec![root],
            errands: Vec::new(),
            used: HashSet::new(),
            is_complete: false,
            completions: Completions::new(machine),
            ids: HashMap::new(),
            stacks: HashMap::new(),
        };
        // A move from the root takes an input of its own, so it is the last choice.
        let from_root = graph.expand(machine, ROOT, random);
        let mut next = ROOT + 1;
        while next < graph.nodes.len().min(machine.grammar.limits.max_states) && graph.used.len() < total {
            graph
                .expand(machine, next, random)
                .into_iter()
                .for_each(|(errand, uses)| graph.note(errand, uses));
            next += 1;
        }
        from_root.into_iter().for_each(|(errand, uses)| graph.note(errand, uses));
        graph.is_complete =
            graph.used.len() == total || next == graph.nodes.len() && !graph.completions.is_exhausted();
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

    /// The node for a state, unless no input leads through it or its stack is one too many.
    fn node_for(&mut self, config: Config, from: &Config, parent: Edge) -> Option<NodeId> {
        if let Some(&known) = self.ids.get(&config) {
            return Some(known);
        }
        if !self.completions.is_possible(&config) {
            return None;
        }
        let Modes { current, pushed } = &config.modes;
        if pushed.len() > from.modes.pushed.len()
            && self.stacks.entry([from.modes.current, *current]).or_insert_with(|| pushed.clone()) != pushed
        {
            return None;
        }
        self.ids.insert(config.clone(), self.nodes.len());
        self.nodes.push(Node { config, parent: Some(parent), edges: Vec::new() });
        Some(self.nodes.len() - 1)
    }
}
