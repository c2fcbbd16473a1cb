//! Makes inputs that between them reach every rule and every transition of a lexer.
//!
//! `graph` explores the lexer's machine, and notes a move for each rule and transition. `tour` strings those moves
//! together into a few inputs. `completion` ends each input so that all guesses on the way come true.

mod completion;
mod graph;
mod tour;

use std::collections::BTreeMap;

use lexgen_compiler::automata::dfa::Label;
use lexgen_compiler::automata::minimize::minimize;
use lexgen_compiler::{Error, Grammar};
use lexgen_format::ModeId;

use self::graph::Graph;
use super::labels;
use super::machine::{Machine, Units, Use};
use super::modes::Modes;
use super::run::dfa_of;
use super::subject::Selection;
use super::walk::Walker;

/// The result of [`sample`].
#[derive(Debug)]
pub struct Samples {
    /// The inputs. They are UTF-8, unless the grammar is for bytes.
    pub inputs: Vec<Vec<u8>>,
    /// The rules that win in them.
    pub rules: Share,
    /// The transitions that they take: the cells of the minimal DFA's table, and the two edges of each fork.
    pub transitions: Share,
    /// The rules that never win, each with its line.
    pub missed_rules: Vec<String>,
    /// Whether the search came to its end. No input then reaches the other rules and transitions, except perhaps
    /// if `has_cut_nesting` is set.
    pub is_exhaustive: bool,
    /// Whether the search left out some stacks of modes, because modes can nest in many ways.
    pub has_cut_nesting: bool,
}

/// How many things of one kind the inputs reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    /// How many they reach.
    pub reached: usize,
    /// How many there are.
    pub total: usize,
}

/// Makes inputs for a lexer that starts in `mode`, or else in `Main`. The same seed gives the same inputs.
///
/// ```
/// use lexgen_compiler::Grammar;
///
/// let grammar = Grammar::from_text(r#"enum Token; If = "if"; Name = r"[a-z]+"; Hidden = "x";"#).unwrap();
/// let samples = lexgen_inspect::sample(&grammar, None, 0).unwrap();
/// assert_eq!(samples.transitions.reached, samples.transitions.total);
/// assert_eq!(samples.missed_rules, ["Hidden"]);
/// ```
///
/// # Errors
/// If the grammar has no such mode, or its DFA exceeds its limits.
pub fn sample(grammar: &Grammar, mode: Option<&str>, seed: u64) -> Result<Samples, Error> {
    let mode = Selection { mode, ..Selection::default() }.mode_id(grammar)?.unwrap_or(ModeId::MAIN);
    let dfa = minimize(&dfa_of(grammar)?).dfa;
    let walker = Walker::new(&dfa);
    let units = Units::new(&[(grammar, &walker)]);
    let machine = Machine::new(grammar, &walker, &units);
    let width = |label| match label {
        Label::Found => 0,
        Label::Look(_) | Label::Probe => 2,
        Label::Pass | Label::Accept(_) => units.all().len(),
    };
    let transitions = dfa.nodes.iter().map(|node| width(node.label)).sum();
    let can_match = |&tag: &_| grammar.rule(tag).matches_end || !grammar.rule(tag).alternatives.is_empty();
    let tags: Vec<_> = grammar.tags().filter(can_match).collect();
    let mut random = fastrand::Rng::with_seed(seed);
    let graph = Graph::explore(&machine, Modes::starting_in(mode), transitions + tags.len(), &mut random);

    // A rule that is written for several modes may have several tags.
    let mut missed = BTreeMap::from_iter(tags.iter().map(|&tag| (grammar.rule(tag).written, tag)));
    let (total, winners) = (missed.len(), tags.iter().filter(|&&tag| graph.used.contains(&Use::Win(tag))));
    let wins = winners.map(|&tag| missed.remove(&grammar.rule(tag).written)).collect::<Vec<_>>().len();
    Ok(Samples {
        inputs: tour::inputs(&graph, &units, &mut random),
        rules: Share { reached: total - missed.len(), total },
        transitions: Share { reached: graph.used.len() - wins, total: transitions },
        missed_rules: missed.into_values().map(|tag| labels::rule(grammar, tag)).collect(),
        has_cut_nesting: graph.has_cut_nesting,
        is_exhaustive: graph.is_complete && !machine.has_gaps.get(),
    })
}
