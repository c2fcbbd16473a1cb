//! Explains how a text is scanned: the states passed, the rules that matched, and why the winner won.
//!
//! It follows the commands of rules as a lexer does, but runs no actions.

pub(super) mod why;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lexgen_compiler::automata::nfa::Accept;
use lexgen_compiler::automata::{Dfa, Tag};
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::grammar::RankedRule;
use lexgen_compiler::{Error, Grammar};
use lexgen_format::{Command, ModeId};
use lexgen_runtime::ErrorKind;

use super::labels::{self, aligned};
use super::modes::{Effect, Modes};
use super::run::{Piece, Run};
use super::say;
use super::subject::{Parts, Selection, Subject, answer, dfa_name};
use super::walk::{Accepted, Cause, Step, Walker};

/// Every step is shown, including those that are repeated after falling back, so the output can be quadratic in
/// the input.
const LONGEST_INPUT: usize = 2_000;

/// How many steps a brief account shows at each end of a long match.
const FEW_STEPS: usize = 12;

/// The account of a scan of `input`. It starts in the selected mode; a selected rule is run alone.
///
/// # Errors
/// If the grammar has no such mode or rule, the automata exceed its limits, or the input is too long or is not
/// the UTF-8 that the grammar needs.
pub fn explain_scan(grammar: &Grammar, selection: Selection<'_>, input: &[u8]) -> Result<String, Error> {
    if input.len() > LONGEST_INPUT {
        return Err(Error::plain(format!(
            "the input has {} bytes, and at most {LONGEST_INPUT} can be explained; choose a place in it with `--at`",
            input.len()
        )));
    }
    let follows_modes = selection.rule.is_none();
    let mode = selection.mode_id(grammar)?.filter(|_| follows_modes).unwrap_or(ModeId::MAIN);
    let mut obeyed = grammar.clone();
    obeyed.rules.iter_mut().filter(|_| !follows_modes).for_each(|rule| rule.command = Command::Stay);
    let run = Run::new(&obeyed, Modes::starting_in(mode), input)?;
    let mut parts =
        Parts::new(grammar, if follows_modes { Selection { mode: None, ..selection } } else { selection })?;
    let (dfas, subjects) = (parts.determinize()?, parts.subjects());
    let mut scan = Scan { grammar, run, is_brief: false, out: String::new() };
    while scan.run.at < scan.run.text.len() || scan.out.is_empty() {
        let part = usize::from(scan.run.modes.current.0);
        scan.next_match(&subjects[part], &dfas[part]);
        scan.out.push('\n');
    }
    scan.finish(follows_modes);
    Ok(scan.out)
}

/// A run, and the account of it so far.
pub(super) struct Scan<'a> {
    pub grammar: &'a Grammar,
    pub run: Run<'a>,
    /// Whether to leave out the middle of long matches.
    pub is_brief: bool,
    pub out: String,
}

/// The longest text that a rule's pattern matched.
#[derive(Clone, Copy)]
struct Candidate {
    tag: Tag,
    end: usize,
    context: Verdict,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    /// The context holds, or there is none.
    Holds,
    Fails,
    /// The context was not tested, because a better rule matched.
    Untested,
}

impl Scan<'_> {
    /// Tells how the next piece is found, and consumes it. `dfa` is that of the current mode.
    pub fn next_match(&mut self, subject: &Subject<'_>, dfa: &Dfa) {
        let Run { text, origin, at, .. } = self.run;
        let steps: Vec<_> = Walker::new(dfa).on(text).steps(dfa.start(), at).collect();
        say!(self.out, "At byte {}, in {}", origin + at, subject.title);
        self.out += &self.trace(subject, dfa, &steps);
        let winner = steps.iter().rev().find_map(|step| step.accepted(dfa));
        let reached = steps.iter().rfind(|step| step.state.is_some()).map_or(at, |step| step.at);
        if let Some(winner) = winner.filter(|it| it.end < reached) {
            let (from, to) = (origin + reached, origin + winner.end);
            say!(self.out, "  Falls back from byte {from} to byte {to}, where the last match ended.");
        }
        for candidate in candidates(subject, dfa, &steps) {
            let (rule, text) =
                (labels::rule(self.grammar, candidate.tag), self.quoted(&text[at..candidate.end]));
            say!(self.out, "  {rule} matches {text}{}.", self.describe_result(candidate, winner));
        }
        if at < text.len() {
            let piece = self.run.take(winner.filter(|it| it.end > at));
            self.tell(&piece);
        }
    }

    pub fn finish(&mut self, runs_end_rules: bool) {
        say!(self.out, "The input ends at byte {}", self.run.origin + self.run.at);
        if runs_end_rules {
            self.run.finish().iter().for_each(|piece| self.tell(piece));
        }
    }

    /// The end of the sentence about a match, which says whether it wins and why not.
    fn describe_result(&self, candidate: Candidate, winner: Option<Accepted>) -> String {
        let Some(winner) = winner.filter(|_| candidate.context != Verdict::Fails) else {
            let counts = has_trailer(self.grammar.rule(candidate.tag));
            let aside = if counts { ", or another match is longer than the two together" } else { "" };
            return format!(", but its context rules that out{aside}");
        };
        if candidate.tag == winner.tag {
            return if winner.end == self.run.at { ", but a token cannot be empty" } else { " and wins" }
                .to_owned();
        }
        let loser = Accepted { tag: candidate.tag, end: candidate.end };
        let aside = if candidate.context == Verdict::Untested { " (its context was not tested)" } else { "" };
        format!("{aside} and loses: {}", why_it_loses(self.grammar, self.run.modes.current, loser, winner))
    }

    /// Tells what has become of a piece.
    fn tell(&mut self, piece: &Piece<'_>) {
        let (name, remark) = match (piece.effect, piece.rule) {
            (Effect::Error(kind, None), _) => ("!error", format!(": {kind}")),
            (_, None) if piece.span.is_empty() => return,
            (_, None) => ("skip", format!(": {}", ErrorKind::NoMatch)),
            (_, Some(tag)) => {
                let rule = self.grammar.rule(tag);
                let name = labels::outcome(self.grammar, rule.outcome);
                let action = if rule.action.is_some() { " (its action is not run)" } else { "" };
                (name, format!("{}{action}", &labels::effect(self.grammar, tag)[name.len()..]))
            }
        };
        let text =
            self.quoted(&self.run.text[piece.span.start - self.run.origin..piece.span.end - self.run.origin]);
        say!(self.out, "  => {name} {:?} {text}{remark}", piece.span);
    }

    fn quoted(&self, text: &[u8]) -> String {
        if self.is_brief { labels::excerpt(text) } else { quoted(text) }
    }

    fn trace(&self, subject: &Subject<'_>, dfa: &Dfa, steps: &[Step]) -> String {
        let row = |step: &Step| {
            let cause = match step.cause {
                Cause::Start => "start".to_owned(),
                Cause::Read(byte) if byte.is_ascii() => format!("read {}", labels::byte(byte)),
                Cause::Read(_) => {
                    format!("read {}", subject.labeller.last(&self.run.text[self.run.at..step.at]))
                }
                Cause::Answer(symbol) => answer(symbol).to_owned(),
            };
            let role = step.state.map(|state| subject.role(dfa, state).describe());
            vec![cause, dfa_name(step.state), role.unwrap_or_default()]
        };
        if !self.is_brief || steps.len() <= 3 * FEW_STEPS {
            return aligned(&steps.iter().map(row).collect::<Vec<_>>());
        }
        let (first, last) = (&steps[..FEW_STEPS], &steps[steps.len() - FEW_STEPS..]);
        let gap =
            vec!["...".to_owned(), String::new(), format!("{} more steps", steps.len() - 2 * FEW_STEPS)];
        aligned(&first.iter().map(row).chain([gap]).chain(last.iter().map(row)).collect::<Vec<_>>())
    }
}

/// Why one of two matches from the same place loses in a mode.
pub(super) fn why_it_loses(grammar: &Grammar, mode: ModeId, loser: Accepted, winner: Accepted) -> String {
    let is_shorter = loser.end < winner.end;
    let looks_better = loser.end > winner.end || loser.tag < winner.tag;
    let (loser, winner) = (grammar.rule(loser.tag), grammar.rule(winner.tag));
    let source = |rule: &RankedRule| grammar.lineage(mode).find(|it| rule.modes.contains(it));
    if has_trailer(loser) {
        "even with the text of its `trailed_by` counted, it is shorter, or as long and of lower rank"
            .to_owned()
    } else if is_shorter {
        "it is shorter".to_owned()
    } else if looks_better && has_trailer(winner) {
        "the context after the winner's `trailed_by` counts toward its length".to_owned()
    } else if loser.priority < winner.priority {
        format!("its priority is lower, {} against {}", loser.priority, winner.priority)
    } else if let Some(mode) = source(loser).filter(|&mode| Some(mode) != source(winner)) {
        format!("it comes later, from the mode {}", grammar.mode(mode).name)
    } else {
        "it is written later".to_owned()
    }
}

fn has_trailer(rule: &RankedRule) -> bool {
    rule.alternatives.iter().any(|it| it.context_counts)
}

/// The rules whose patterns matched on the way, the longest first.
fn candidates(subject: &Subject<'_>, dfa: &Dfa, steps: &[Step]) -> Vec<Candidate> {
    let mut found = BTreeMap::<Tag, Candidate>::new();
    for step in steps {
        let Some(state) = step.state.filter(|&state| !dfa.label(state).is_fork()) else { continue };
        for member in dfa.key(state).members() {
            let Some(Accept::Rule { tag, context }) = subject.nfa.nodes[member.index()].accept else {
                continue;
            };
            let context = match dfa.accept(state) {
                best if best == Some(tag) || context.is_none() => Verdict::Holds,
                Some(best) if best < tag => Verdict::Untested,
                _ => Verdict::Fails,
            };
            // A longer match whose context fails must not replace a shorter one whose context holds.
            if context != Verdict::Fails || found.get(&tag).is_none_or(|it| it.context == Verdict::Fails) {
                found.insert(tag, Candidate { tag, end: step.at, context });
            }
        }
    }
    let mut candidates: Vec<_> = found.into_values().collect();
    candidates.sort_by_key(|candidate| Reverse(candidate.end));
    candidates
}
