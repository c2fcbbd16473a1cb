//! Writes rules: their names, patterns, commands and actions.

use std::collections::BTreeSet;

use super::comments::{self, WIDTH};
use super::layout::Layout;
use super::matching::{Form, Matcher};
use super::names::Names;
use super::regex;
use crate::action::{Action, Command, Less, Outcome};
use crate::c::{self, Token};
use crate::note::{Note, NoteKind};
use crate::rewrite::End;
use crate::scanner::Rule;
use crate::source::{Parsed, Source};

pub struct Writer<'w, 'c> {
    pub source: &'w Source,
    pub names: &'w Names<'c>,
    pub regex: &'w regex::Writer<'w>,
    pub layout: Layout<'w>,
    pub notes: Vec<Note>,
    /// The variants that some rule starts with.
    pub variants: BTreeSet<&'w str>,
}

/// A rule of the grammar, which may join several of the scanner that share an action.
struct Draft<'w> {
    rule: &'w Rule,
    before: Vec<String>,
    notes: Vec<String>,
    choices: Vec<String>,
    less: Option<Less>,
    /// Among the choices of one rule the longest token wins a tie, so a choice with a context stays apart.
    can_join: bool,
}

impl<'w, 'c> Writer<'w, 'c> {
    /// Writes rules of which all but the last have the action `|`.
    pub fn group(&mut self, rules: &'w [Rule], action: &Action<'c>, matcher: &Matcher<'_>) -> Parsed<()> {
        let (mut drafts, mut before) = (Vec::<Draft<'w>>::new(), Vec::new());
        for (number, rule) in rules.iter().enumerate() {
            let matching = matcher.matching(rule, action, number > 0)?;
            before.extend(comments::gaps(self.source, &rule.before));
            if rule.is_continued {
                let after_bar = c::tokens(&self.source.bytes, rule.action.clone());
                let remarks = after_bar.filter(|it| it.0 == Token::Comment);
                before.extend(remarks.flat_map(|it| comments::comment(self.source, it.1)));
            }
            let mut notes = Vec::new();
            for (kind, message) in matching.notes {
                notes.extend(comments::note(message));
                self.note(kind, rule, message);
            }
            if !action.is_translated(rule.expression.is_none()) {
                self.note(NoteKind::Todo, rule, "the action is left as `todo!()`");
            } else if matching
                .forms
                .iter()
                .any(|it| !self.steps(action, it.less, it.expression.is_none()).is_empty())
            {
                self.note(NoteKind::Remark, rule, "this needs an action, which only generated code runs");
            }
            if matching.forms.is_empty() {
                before.extend(notes.drain(..).chain([format!("// {} never matches.", self.quote(rule))]));
            }
            for Form { expression, less } in matching.forms {
                let choices =
                    expression.as_ref().map_or(vec!["end".to_owned()], |it| self.regex.expression(it));
                let can_join = expression.is_some_and(|it| it.tail.is_none());
                let (before, notes) = (std::mem::take(&mut before), std::mem::take(&mut notes));
                join(&mut drafts, Draft { rule, before, notes, choices, less, can_join });
            }
        }
        for draft in drafts {
            let lines = self.lines(&draft, action, &rules[rules.len() - 1]);
            let is_end = draft.rule.expression.is_none();
            self.layout.add(&draft.rule.conditions, is_end, draft.before, [draft.notes, lines].concat());
        }
        if !before.is_empty() {
            self.layout.add_comments(before);
        }
        Ok(())
    }

    fn note(&mut self, kind: NoteKind, rule: &Rule, message: &str) {
        let line = self.source.line(rule.place.start);
        self.notes.push(Note::new(kind, Some(line), format!("{}: {message}", self.quote(rule))));
    }

    /// The pattern of a rule as the scanner has it, cut short.
    fn quote(&self, rule: &Rule) -> String {
        const LONGEST: usize = 40;
        let text = self.source.text(rule.place.clone());
        let start = comments::printable(&String::from_iter(text.chars().take(LONGEST)));
        format!("`{start}{}`", if text.chars().count() > LONGEST { "..." } else { "" })
    }

    /// `owner` is the rule that has the code.
    fn lines(&mut self, draft: &Draft<'_>, action: &Action<'c>, owner: &Rule) -> Vec<String> {
        let is_end = draft.rule.expression.is_none();
        let head = match action.outcome {
            Outcome::GoOn | Outcome::Token(_) if action.has_more && !is_end => "more".to_owned(),
            Outcome::GoOn => "skip".to_owned(),
            Outcome::Stop if is_end => "skip".to_owned(),
            Outcome::Token(token) => self.variant(self.names.token(token)),
            Outcome::Stop | Outcome::Unknown => self.variant(&self.names.undecided),
        };
        let mut lines = choice_lines(&head, &draft.choices);
        let mut last = lines.pop().unwrap_or_default();
        last.extend(action.commands(is_end).first().map(|it| match *it {
            Command::Begin(mode) => format!(" -> switch({})", self.names.mode(mode)),
            Command::Push(mode) => format!(" -> push({})", self.names.mode(mode)),
            Command::Pop => " -> pop".to_owned(),
        }));
        if !action.is_translated(is_end) {
            let done = self.done_already(action, draft.less, is_end);
            let body = comments::code(self.source, owner.action.clone()).into_iter().chain(done);
            return [lines, block(last + " => |_|", body.chain(["todo!()".to_owned()]))].concat();
        }
        let mut remarks: Vec<_> =
            action.comments.iter().flat_map(|it| comments::comment(self.source, it.clone())).collect();
        let steps = self.steps(action, draft.less, is_end);
        match &steps[..] {
            [] if remarks.len() == 1 && last.len() + remarks[0].len() < WIDTH => {
                lines.push(format!("{last}; {}", remarks.remove(0)))
            }
            [] => lines.push(last + ";"),
            [step] => lines.push(format!("{last} => |lex| {};", step.trim_end_matches('?'))),
            _ => {
                let end = steps.iter().any(|it| it.ends_with('?')).then(|| "Ok(())".to_owned());
                lines.extend(block(last + " => |lex|", steps.iter().map(|it| format!("{it};")).chain(end)));
            }
        }
        [remarks, lines].concat()
    }

    fn variant(&mut self, name: &'w str) -> String {
        self.variants.insert(name);
        format!("{name} =")
    }

    /// The calls for what a rule cannot say without an action. Those that can fail end in `?`.
    fn steps(&self, action: &Action<'c>, less: Option<Less>, is_end: bool) -> Vec<String> {
        let commands = action.commands(is_end).iter().skip(1).map(|it| match *it {
            Command::Begin(mode) => format!("lex.set_mode(TokenMode::{})", self.names.mode(mode)),
            Command::Push(mode) => format!("lex.push_mode(TokenMode::{})?", self.names.mode(mode)),
            Command::Pop => "lex.pop_mode()?".to_owned(),
        });
        let less = less.map(|Less { end, len }| match (end, len) {
            (End::Back, _) => format!("lex.give_back({len})?"),
            (End::Front, 0) => "lex.give_back(lex.slice().len())?".to_owned(),
            (End::Front, _) => format!("lex.give_back(lex.slice().len().saturating_sub({len}))?"),
        });
        let emit = match action.outcome {
            Outcome::Token(token) if action.has_more && !is_end => Some(self.names.token(token)),
            _ => None,
        };
        commands.chain(less).chain(emit.map(|it| format!("lex.emit(Token::{it}, lex.span())"))).collect()
    }

    /// A comment on which statements of the C must not be translated again.
    fn done_already(&self, action: &Action<'c>, less: Option<Less>, is_end: bool) -> Option<String> {
        let command = action.commands(is_end).first().map(|it| match it {
            Command::Begin(_) => "`BEGIN`",
            Command::Push(_) => "`yy_push_state`",
            Command::Pop => "`yy_pop_state`",
        });
        let less = (action.less.is_some() && less.is_none() && !is_end).then_some("`yyless`");
        let done: Vec<_> = command.into_iter().chain(less).collect();
        (!done.is_empty()).then(|| format!("// (The rule has already done the {}.)", done.join(" and the ")))
    }
}

/// Adds the choices of a draft to the one before it, if the two can be one rule.
fn join<'w>(drafts: &mut Vec<Draft<'w>>, next: Draft<'w>) {
    let fits = |last: &&mut Draft<'_>| {
        (last.can_join && next.can_join)
            && last.less == next.less
            && last.rule.conditions == next.rule.conditions
    };
    let Some(last) = drafts.last_mut().filter(fits) else { return drafts.push(next) };
    last.notes.extend(next.before.into_iter().filter(|it| !it.is_empty()).chain(next.notes));
    for choice in next.choices {
        if !last.choices.contains(&choice) {
            last.choices.push(choice);
        }
    }
}

/// `head a | b | c`, in lines that fit.
pub fn choice_lines(head: &str, choices: &[String]) -> Vec<String> {
    let mut lines = vec![format!("{head} {}", choices[0])];
    for choice in &choices[1..] {
        match lines.last_mut() {
            Some(line) if line.len() + choice.len() < WIDTH => line.extend([" | ", choice]),
            _ => lines.push(format!("    | {choice}")),
        }
    }
    lines
}

fn block(opening: String, body: impl Iterator<Item = String>) -> Vec<String> {
    [opening + " {"].into_iter().chain(body.map(|it| format!("    {it}"))).chain(["};".to_owned()]).collect()
}
