//! The lesson of an automaton with named states.

use lexgen_compiler::Limits;

use super::{Conversion, Diagram, Ends, Lesson, MOST_STEPPED, Steps, Visit};
use crate::class_names::{ClassNames, lone};
use crate::course::{minimization_rounds, run_steps, subset_steps, word_of};
use crate::named::{Automaton, Simulator, StateId, Symbol};

impl Lesson {
    /// The states of the DFA are called by letters, or by their own names if the automaton is a DFA already.
    pub fn of_automaton(nfa: &Automaton, word: &str, classes: &ClassNames, limits: &Limits) -> Self {
        let dfas = Simulator::new(nfa).determinize(limits).map(|subsets| (subsets.minimize(), subsets.dfa));
        let run = run(nfa, dfas.as_ref().ok().map(|it| &it.1), word_of(nfa, word));
        let conversion = dfas.map(|(mut minimal, mut dfa)| {
            if nfa.is_deterministic() {
                dfa.states
                    .iter_mut()
                    .for_each(|state| nfa.name(state.members[0]).clone_into(&mut state.name));
            } else {
                dfa.name_by_letters();
            }
            let mut merged_into = vec![None; dfa.states.len()];
            for (number, (state, group)) in minimal.dfa.states.iter_mut().zip(&minimal.groups).enumerate() {
                group.iter().for_each(|old| merged_into[old.index()] = Some(number));
                let names: Vec<_> = group.iter().map(|&old| dfa.name(old)).collect();
                state.name =
                    if names.len() > 3 { format!("{},{},…", names[0], names[1]) } else { names.join(",") };
            }
            Conversion {
                steps: (dfa.states.len() <= MOST_STEPPED).then(|| steps(nfa, &dfa, classes)),
                dfa: Diagram::new(&dfa, classes),
                minimal: Diagram::new(&minimal.dfa, classes),
                merged_into,
            }
        });
        Self { nfa: Diagram::new(nfa, classes), conversion, run }
    }
}

fn steps(nfa: &Automaton, dfa: &Automaton, classes: &ClassNames) -> Steps {
    let edges = dfa.edges().map(|(from, edge)| taken(nfa, &dfa.state(from).members, edge.on));
    let subsets = subset_steps(nfa, dfa, classes).into_iter().zip([Vec::new()].into_iter().chain(edges));
    Steps { subsets: subsets.collect(), rounds: minimization_rounds(dfa).ok() }
}

fn run(nfa: &Automaton, dfa: Option<&Automaton>, word: &str) -> Vec<Visit> {
    let (ids, mut visits) = (Vec::from_iter(nfa.ids()), Vec::<Visit>::new());
    let mut at = dfa.map(|dfa| dfa.starts[0]);
    for step in run_steps(nfa, word) {
        let mut visit =
            Visit { cause: String::new(), offset: 0, edges: Vec::new(), nfa: step.states, dfa: None };
        if let Some((unit, before)) = step.read.zip(visits.last()) {
            let (symbol, sources) = (nfa.symbol(unit), Vec::from_iter(before.nfa.iter().map(|&it| ids[it])));
            at = dfa.zip(at).and_then(|(dfa, at)| dfa.move_on(&[at], Some(symbol?)).pop());
            visit.edges = symbol.map_or(Vec::new(), |_| taken(nfa, &sources, symbol));
            (visit.cause, visit.offset) = (lone(unit), before.offset + unit.len_utf8());
        }
        visits.push(Visit { dfa: at.map(StateId::index), ..visit });
    }
    visits
}

/// The edges that read a symbol from any of these states.
fn taken(nfa: &Automaton, states: &[StateId], on: Option<Symbol>) -> Vec<Ends> {
    let edges =
        |&from: &StateId| nfa.move_on(&[from], on).into_iter().map(move |to| [from.index(), to.index()]);
    states.iter().flat_map(edges).collect()
}
