//! Shows an automaton with named states as a table or a graph, and lists the steps that a student would write
//! down.
//!
//! `explain` does the same for the automata of a grammar.

use lexgen_compiler::{Error, Limits};

use super::class_names::{ClassNames, lone};
use super::explain::{MOST_COLUMNS, size};
use super::graph::{Figure, Notation, draw};
use super::labels::{self, aligned};
use super::say;
use super::subject::{Arrow, Role, Shown};
use crate::course::{RunStep, SubsetStep, run_steps, subset_steps, word_of};
use crate::named::{Automaton, Minimal, Simulator, Stage, State, Symbol};

/// How an NFA reads a word.
pub struct Run {
    /// The set of states after each symbol, and the verdict.
    pub account: String,
    /// Whether the word is accepted.
    pub is_accepted: bool,
}

/// The transition table. `→` marks a start, and `*` a state that accepts.
pub fn to_table(automaton: &Automaton, classes: &ClassNames) -> String {
    let has_epsilons =
        automaton.states.iter().any(|state| state.moves.first().is_some_and(|it| it.on.is_none()));
    let columns: Vec<_> = automaton.symbols().map(Some).chain(has_epsilons.then_some(None)).collect();
    let is_grid = (1..=MOST_COLUMNS).contains(&columns.len());
    let headings = columns.iter().map(|&on| labels::symbols(automaton, &[on], classes));
    let mut rows = Vec::from_iter(is_grid.then(|| [String::new()].into_iter().chain(headings).collect()));
    for id in automaton.ids() {
        let cell = |&on: &Option<Symbol>| match automaton.move_on(&[id], on)[..] {
            [] => "-".to_owned(),
            [to] if automaton.stage != Stage::Nfa => automaton.name(to).to_owned(),
            ref targets => automaton.set(targets),
        };
        let state = automaton.state(id);
        let [start, star] =
            [(automaton.is_start(id), '→'), (state.accepts, '*')].map(|it| if it.0 { it.1 } else { ' ' });
        let mut row = vec![format!("{start}{star} {}", state.name)];
        if is_grid {
            row.extend(columns.iter().map(cell));
        } else {
            let arrow = |it: Arrow| format!("{} → {}", it.label, automaton.states[it.to].name);
            row.push(
                arrows(automaton, state, classes).into_iter().map(arrow).collect::<Vec<_>>().join("   "),
            );
        }
        rows.push(row);
    }
    let kind = match automaton.stage {
        Stage::Nfa => "NFA",
        Stage::Dfa => "DFA",
        Stage::Minimal => "Minimal DFA",
    };
    format!("{kind}: {}\n{}", size(automaton.states.len()), aligned(&rows))
}

/// The automaton as a graph.
pub fn to_graph(automaton: &Automaton, classes: &ClassNames, notation: Notation) -> String {
    draw(&[figure(automaton, classes)], notation)
}

pub(super) fn figure(automaton: &Automaton, classes: &ClassNames) -> Figure<'static> {
    let show = |state: &State| Shown {
        name: state.name.clone(),
        role: if state.accepts { Role::Final } else { Role::Plain },
        arrows: arrows(automaton, state, classes),
    };
    let starts = automaton.starts.iter().map(|start| start.index()).collect();
    Figure { title: "", starts, states: automaton.states.iter().map(show).collect() }
}

/// The NFA, each step of the subset construction, the DFA, and what minimization merges.
///
/// # Errors
/// If the DFA exceeds the limits.
pub fn explain_automaton(nfa: &Automaton, classes: &ClassNames, limits: &Limits) -> Result<String, Error> {
    let subsets = Simulator::new(nfa).determinize(limits)?;
    let minimal = subsets.minimize();
    let sections = [
        to_table(nfa, classes),
        explain_subsets(nfa, &subsets.dfa, classes),
        to_table(&subsets.dfa, classes),
        format!("Minimization\n{}", merges(&subsets.dfa, &minimal)),
        to_table(&minimal.dfa, classes),
    ];
    Ok(sections.join("\n"))
}

/// Runs an NFA on each word, with no DFA. A lone `ε` is the empty word, unless that letter is in the alphabet.
pub fn run_words<'a>(nfa: &'a Automaton, words: &'a [String]) -> impl Iterator<Item = Run> + 'a {
    words.iter().map(|word| run(nfa, word_of(nfa, word)))
}

fn run(nfa: &Automaton, word: &str) -> Run {
    let row = |step: &RunStep| {
        let action = step.read.map_or("start".to_owned(), |unit| format!("read {}", lone(unit)));
        let is_foreign = step.read.is_some_and(|unit| nfa.symbol(unit).is_none());
        let remark = if is_foreign { "not in the alphabet" } else { "" };
        vec![action, nfa.set_of(step.states.iter().copied()), remark.to_owned()]
    };
    let steps = run_steps(nfa, word);
    let is_accepted = steps.last().is_some_and(|step| step.accepts);
    let verdict = if is_accepted { "accepted" } else { "rejected" };
    let rows: Vec<_> = steps.iter().map(row).collect();
    Run { account: format!("{word:?} is {verdict}\n{}", aligned(&rows)), is_accepted }
}

/// Each step of the subset construction that has made `dfa` of `nfa`.
pub fn explain_subsets(nfa: &Automaton, dfa: &Automaton, classes: &ClassNames) -> String {
    let row = |step: SubsetStep| {
        let (moved, state) = (nfa.set_of(step.moved.into_iter()), &dfa.states[step.to]);
        let news = [(step.is_new, ", new"), (step.is_new && state.accepts, ", accepts")];
        let news: String = news.iter().filter(|it| it.0).map(|it| it.1).collect();
        let action = match step.from {
            None => format!("start = {moved}"),
            Some(from) => format!("move({}, {}) = {moved}", dfa.states[from].name, step.symbol),
        };
        vec![action, format!("closure {}{news}", state.name)]
    };
    let rows: Vec<_> = subset_steps(nfa, dfa, classes).into_iter().map(row).collect();
    format!("Subset construction\n{}", aligned(&rows))
}

fn merges(dfa: &Automaton, minimal: &Minimal) -> String {
    let names = |states: &[_]| states.iter().map(|&it| dfa.name(it)).collect::<Vec<_>>().join(" and ");
    let mut out = String::new();
    for (state, group) in minimal.dfa.states.iter().zip(&minimal.groups).filter(|(_, group)| group.len() > 1)
    {
        say!(out, "  {} merge into {}", names(group), state.name);
    }
    if !minimal.dead.is_empty() {
        say!(out, "  Nothing is accepted from {}, which is the dead state.", names(&minimal.dead));
    }
    if out.is_empty() {
        say!(out, "  No two states are equivalent, so none merge.");
    }
    out
}

fn arrows(automaton: &Automaton, state: &State, classes: &ClassNames) -> Vec<Arrow> {
    let groups = state.moves_by_target().into_iter();
    groups
        .map(|(on, to)| Arrow {
            label: labels::symbols(automaton, &on, classes),
            to: to.index(),
            is_probe: false,
        })
        .collect()
}
