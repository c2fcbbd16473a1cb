//! Explains how a text is scanned: the states passed, the rules that matched, and why the winner won.
//!
//! It follows the commands of rules as a lexer does, but runs no actions.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lexgen_compiler::automata::nfa::Accept;
use lexgen_compiler::automata::{Dfa, Tag};
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::grammar::{Outcome, RankedRule};
use lexgen_compiler::{Error, Grammar};
use lexgen_format::{Command, ModeId};
use lexgen_runtime::ErrorKind;

use super::labels::{self, aligned};
use super::say;
use super::subject::{Parts, Selection, Subject, answer, dfa_name};
use super::walk::{Cause, Step, Walker};

/// Every step is shown, including those that are repeated after falling back, so the output can be quadratic in
/// the input.
const LONGEST_INPUT: usize = 2_000;

/// The account of a scan of `input`. It starts in the selected mode; a selected rule is run alone.
///
/// # Errors
/// If the grammar has no such mode or rule, the automata exceed its limits, or the input is too long or is not
/// the UTF-8 that the grammar needs.
pub fn explain_scan(grammar: &Grammar, selection: Selection<'_>, input: &[u8]) -> Result<String, Error> {
    if input.len() > LONGEST_INPUT {
        return Err(Error::plain(format!(
            "the input has {} bytes, and at most {LONGEST_INPUT} can be explained; give a shorter part of it",
            input.len()
        )));
    }
    if let (Err(error), false) = (str::from_utf8(input), grammar.is_bytes) {
        return Err(Error::plain(format!("the input is not UTF-8 at byte {}", error.valid_up_to())));
    }
    let follows_modes = selection.rule.is_none();
    let mode = selection.mode_id(grammar)?.filter(|_| follows_modes).unwrap_or(ModeId::MAIN);
    let mut parts =
        Parts::new(grammar, if follows_modes { Selection { mode: None, ..selection } } else { selection })?;
    let dfas = parts.determinize()?;
    let text = input
        .strip_prefix("\u{FEFF}".as_bytes())
        .filter(|_| !grammar.is_bytes && !grammar.keeps_bom)
        .unwrap_or(input);
    let (origin, out) = (input.len() - text.len(), String::new());
    let mut scan =
        Scan { grammar, text, origin, at: 0, kept: None, mode, pushed: Vec::new(), follows_modes, out };
    let subjects = parts.subjects();
    while scan.at < text.len() || scan.out.is_empty() {
        let part = usize::from(scan.mode.0);
        scan.next_match(&subjects[part], &dfas[part]);
    }
    scan.finish();
    Ok(scan.out)
}

struct Scan<'a> {
    grammar: &'a Grammar,
    text: &'a [u8],
    /// The length of a byte-order mark before `text`.
    origin: usize,
    at: usize,
    /// Where the text kept by `more` starts.
    kept: Option<usize>,
    mode: ModeId,
    pushed: Vec<ModeId>,
    follows_modes: bool,
    out: String,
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
    fn next_match(&mut self, subject: &Subject<'_>, dfa: &Dfa) {
        let steps: Vec<_> = Walker::new(dfa).steps(dfa.start(), self.text, self.at).collect();
        say!(self.out, "At byte {}, in {}", self.origin + self.at, subject.title);
        self.out += &trace(subject, dfa, self.text, &steps);
        let accepted = |step: &Step| Some((dfa.accept(step.state?)?, step.at));
        let winner = steps.iter().rev().find_map(accepted);
        let reached = steps.iter().rfind(|step| step.state.is_some()).map_or(self.at, |step| step.at);
        if let Some((_, end)) = winner.filter(|&(_, end)| end < reached) {
            let (from, to) = (self.origin + reached, self.origin + end);
            say!(self.out, "  Falls back from byte {from} to byte {to}, where the last match ended.");
        }
        for candidate in candidates(subject, dfa, &steps) {
            let (rule, text) = (self.name(candidate.tag), quoted(&self.text[self.at..candidate.end]));
            say!(self.out, "  {rule} matches {text}{}.", self.describe_result(candidate, winner));
        }
        match winner.filter(|&(_, end)| end > self.at) {
            Some((tag, end)) => self.accept(tag, end),
            None if self.at == self.text.len() => {}
            None => {
                let is_inside = |&&byte: &&u8| !self.grammar.is_bytes && byte & 0xC0 == 0x80;
                let end = self.at + 1 + self.text[self.at + 1..].iter().take_while(is_inside).count();
                let name = if self.grammar.is_search { "skip" } else { "!error" };
                self.emit(name, end, &format!(": {}", ErrorKind::NoMatch));
            }
        }
        self.out.push('\n');
    }

    /// The end of the sentence about a match, which says whether it wins and why not.
    fn describe_result(&self, candidate: Candidate, winner: Option<(Tag, usize)>) -> String {
        let Some((tag, end)) = winner.filter(|_| candidate.context != Verdict::Fails) else {
            return ", but its context rules that out".to_owned();
        };
        if candidate.tag == tag {
            return if end == self.at { ", but a token cannot be empty" } else { " and wins" }.to_owned();
        }
        let (loser, winner) = (self.grammar.rule(candidate.tag), self.grammar.rule(tag));
        let source = |rule: &RankedRule| self.grammar.lineage(self.mode).find(|it| rule.modes.contains(it));
        let reason = if candidate.end < end {
            "it is shorter".to_owned()
        } else if loser.priority < winner.priority {
            format!("its priority is lower, {} against {}", loser.priority, winner.priority)
        } else if let Some(mode) = source(loser).filter(|&mode| Some(mode) != source(winner)) {
            format!("it comes later, from the mode {}", self.grammar.mode(mode).name)
        } else {
            "it is written later".to_owned()
        };
        let aside = if candidate.context == Verdict::Untested { " (its context was not tested)" } else { "" };
        format!("{aside} and loses: {reason}")
    }

    fn name(&self, tag: Tag) -> String {
        let rule = self.grammar.rule(tag);
        let excerpt = rule.place.excerpt.as_ref().filter(|excerpt| excerpt.file.path.is_some());
        excerpt.map_or(rule.name.clone(), |excerpt| format!("{} (line {})", rule.name, excerpt.line()))
    }

    fn accept(&mut self, tag: Tag, end: usize) {
        let rule = self.grammar.rule(tag);
        if let Err(kind) = self.run(if self.follows_modes { rule.command } else { Command::Stay }) {
            return self.emit("!error", end, &format!(": {kind}"));
        }
        let (name, start) = (labels::outcome(self.grammar, rule.outcome), self.kept.unwrap_or(self.at));
        let action = if rule.action.is_some() { " (its action is not run)" } else { "" };
        self.emit(name, end, &format!("{}{action}", &labels::effect(self.grammar, tag)[name.len()..]));
        self.kept = (rule.outcome == Outcome::More).then_some(start);
    }

    fn run(&mut self, command: Command) -> Result<(), ErrorKind> {
        match command {
            Command::Stay => {}
            Command::Switch(mode) => self.mode = mode,
            Command::Pop => self.mode = self.pushed.pop().ok_or(ErrorKind::NothingToPop)?,
            Command::Push(_) if self.pushed.len() >= self.grammar.limits.max_depth as usize => {
                return Err(ErrorKind::TooDeep);
            }
            Command::Push(mode) => self.pushed.push(std::mem::replace(&mut self.mode, mode)),
        }
        Ok(())
    }

    /// Tells what becomes of the text up to `end`, and moves there.
    fn emit(&mut self, name: &str, end: usize, remark: &str) {
        let start = self.kept.take().unwrap_or(self.at);
        let text = quoted(&self.text[start..end]);
        say!(self.out, "  => {name} {}..{} {text}{remark}", self.origin + start, self.origin + end);
        self.at = end;
    }

    fn finish(&mut self) {
        say!(self.out, "The input ends at byte {}", self.origin + self.at);
        if !self.follows_modes {
            return;
        }
        // An `end` rule that pops hands the end on to the mode that it returns to.
        let mut deeper = usize::MAX;
        while self.pushed.len() < std::mem::replace(&mut deeper, self.pushed.len()) {
            match self.grammar.end_rule(self.mode).filter(|_| self.mode != ModeId::MAIN) {
                Some(tag) => self.accept(tag, self.at),
                None if self.kept.is_some() || !self.pushed.is_empty() => {
                    self.emit("!error", self.at, &format!(": {}", ErrorKind::UnexpectedEnd));
                }
                None => {}
            }
        }
        self.kept = None;
        if let Some(tag) = self.grammar.end_rule(ModeId::MAIN) {
            self.accept(tag, self.at);
        }
    }
}

fn trace(subject: &Subject<'_>, dfa: &Dfa, text: &[u8], steps: &[Step]) -> String {
    let row = |step: &Step| {
        let cause = match step.cause {
            Cause::Start => "start".to_owned(),
            Cause::Read(byte) if byte.is_ascii() => format!("read {}", labels::byte(byte)),
            Cause::Read(_) => format!("read {}", subject.labeller.last(&text[..step.at])),
            Cause::Answer(symbol) => answer(symbol).to_owned(),
        };
        let role = step.state.map(|state| subject.role(dfa, state).describe());
        vec![cause, dfa_name(step.state), role.unwrap_or_default()]
    };
    aligned(&steps.iter().map(row).collect::<Vec<_>>())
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
