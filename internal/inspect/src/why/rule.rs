//! Says in a sentence what became of a rule at one place.

use lexgen_compiler::automata::Tag;
use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::{Diagnostic, Error, Grammar};
use lexgen_format::ModeId;

use super::attempt::{Attempt, Refusal};
use crate::labels;
use crate::location::Location;
use crate::scan::why_it_loses;
use crate::subject::{Parts, Subject};
use crate::walk::Accepted;

/// How many names the help for an unknown rule lists.
const MOST_NAMES: usize = 30;

/// The rules of a token, or all `skip`, `more` or `error` rules.
pub(super) fn rules_named(grammar: &Grammar, name: &str) -> Result<Vec<Tag>, Error> {
    let name_of = |tag| labels::outcome(grammar, grammar.rule(tag).outcome).trim_start_matches('!');
    let can_match = |&tag: &Tag| grammar.rule(tag).matches_end || !grammar.rule(tag).alternatives.is_empty();
    let tags = || grammar.tags().filter(can_match);
    let found: Vec<_> = tags().filter(|&tag| name_of(tag) == name.trim_start_matches('!')).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let mut names: Vec<_> = tags().map(name_of).collect();
    names.sort_by_key(|it| (!it.eq_ignore_ascii_case(name), *it));
    names.dedup();
    let more = if names.len() > MOST_NAMES { ", and more" } else { "" };
    names.truncate(MOST_NAMES);
    let error =
        Diagnostic::error(&Place::default(), format!("the grammar has no rule `{name}` with a pattern"));
    Err(error.with_help(format!("the rules are `{}`{more}", names.join("`, `"))).into())
}

/// What is known about a place. Offsets refer to `text`.
pub(super) struct Question<'q> {
    pub parts: &'q Parts<'q>,
    pub subject: &'q Subject<'q>,
    pub text: &'q [u8],
    pub locate: &'q dyn Fn(usize) -> Location,
    pub mode: ModeId,
    /// Where the piece starts that holds the place.
    pub start: usize,
    pub place: usize,
    pub winner: Option<Accepted>,
    /// The `end` rules that match if the input ends at `start`.
    pub end_rules: Vec<Tag>,
}

impl Question<'_> {
    /// A line for each of the rules that the mode has. A rule of another mode gets one if it would match, or if the
    /// mode has none of them.
    pub fn answer(&self, rules: &[Tag]) -> Result<String, Error> {
        let grammar = self.subject.grammar;
        let is_ours = |tag: Tag| {
            grammar.lineage(self.mode).any(|mode| grammar.rule(tag).modes.contains(&mode))
                || self.start == self.text.len() && self.end_rules.contains(&tag)
        };
        let (ours, mut foreign): (Vec<_>, Vec<_>) = rules.iter().partition(|&&tag| is_ours(tag));
        // A rule that is written for several modes may have several tags.
        foreign.retain(|&tag| ours.iter().all(|&it| grammar.rule(it).written != grammar.rule(tag).written));
        let (mut lines, mut told) = (String::new(), Vec::new());
        for &tag in ours.iter().chain(&foreign) {
            let sentence =
                if is_ours(tag) { Some(self.in_mode(tag)?) } else { self.elsewhere(tag, ours.is_empty())? };
            if let Some(sentence) = sentence.filter(|_| !told.contains(&grammar.rule(tag).written)) {
                told.push(grammar.rule(tag).written);
                lines += &format!("{} {sentence}.\n", labels::rule(grammar, tag));
            }
        }
        Ok(lines)
    }

    fn attempt(&self, tag: Tag, start: usize) -> Result<Attempt, Error> {
        Ok(Attempt::new(self.subject, &self.parts.alone(tag)?, self.text, start))
    }

    /// A stretch of the text, and where it starts.
    fn stretch(&self, start: usize, end: usize) -> String {
        format!("{} at {}", labels::excerpt(&self.text[start..end]), (self.locate)(start))
    }

    fn elsewhere(&self, tag: Tag, is_wanted: bool) -> Result<Option<String>, Error> {
        let grammar = self.subject.grammar;
        let copies = grammar.rules.iter().filter(|it| it.written == grammar.rule(tag).written);
        let homes: Vec<_> =
            copies.flat_map(|it| &it.modes).map(|&it| grammar.mode(it).name.as_str()).collect();
        let reason = format!(
            "it belongs to {}, and the lexer is in {}",
            homes.join(" and "),
            grammar.mode(self.mode).name
        );
        for start in [self.start, self.place] {
            if let Some(end) = self.attempt(tag, start)?.end.filter(|&end| end > self.place) {
                return Ok(Some(format!(
                    "would match {}, but is not tried: {reason}",
                    self.stretch(start, end)
                )));
            }
        }
        Ok(is_wanted.then(|| format!("is not tried: {reason}")))
    }

    fn in_mode(&self, tag: Tag) -> Result<String, Error> {
        let grammar = self.subject.grammar;
        let (rule, is_at_end) = (grammar.rule(tag), self.start == self.text.len());
        if is_at_end && self.end_rules.contains(&tag) {
            return Ok("matches the end of input".to_owned());
        } else if is_at_end && rule.matches_end {
            return Ok("does not get the end of input: another `end` rule comes first, or it is inherited"
                .to_owned());
        } else if rule.alternatives.is_empty() {
            return Ok("matches only the end of input".to_owned());
        }
        let Some(winner) = self.winner else { return Ok(self.failure(&self.attempt(tag, self.start)?)) };
        if winner.tag == tag {
            return Ok(format!("matches {} and wins", self.stretch(self.start, winner.end)));
        }
        let (attempt, rival) = (self.attempt(tag, self.start)?, labels::rule(grammar, winner.tag));
        if attempt.end.is_none_or(|end| end <= self.place)
            && let Some(end) = self.attempt(tag, self.place)?.end
        {
            let (wanted, taken) = (self.stretch(self.place, end), self.stretch(self.start, winner.end));
            return Ok(format!("would match {wanted}, but no token starts there: {rival} has taken {taken}"));
        }
        let Some(end) = attempt.end else { return Ok(self.failure(&attempt)) };
        let reason = why_it_loses(grammar, self.mode, Accepted { tag, end }, winner);
        let mut sentence = format!("matches {}, but loses to {rival}", self.stretch(self.start, end));
        if end != winner.end {
            sentence += &format!(", which matches {}", labels::excerpt(&self.text[self.start..winner.end]));
        }
        sentence += &format!(": {reason}");
        if end < winner.end
            && (attempt.obstacle.is_some() || attempt.refusal.as_ref().is_some_and(|it| it.end > end))
        {
            sentence += &format!(". On the way to a longer match it {}", self.failure(&attempt));
        }
        Ok(sentence)
    }

    /// Why an attempt found no match, or no longer one.
    fn failure(&self, attempt: &Attempt) -> String {
        if let Some(&Refusal { end, must_match }) =
            attempt.refusal.as_ref().filter(|it| Some(it.end) > attempt.end)
        {
            let next =
                if end == self.text.len() { "the end of input".to_owned() } else { self.following(end) };
            let fault = if must_match {
                "is not the context that it needs"
            } else {
                "is what its `not_followed_by` forbids"
            };
            return format!("reads {}, but what follows, {next}, {fault}", self.stretch(self.start, end));
        }
        let (place, obstacle) = ((self.locate)(attempt.reached), attempt.obstacle.as_deref());
        let obstacle = obstacle.unwrap_or("its pattern can match nothing");
        if attempt.reached == self.start {
            format!("cannot start at {place}, where {obstacle}")
        } else {
            format!(
                "reads {} and dies at {place}, where {obstacle}",
                labels::excerpt(&self.text[self.start..attempt.reached])
            )
        }
    }

    /// The first few characters from `at` on.
    fn following(&self, at: usize) -> String {
        const SHOWN: usize = 12;
        let rest = &self.text[at..];
        let len =
            (SHOWN..SHOWN + 4).find(|&len| rest.get(len).is_none_or(|it| it & 0xC0 != 0x80)).unwrap_or(SHOWN);
        labels::excerpt(&rest[..len.min(rest.len())]) + if len < rest.len() { "..." } else { "" }
    }
}
