//! Tests whether two lexers make the same matches with the same effects and commands, whatever their modes are
//! called. That proves them equal, in time about linear in their DFAs. Lexers that fail it may still be equal.

use std::collections::HashSet;

use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::{DfaState, Tag};
use lexgen_format::{Command, ModeId};

use crate::machine::Machine;
use crate::modes::{Effect, Modes};
use crate::run::skips_mark;

/// Two things, one of each lexer, that must be alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pair {
    Modes([ModeId; 2]),
    States([Option<DfaState>; 2]),
    Rules([Option<Tag>; 2]),
}

pub(super) fn are_alike(machines: &[Machine<'_>; 2], start: &[Modes; 2]) -> bool {
    let [first, second] = machines.each_ref().map(|Machine { grammar, .. }| {
        (skips_mark(grammar), grammar.is_search, grammar.has_end_per_mode, grammar.limits.max_depth)
    });
    let mut open = vec![Pair::Modes([ModeId::MAIN; 2]), Pair::Modes(start.each_ref().map(|it| it.current))];
    let mut seen = HashSet::new();
    while let Some(pair) = open.pop() {
        let Some(needed) = consequences(machines, pair) else { return false };
        open.extend(needed.into_iter().filter(|&pair| seen.insert(pair)));
    }
    first == second
}

/// The pairs that must be alike for this one to be, or `None` if it is not.
fn consequences(machines: &[Machine<'_>; 2], pair: Pair) -> Option<Vec<Pair>> {
    let (grammars, dfas) =
        (machines.each_ref().map(|it| it.grammar), machines.each_ref().map(|it| it.walker.dfa));
    match pair {
        Pair::States([None, None]) | Pair::Rules([None, None]) => Some(Vec::new()),
        // The end of input treats `Main` differently.
        Pair::Modes(modes) => ((modes[0] == ModeId::MAIN) == (modes[1] == ModeId::MAIN)).then(|| {
            let starts = [0, 1].map(|side| dfas[side].starts[usize::from(modes[side].0)]);
            vec![Pair::States(starts), Pair::Rules([0, 1].map(|side| grammars[side].end_rule(modes[side])))]
        }),
        Pair::Rules([first, second]) => {
            let tags = [first?, second?];
            (Effect::of(grammars[0], tags[0]) == Effect::of(grammars[1], tags[1])).then_some(())?;
            match [0, 1].map(|side| grammars[side].rule(tags[side]).command) {
                [Command::Stay, Command::Stay] | [Command::Pop, Command::Pop] => Some(Vec::new()),
                [Command::Push(a), Command::Push(b)] | [Command::Switch(a), Command::Switch(b)] => {
                    Some(vec![Pair::Modes([a, b])])
                }
                _ => None,
            }
        }
        Pair::States([first, second]) => {
            let (states, units) = ([first?, second?], machines[0].units);
            let labels = [0, 1].map(|side| dfas[side].label(states[side]));
            if labels.iter().any(|&label| label.is_fork() || label == Label::Found) {
                let edge = |symbol| Pair::States([0, 1].map(|side| dfas[side].next(states[side], symbol)));
                return (labels[0] == labels[1]).then(|| [NO, YES, PROBE].map(edge).to_vec());
            }
            let read = |unit| {
                Pair::States([0, 1].map(|side| machines[side].walker.read(states[side], units.text(unit))))
            };
            Some(units.all().map(read).chain([Pair::Rules(labels.map(Label::tag))]).collect())
        }
    }
}
