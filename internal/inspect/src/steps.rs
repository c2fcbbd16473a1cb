//! Writes out the steps of a construction, as a student would hand them in.

use lexgen_compiler::{Error, Limits};

use crate::class_names::ClassNames;
use crate::course::{Elimination, RegexEdge, minimization_rounds};
use crate::labels::aligned;
use crate::named::Automaton;
use crate::paper::to_table;
use crate::say;

/// The ε-closure of each state.
///
/// # Errors
/// If they are too large together.
pub fn explain_closures(nfa: &Automaton) -> Result<String, Error> {
    let row = |(state, closure): (_, Vec<_>)| {
        let remark = if nfa.any_accepts(&closure) { "accepts" } else { "" };
        vec![nfa.name(state).to_owned(), nfa.set(&closure), remark.to_owned()]
    };
    Ok(format!("ε-closures\n{}", aligned(&nfa.ids().zip(nfa.closures()?).map(row).collect::<Vec<_>>())))
}

/// The DFA under short names, and the groups of its states after each round of minimization.
///
/// # Errors
/// If the DFA exceeds the limits, or is too large to be shown in this way.
pub fn explain_rounds(nfa: &Automaton, classes: &ClassNames, limits: &Limits) -> Result<String, Error> {
    let mut dfa = nfa.to_dfa(false, limits)?;
    let (rounds, mut out) = (minimization_rounds(&dfa)?, String::new());
    if !nfa.is_deterministic() {
        let sets = dfa.clone();
        dfa.name_by_letters();
        let rows = dfa.ids().map(|id| vec![format!("{} = {}", dfa.name(id), sets.name(id))]);
        out += &format!("States of the DFA\n{}\n", aligned(&rows.collect::<Vec<_>>()));
    } else if dfa.states.len() < nfa.states.len() {
        let mut is_reached = vec![false; nfa.states.len()];
        dfa.states.iter().for_each(|state| is_reached[state.members[0].index()] = true);
        let others: Vec<_> = nfa.ids().filter(|id| !is_reached[id.index()]).collect();
        out += &format!("No word leads to {}, which is left out.\n\n", nfa.set(&others));
    }
    out += &to_table(&dfa, classes);
    let dead = dfa.free_name("dead");
    let name = |&state: &usize| dfa.states.get(state).map_or(dead.as_str(), |it| &it.name);
    let set = |states: &Vec<usize>| format!("{{{}}}", states.iter().map(name).collect::<Vec<_>>().join(","));
    for (number, round) in rounds.iter().enumerate() {
        say!(out, "\nRound {number}: {}", round.groups.iter().map(set).collect::<Vec<_>>().join(" "));
        for split in &round.splits {
            let [mut yes, mut no] = split.groups.map(|group| set(&round.groups[group]));
            if !dfa.states.get(split.ends[0]).is_some_and(|state| state.accepts) {
                std::mem::swap(&mut yes, &mut no);
            }
            let word = if number == 0 { "ε".to_owned() } else { format!("{:?}", split.word) };
            say!(out, "  {word} is accepted from {yes}, but not from {no}");
        }
    }
    Ok(out + "  Nothing splits, so each group becomes one state.\n")
}

/// The edges with their regexes, and those that the removal of each state changes.
pub fn explain_elimination(elimination: &Elimination) -> String {
    let name = |state: usize| &elimination.states[state];
    let list = |edges: &[RegexEdge]| {
        let row = |it: &RegexEdge| vec![format!("{} → {}", name(it.from), name(it.to)), it.regex.clone()];
        aligned(&edges.iter().map(row).collect::<Vec<_>>())
    };
    let mut out = format!("Add a new start and a new accepting state\n{}", list(&elimination.edges));
    for step in &elimination.steps {
        say!(out, "\nRemove {}", name(step.state));
        out += &if step.edges.is_empty() {
            "  No path leads through it.\n".to_owned()
        } else {
            list(&step.edges)
        };
    }
    out
}
