//! Turns an automaton into a regex by state elimination.
//!
//! The automaton gets a new start and a new accepting state, and its edges are labelled with regexes. Then its
//! own states are removed one by one. Each way through a removed state becomes an edge that goes past it.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::{Diagnostic, Error};

use super::expression::{Expression, empty_language};
use crate::class_names::ClassNames;
use crate::named::{Automaton, CharSet, primed};
use crate::regex::RegexSyntax;

/// How many symbols the regexes of all steps may have together. A regex can be exponentially larger than its
/// automaton.
const MOST_SYMBOLS: usize = 5_000_000;

/// Writing and comparing regexes recurses this deep.
const MOST_DEPTH: usize = 500;

/// With more characters than this, an edge gets a class and not a union.
const MOST_LISTED: usize = 6;

/// How an automaton has become a regex.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Elimination {
    /// The names of the automaton's states, followed by those of the new start and the new accepting state.
    pub states: Vec<String>,
    /// The edges before the first step.
    pub edges: Vec<RegexEdge>,
    /// A step for each state of the automaton.
    pub steps: Vec<EliminationStep>,
    /// The regex of the one edge that is left.
    pub regex: String,
}

/// The removal of one state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EliminationStep {
    /// The state, which is removed together with its edges.
    pub state: usize,
    /// The edges that this step adds, or gives a new regex.
    pub edges: Vec<RegexEdge>,
}

/// An edge that reads any word of a regex.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegexEdge {
    /// Where it starts, as an index into [`Elimination::states`].
    pub from: usize,
    /// What it reads.
    pub regex: String,
    /// Where it leads.
    pub to: usize,
}

/// Removes the states named in `order`, and then the others, each time the one that adds the least text.
///
/// # Errors
/// If `order` has an unknown name, or the regex gets too large.
pub fn eliminate_states(
    automaton: &Automaton,
    order: &[&str],
    syntax: RegexSyntax,
    classes: &ClassNames,
) -> Result<Elimination, Error> {
    let mut states: Vec<_> = automaton.states.iter().map(|state| state.name.clone()).collect();
    let find = |name: &&str| {
        let state = states.iter().position(|it| it == name);
        state.ok_or_else(|| Error::plain(format!("the automaton has no state `{name}`")))
    };
    let mut order = order.iter().map(find).collect::<Result<Vec<_>, _>>()?.into_iter();
    let (start, end) = (states.len(), states.len() + 1);
    for name in ["start", "end"] {
        states.push(primed(name.to_owned(), |name| states.iter().any(|it| it == name)));
    }
    let mut graph = Graph::new(automaton)?;
    let written = |graph: &Graph, (from, to): (usize, usize)| RegexEdge {
        from,
        regex: graph.out[from][&to].write(syntax, classes),
        to,
    };
    let pairs = [start]
        .into_iter()
        .chain(0..start)
        .flat_map(|from| graph.out[from].keys().map(move |&to| (from, to)));
    let edges = pairs.map(|pair| written(&graph, pair)).collect();

    let mut costs: Vec<_> = (0..start).map(|state| graph.cost(state)).collect();
    let (mut waiting, mut steps) = (costs.iter().copied().zip(0..).collect::<BTreeSet<_>>(), Vec::new());
    while let Some(state) = order.next().or_else(|| waiting.first().map(|it| it.1)) {
        if !waiting.remove(&(costs[state], state)) {
            continue;
        }
        let neighbours: Vec<_> = graph.into[state].iter().chain(graph.out[state].keys()).copied().collect();
        let changed = graph.remove(state)?;
        steps.push(EliminationStep {
            state,
            edges: changed.into_iter().map(|it| written(&graph, it)).collect(),
        });
        for other in neighbours {
            if other < start && waiting.remove(&(costs[other], other)) {
                costs[other] = graph.cost(other);
                waiting.insert((costs[other], other));
            }
        }
    }
    let regex =
        graph.out[start].get(&end).map_or(empty_language(syntax).to_owned(), |it| it.write(syntax, classes));
    Ok(Elimination { states, edges, steps, regex })
}

/// An automaton with at most one edge from each state to each other, labelled with a regex.
struct Graph {
    out: Vec<BTreeMap<usize, Expression>>,
    /// The states that have an edge to each state.
    into: Vec<BTreeSet<usize>>,
    /// The size of all regexes so far.
    symbols: usize,
}

impl Graph {
    fn new(automaton: &Automaton) -> Result<Self, Error> {
        let (start, end) = (automaton.states.len(), automaton.states.len() + 1);
        let mut graph =
            Self { out: vec![BTreeMap::new(); end + 1], into: vec![BTreeSet::new(); end + 1], symbols: 0 };
        for state in &automaton.starts {
            graph.add(start, Expression::epsilon(), state.index())?;
        }
        for (from, state) in automaton.states.iter().enumerate() {
            for (symbols, to) in state.moves_by_target() {
                let all = CharSet::union_of(symbols.iter().flatten().map(|&it| automaton.characters(it)));
                let sets =
                    if all.len() > MOST_LISTED { vec![all] } else { all.chars().map(CharSet::of).collect() };
                let epsilon = symbols.contains(&None).then(Expression::epsilon);
                for choice in epsilon.into_iter().chain(sets.into_iter().map(Expression::symbol)) {
                    graph.add(from, choice, to.index())?;
                }
            }
            if state.accepts {
                graph.add(from, Expression::epsilon(), end)?;
            }
        }
        Ok(graph)
    }

    /// Adds an edge, or a choice to the edge that is there.
    fn add(&mut self, from: usize, regex: Expression, to: usize) -> Result<(), Error> {
        let regex = self.out[from].get(&to).map_or(regex.clone(), |old| old.union(&regex));
        self.symbols += regex.size;
        if self.symbols > MOST_SYMBOLS || regex.depth > MOST_DEPTH {
            let error =
                Diagnostic::error(&Place::default(), "the regex of this automaton is too large to write");
            return Err(error
                .with_help("a smaller automaton for the same language may have a shorter one")
                .into());
        }
        self.out[from].insert(to, regex);
        self.into[to].insert(from);
        Ok(())
    }

    /// Returns the ends of the edges that have changed.
    fn remove(&mut self, state: usize) -> Result<Vec<(usize, usize)>, Error> {
        let repeat = self.out[state].remove(&state).map_or(Expression::epsilon(), |it| it.star());
        self.into[state].remove(&state);
        let (targets, mut changed) = (std::mem::take(&mut self.out[state]), Vec::new());
        targets.keys().for_each(|&to| _ = self.into[to].remove(&state));
        for from in std::mem::take(&mut self.into[state]) {
            let first = self.out[from].remove(&state).expect("`into` mirrors `out`");
            for (&to, last) in &targets {
                self.add(from, Expression::sequence(&[&first, &repeat, last]), to)?;
                changed.push((from, to));
            }
        }
        Ok(changed)
    }

    /// About how many symbols the removal of a state would write.
    fn cost(&self, state: usize) -> u64 {
        let size = |from: usize, to: usize| self.out[from].get(&to).map_or(0, |it| it.size as u64);
        let (mut sources, mut targets, mut entering, mut leaving) = (0, 0, 0, 0);
        for &from in self.into[state].iter().filter(|&&it| it != state) {
            (sources, entering) = (sources + 1, entering + size(from, state));
        }
        for &to in self.out[state].keys().filter(|&&it| it != state) {
            (targets, leaving) = (targets + 1, leaving + size(state, to));
        }
        entering * targets + leaving * sources + size(state, state) * sources * targets
    }
}
