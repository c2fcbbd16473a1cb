//! Warnings: rules that never win, and modes that are never entered.

use lexgen_runtime::internal::{Command, ModeId};

use crate::automata::foresight::possible_states;
use crate::automata::nfa::Accept;
use crate::automata::{Dfa, DfaState, Nfa, Tag};
use crate::diagnostic::{Diagnostic, quoted};
use crate::grammar::{Grammar, RankedRule};
use crate::syntax::Lint;

pub(crate) fn check(grammar: &Grammar, nfa: &Nfa, dfa: &Dfa) -> Vec<Diagnostic> {
    let mut wins = vec![false; grammar.rules.len()];
    let is_possible = possible_states(dfa);
    let at_end = grammar.mode_ids().filter_map(|mode| grammar.end_rule(mode));
    for tag in dfa.states().filter(|it| is_possible[it.index()]).filter_map(|it| dfa.accept(it)).chain(at_end)
    {
        wins[tag.0 as usize] = true;
    }
    let mut losers: Vec<_> = grammar.tags().filter(|tag| !wins[tag.0 as usize]).collect();
    losers.sort_by_key(|&tag| grammar.rule(tag).written);
    let mut warnings =
        if losers.is_empty() { Vec::new() } else { explain_losers(grammar, nfa, dfa, &is_possible, &losers) };
    warnings.extend(unreachable_modes(grammar));
    warnings
}

fn explain_losers(
    grammar: &Grammar,
    nfa: &Nfa,
    dfa: &Dfa,
    is_possible: &[bool],
    losers: &[Tag],
) -> Vec<Diagnostic> {
    let words = dfa.shortest_words(dfa.starts.iter().flatten().copied());
    // For each rule, the nearest state in which it matches and a better rule does too.
    let mut defeats = vec![None::<(DfaState, Tag)>; grammar.rules.len()];
    for &state in &words.order {
        let Some(winner) = dfa.accept(state).filter(|_| is_possible[state.index()]) else { continue };
        for member in dfa.key(state).members() {
            if let Some(Accept::Rule { tag, .. }) = nfa.nodes[member.index()].accept
                && winner < tag
            {
                defeats[tag.0 as usize].get_or_insert((state, winner));
            }
        }
    }
    let explain = |&tag: &Tag| {
        let rule = grammar.rule(tag);
        let defeat = defeats[tag.0 as usize].map(|(state, winner)| (quoted(&words.to(state)), winner));
        let at_end = || {
            Some(("the end of input".to_owned(), grammar.end_rule(rule.mode).filter(|_| rule.matches_end)?))
        };
        match defeat.or_else(at_end) {
            Some((input, winner)) => shadowed(rule, grammar.rule(winner), &input),
            None => unmatchable(rule),
        }
    };
    losers.iter().filter_map(explain).collect()
}

fn shadowed(rule: &RankedRule, winner: &RankedRule, input: &str) -> Option<Diagnostic> {
    let message = format!("`{}` never wins: `{}` beats it, as on {input}", rule.name, winner.name);
    let raise = format!("give it `#[priority = {}]`", winner.priority.saturating_add(1));
    let fix = match winner.priority == rule.priority && winner.mode == rule.mode {
        true => format!("move it above `{}`, or {raise}", winner.name),
        false => raise,
    };
    let warning = Diagnostic::warning(&rule.place, message).with_related("this rule wins", &winner.place);
    unless_allowed(warning, &fix, Lint::ShadowedRule, &rule.allowed)
}

fn unmatchable(rule: &RankedRule) -> Option<Diagnostic> {
    let warning = Diagnostic::warning(&rule.place, format!("`{}` matches nothing", rule.name));
    unless_allowed(
        warning,
        "look for an empty class or an assertion that cannot hold, or remove the rule",
        Lint::UnmatchableRule,
        &rule.allowed,
    )
}

fn unreachable_modes(grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
    let (mut is_used, mut worklist) = (vec![false; grammar.modes.len()], vec![ModeId::MAIN]);
    while let Some(id) = worklist.pop() {
        if std::mem::replace(&mut is_used[usize::from(id.0)], true) {
            continue;
        }
        worklist.extend(grammar.mode(id).parent);
        for rule in grammar.mode(id).rules.iter().map(|&tag| grammar.rule(tag)) {
            if let Command::Push(target) | Command::Switch(target) = rule.command {
                worklist.push(target);
            }
            worklist.extend(rule.action.iter().flatten());
        }
        // A mode that is allowed to look unreachable is entered from outside, and leads on.
        if id == ModeId::MAIN {
            worklist.extend(
                grammar.mode_ids().filter(|&it| grammar.mode(it).allowed.contains(&Lint::UnreachableMode)),
            );
        }
    }
    grammar.modes.iter().zip(is_used).filter(|&(_, is_used)| !is_used).filter_map(|(mode, _)| {
        let warning = Diagnostic::warning(&mode.place, format!("the mode `{}` is unreachable", mode.name));
        let fix = format!("enter it with `-> push({0})` or `-> switch({0})`", mode.name);
        unless_allowed(warning, &fix, Lint::UnreachableMode, &mode.allowed)
    })
}

fn unless_allowed(warning: Diagnostic, fix: &str, lint: Lint, allowed: &[Lint]) -> Option<Diagnostic> {
    let help = format!("{fix}; if this is intended, add `#[lexer(allow({}))]`", lint.name());
    (!allowed.contains(&lint)).then(|| warning.with_help(help))
}
