//! Warns about modes that are never entered, and about a `pop` that no `push` can come before.
//!
//! An action can change the mode in ways that the grammar does not show. In doubt there is no warning.

use lexgen_format::{Command, ModeId};

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::syntax::Lint;

/// Whether a mode can be entered, and whether the stack can then hold a mode to return to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Never,
    WithEmptyStack,
    AfterPush,
}

pub(super) fn check(grammar: &Grammar) -> Vec<Diagnostic> {
    let reach = reach(grammar);
    let unreachable = grammar.modes.iter().zip(&reach).filter(|&(_, &reach)| reach == Reach::Never);
    let unreachable = unreachable.filter_map(|(mode, _)| {
        let warning = Diagnostic::warning(&mode.place, format!("the mode `{}` is unreachable", mode.name));
        let fix = format!("enter it with `-> push({0})` or `-> switch({0})`", mode.name);
        Lint::UnreachableMode.report(warning, &fix, &mode.allowed)
    });
    unreachable.chain(pops_without_push(grammar, &reach)).collect()
}

fn reach(grammar: &Grammar) -> Vec<Reach> {
    // A mode with `allow(unreachable_mode)` is entered by the user's code, so the modes that it leads to are
    // reachable.
    let is_entered =
        |&id: &ModeId| id != ModeId::MAIN && grammar.mode(id).allowed.contains(&Lint::UnreachableMode);
    let mut worklist: Vec<_> =
        grammar.mode_ids().filter(is_entered).map(|id| (id, Reach::AfterPush)).collect();
    worklist.push((ModeId::MAIN, Reach::WithEmptyStack));
    let mut reach = vec![Reach::Never; grammar.modes.len()];
    while let Some((id, how)) = worklist.pop() {
        if reach[usize::from(id.0)] >= how {
            continue;
        }
        reach[usize::from(id.0)] = how;
        worklist.extend(grammar.mode(id).parent.map(|parent| (parent, how)));
        for rule in grammar.mode(id).rules.iter().map(|&tag| grammar.rule(tag)) {
            match rule.command {
                Command::Push(target) => worklist.push((target, Reach::AfterPush)),
                Command::Switch(target) => worklist.push((target, how)),
                _ => {}
            }
            worklist.extend(rule.action.iter().flatten().map(|&named| (named, Reach::AfterPush)));
        }
    }
    reach
}

fn pops_without_push(grammar: &Grammar, reach: &[Reach]) -> Vec<Diagnostic> {
    if grammar.rules.iter().any(|rule| rule.may_push) {
        return Vec::new();
    }
    let mut pops: Vec<_> = grammar.rules.iter().filter(|rule| rule.command == Command::Pop).collect();
    pops.sort_by_key(|rule| rule.written);
    let warnings = pops.chunk_by(|a, b| a.written == b.written).filter_map(|copies| {
        // A rule for several modes is right if it can pop in one of them.
        let (rule, reach_of) = (copies[0], |mode: &ModeId| reach[usize::from(mode.0)]);
        let id = copies.iter().flat_map(|rule| &rule.modes).copied().max_by_key(reach_of)?;
        (reach_of(&id) == Reach::WithEmptyStack).then_some(())?;
        let mode = &grammar.mode(id).name;
        let message = format!("`{}` pops, but no `push` leads to `{mode}`, so it gives an error", rule.name);
        let fix = match id {
            ModeId::MAIN => "put `-> push(Main)` on the rule that opens what this one closes".to_owned(),
            _ => format!("enter the mode with `-> push({mode})`, or leave it with `-> switch(...)`"),
        };
        Lint::PopWithoutPush.report(Diagnostic::warning(&rule.place, message), &fix, &rule.allowed)
    });
    warnings.collect()
}
