//! Warns about rules and alternatives that never win, because they match nothing or a better rule always
//! matches too.
//!
//! It needs the DFA before minimization, whose states still say which NFA states they stand for.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use crate::automata::nfa::Accept;
use crate::automata::static_forks::possible_states;
use crate::automata::{Dfa, DfaState, Nfa, Tag};
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::grammar::{Grammar, RankedRule};
use crate::pattern::PatternId;
use crate::syntax::Lint;

/// How many shadowed rules one warning names.
const MOST_NAMED: usize = 3;

/// One alternative of a rule, and whether it wins on any input.
struct Choice<'g> {
    tag: Tag,
    /// What it matches, or `None` for `end`.
    pattern: Option<(PatternId, Option<(PatternId, bool)>)>,
    text: &'g str,
    place: &'g Place,
    wins: bool,
    /// A better rule that matches the same text, and the nearest DFA state in which it does. There is no state
    /// if both match the end of input.
    defeat: Option<(Tag, Option<DfaState>)>,
}

/// A rule or a choice that never wins.
struct Loser<'g> {
    name: String,
    place: &'g Place,
    rule: &'g RankedRule,
    /// An input on which it is beaten.
    input: String,
}

/// A warning in `mistakes` that may explain why a pattern matches nothing is taken out, and becomes part of ours.
pub(super) fn check(
    grammar: &Grammar,
    nfa: &Nfa,
    dfa: &Dfa,
    mistakes: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let mut choices = pattern_choices(grammar);
    // Each choice has one accepting state, and they are built in the same order.
    let accepting =
        (0..nfa.nodes.len()).filter(|&it| matches!(nfa.nodes[it].accept, Some(Accept::Rule { .. })));
    let mut choice_of = vec![None; nfa.nodes.len()];
    accepting.enumerate().for_each(|(choice, state)| choice_of[state] = Some(choice));
    let is_possible = possible_states(dfa);
    let matches_in = |state: DfaState| {
        let winner = dfa.accept(state).filter(|_| is_possible[state.index()]);
        let choice_of = &choice_of;
        winner.into_iter().flat_map(move |winner| {
            dfa.key(state).members().filter_map(move |it| Some((choice_of[it.index()]?, winner)))
        })
    };
    for (choice, winner) in dfa.states().flat_map(matches_in) {
        choices[choice].wins |= choices[choice].tag == winner;
    }
    choices.extend(end_choices(grammar));
    let mut seen = HashSet::new();
    let written_rules = grammar.rules.iter().filter(|rule| seen.insert(rule.written));
    let mut warnings: Vec<_> = written_rules.flat_map(repeated_choices).collect();
    if choices.iter().all(|choice| choice.wins) {
        return warnings;
    }
    let words = dfa.shortest_words(dfa.starts.iter().flatten().copied());
    for &state in &words.order {
        for (choice, winner) in matches_in(state) {
            if winner < choices[choice].tag {
                choices[choice].defeat.get_or_insert((winner, Some(state)));
            }
        }
    }
    let input =
        |state: Option<DfaState>| state.map_or("the end of input".to_owned(), |it| quoted(&words.to(it)));
    warnings.extend(explain(grammar, as_written(grammar, choices), input, mistakes));
    warnings
}

fn pattern_choices(grammar: &Grammar) -> Vec<Choice<'_>> {
    let of_rule = |tag| {
        let alternatives = grammar.rule(tag).alternatives.iter();
        alternatives.map(move |it| Choice {
            tag,
            pattern: Some((it.pattern, it.context)),
            text: &it.text,
            place: &it.place,
            wins: false,
            defeat: None,
        })
    };
    grammar.tags().flat_map(of_rule).collect()
}

fn end_choices(grammar: &Grammar) -> impl Iterator<Item = Choice<'_>> {
    grammar.tags().zip(&grammar.rules).filter(|(_, rule)| rule.matches_end).map(|(tag, rule)| {
        let best = rule.modes.iter().filter_map(|&mode| grammar.end_rule(mode)).max();
        let defeat = best.filter(|&best| best != tag).map(|best| (best, None));
        Choice { tag, pattern: None, text: "end", place: &rule.place, wins: defeat.is_none(), defeat }
    })
}

/// Joins the copies of each choice of a rule for several modes. The choice wins if it wins in any of them.
fn as_written<'g>(grammar: &Grammar, choices: Vec<Choice<'g>>) -> Vec<Choice<'g>> {
    let (mut joined, mut indices) = (Vec::<Choice<'_>>::new(), HashMap::new());
    for choice in choices {
        let index =
            *indices.entry((grammar.rule(choice.tag).written, choice.pattern)).or_insert(joined.len());
        match joined.get_mut(index) {
            Some(first) => {
                (first.wins, first.defeat) = (first.wins || choice.wins, first.defeat.or(choice.defeat))
            }
            None => joined.push(choice),
        }
    }
    joined
}

fn repeated_choices(rule: &RankedRule) -> Vec<Diagnostic> {
    let mut firsts = HashMap::new();
    let repeats = rule.alternatives.iter().filter_map(|choice| {
        let first = firsts.insert((choice.pattern, choice.context, choice.context_counts), &choice.place)?;
        let message = format!("the choice {} of `{}` is written twice", choice.text, rule.name);
        let warning = Diagnostic::warning(&choice.place, message).with_related("first written here", first);
        Lint::ShadowedRule.report(warning, "change or remove one", &rule.allowed)
    });
    if rule.alternatives.len() > 1 { repeats.collect() } else { Vec::new() }
}

/// One warning for each rule that beats others, and one for each rule or choice that matches nothing.
fn explain(
    grammar: &Grammar,
    mut choices: Vec<Choice<'_>>,
    input: impl Fn(Option<DfaState>) -> String,
    mistakes: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let written = |tag| grammar.rule(tag).written;
    choices.sort_by_key(|choice| written(choice.tag));
    let (mut warnings, mut beaten_by) = (Vec::new(), BTreeMap::<Tag, Vec<_>>::new());
    for choices in choices.chunk_by(|a, b| written(a.tag) == written(b.tag)) {
        let (rule, is_lost) = (grammar.rule(choices[0].tag), choices.iter().all(|choice| !choice.wins));
        let mut losers = Vec::new();
        if is_lost {
            losers.push((format!("`{}`", rule.name), &rule.place, choices.iter().find_map(|it| it.defeat)));
        } else {
            let name = |choice: &Choice<'_>| format!("the choice {} of `{}`", choice.text, rule.name);
            losers.extend(choices.iter().filter(|it| !it.wins).map(|it| (name(it), it.place, it.defeat)));
        }
        for (name, place, defeat) in losers {
            match defeat {
                None => {
                    warnings.extend(unmatchable(&name, place, rule, mistakes).map(|it| (rule.written, it)))
                }
                Some((winner, _)) if written(winner) == rule.written => {}
                Some(_) if rule.allowed.contains(&Lint::ShadowedRule) => {}
                Some((winner, state)) => {
                    beaten_by.entry(winner).or_default().push(Loser {
                        name,
                        place,
                        rule,
                        input: input(state),
                    });
                }
            }
        }
    }
    for (winner, losers) in beaten_by {
        warnings.extend(shadowed(&losers, grammar.rule(winner)).map(|it| (losers[0].rule.written, it)));
    }
    warnings.sort_by_key(|&(written, _)| written);
    warnings.into_iter().map(|(_, warning)| warning).collect()
}

fn shadowed(losers: &[Loser<'_>], winner: &RankedRule) -> Option<Diagnostic> {
    let (Loser { name, place, input, .. }, best) = (&losers[0], &winner.name);
    let shares_mode = |rule: &RankedRule| rule.modes.iter().any(|mode| winner.modes.contains(mode));
    let can_move = losers.iter().all(|it| it.rule.priority == winner.priority && shares_mode(it.rule));
    let (message, moved, raised) = match losers.len() {
        1 => (
            format!("{name} never wins: `{best}` beats it, as on {input}"),
            format!("it above `{best}`"),
            "it",
        ),
        count => {
            let others: Vec<_> = losers[1..count.min(MOST_NAMED)].iter().map(|it| it.name.as_str()).collect();
            let more = count.checked_sub(MOST_NAMED).filter(|&more| more > 0);
            let others = others.join(", ") + &more.map_or(String::new(), |more| format!(" and {more} more"));
            let message = format!("{name} never wins: `{best}` beats it, as on {input}, and also {others}");
            (message, format!("`{best}` below them"), "each")
        }
    };
    let raise = format!("give {raised} `#[priority = {}]`", winner.priority.saturating_add(1));
    let fix = if can_move { format!("move {moved}, or {raise}") } else { raise };
    let warning = Diagnostic::warning(place, message).with_related("this rule wins", &winner.place);
    Lint::ShadowedRule.report(warning, &fix, &[])
}

fn unmatchable(
    name: &str,
    place: &Place,
    rule: &RankedRule,
    mistakes: &mut Vec<Diagnostic>,
) -> Option<Diagnostic> {
    let fix = "look for an empty class or an assertion that cannot hold, or remove the rule";
    let warning = Diagnostic::warning(place, format!("{name} matches nothing"));
    let warning = Lint::UnmatchableRule.report(warning, fix, &rule.allowed)?;
    let is_in_rule =
        |mistake: &Diagnostic| rule.alternatives.iter().any(|it| is_part_of(&mistake.place, &it.place));
    let Some(mistake) = mistakes.iter().position(is_in_rule).map(|index| mistakes.remove(index)) else {
        return Some(warning);
    };
    let cure = mistake.help().and_then(|help| help.split(Lint::HOW_TO_ALLOW).next()).unwrap_or(fix);
    Lint::UnmatchableRule.report(warning, &format!("{}; {cure}", mistake.message), &[])
}

/// Whether a place is inside a literal, and is not all of it.
fn is_part_of(part: &Place, literal: &Place) -> bool {
    let Some(inner) = part.excerpt.as_ref().filter(|_| part.anchor == literal.anchor) else { return false };
    literal.excerpt.as_ref().is_none_or(|outer| {
        Arc::ptr_eq(&inner.file, &outer.file)
            && outer.range.start < inner.range.start
            && inner.range.end < outer.range.end
    })
}
