//! Shows an automaton with named states as a table or a graph, and lists the steps that a student would write
//! down.
//!
//! `explain` does the same for the automata of a grammar.

use lexgen_compiler::{Error, Limits};

use super::class_names::{ClassNames, lone};
use super::explain::{MOST_COLUMNS, size};
use super::graph::{Figure, Notation, draw};
use super::labels::aligned;
use super::say;
use super::subject::{Arrow, Role, Shown};
use crate::named::{Automaton, CharSet, Minimal, Simulator, Stage, State, Symbol};

/// An edge with more symbols than this has a class for its label.
const MOST_LISTED: usize = 6;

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
    let headings = columns.iter().map(|&on| label(automaton, &[on], classes));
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
    let show = |state: &State| Shown {
        name: state.name.clone(),
        role: if state.accepts { Role::Final } else { Role::Plain },
        arrows: arrows(automaton, state, classes),
    };
    let starts = automaton.starts.iter().map(|start| start.index()).collect();
    draw(&[Figure { title: "", starts, states: automaton.states.iter().map(show).collect() }], notation)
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
        format!("Subset construction\n{}", construction(nfa, &subsets.dfa, classes)),
        to_table(&subsets.dfa, classes),
        format!("Minimization\n{}", merges(&subsets.dfa, &minimal)),
        to_table(&minimal.dfa, classes),
    ];
    Ok(sections.join("\n"))
}

/// Runs an NFA on each word, with no DFA. A lone `ε` is the empty word, unless that letter is in the alphabet.
pub fn run_words<'a>(nfa: &'a Automaton, words: &'a [String]) -> impl Iterator<Item = Run> + 'a {
    let simulator = Simulator::new(nfa);
    words.iter().map(move |word| {
        let is_empty =
            word.parse().is_ok_and(|unit| matches!(unit, 'ε' | 'ϵ' | 'λ') && nfa.symbol(unit).is_none());
        run(nfa, &simulator, if is_empty { "" } else { word })
    })
}

fn run(nfa: &Automaton, simulator: &Simulator<'_>, word: &str) -> Run {
    let mut states = simulator.epsilon_closure(&nfa.starts);
    let mut rows = vec![vec!["start".to_owned(), nfa.set(&states)]];
    for unit in word.chars() {
        let symbol = nfa.symbol(unit);
        states = symbol.map_or(Vec::new(), |it| simulator.epsilon_closure(&nfa.move_on(&states, Some(it))));
        let remark = if symbol.is_none() { "not in the alphabet" } else { "" };
        rows.push(vec![format!("read {}", lone(unit)), nfa.set(&states), remark.to_owned()]);
    }
    let is_accepted = nfa.any_accepts(&states);
    let verdict = if is_accepted { "accepted" } else { "rejected" };
    Run { account: format!("{word:?} is {verdict}\n{}", aligned(&rows)), is_accepted }
}

fn construction(nfa: &Automaton, dfa: &Automaton, classes: &ClassNames) -> String {
    let mut is_known = vec![false; dfa.states.len()];
    let mut reach = |step: String, to| {
        let (state, is_new) = (dfa.state(to), !std::mem::replace(&mut is_known[to.index()], true));
        let news = [(is_new, ", new"), (is_new && state.accepts, ", accepts")];
        let news: String = news.iter().filter(|it| it.0).map(|it| it.1).collect();
        vec![step, format!("closure {}{news}", state.name)]
    };
    let mut rows = vec![reach(format!("start = {}", nfa.set(&nfa.starts)), dfa.starts[0])];
    for state in &dfa.states {
        for edge in &state.moves {
            let (symbol, moved) = (label(nfa, &[edge.on], classes), nfa.move_on(&state.members, edge.on));
            rows.push(reach(format!("move({}, {symbol}) = {}", state.name, nfa.set(&moved)), edge.to));
        }
    }
    aligned(&rows)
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
        .map(|(on, to)| Arrow { label: label(automaton, &on, classes), to: to.index(), is_probe: false })
        .collect()
}

/// The label of an edge: a few characters with commas between them, as in textbooks, or else a class.
fn label(automaton: &Automaton, symbols: &[Option<Symbol>], classes: &ClassNames) -> String {
    let mut words = Vec::from_iter(symbols.contains(&None).then(|| "ε".to_owned()));
    let sets = symbols.iter().flatten().map(|&symbol| automaton.characters(symbol));
    match sets.clone().map(CharSet::only).collect::<Option<Vec<_>>>() {
        Some(units) if units.len() <= MOST_LISTED => words.extend(units.into_iter().map(lone)),
        _ => words.push(classes.label(&CharSet::union_of(sets))),
    }
    words.join(",")
}
