//! The rules of matching by brute force: at each position, try every rule with the `regex` crate.
//! It shares no code with the generator.

use std::cmp::Reverse;
use std::ops::Range;

use regex::bytes::Regex;
use regex_automata::nfa::thompson::{self, pikevm};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use crate::model::{Command, Model, Outcome, Rule};
use crate::{ERROR, Item};

/// A slow lexer for a [`Model`].
pub struct Oracle<'m> {
    model: &'m Model,
    /// For each rule, its alternatives.
    matchers: Vec<Vec<Matcher>>,
}

struct Matcher {
    set: Set,
    /// A lazy pattern has one match: that of the `regex` crate.
    lazy: Option<Regex>,
    context: Option<(Set, bool)>,
}

/// A regex as a set of strings. This is the `regex` crate's own NFA engine, asked for all matches.
struct Set(pikevm::PikeVM, pikevm::Cache);

impl Set {
    fn new(regex: &str) -> Self {
        let engine = pikevm::PikeVM::builder()
            .configure(pikevm::Config::new().match_kind(MatchKind::All))
            .syntax(syntax::Config::new().utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(regex)
            .unwrap();
        let cache = engine.create_cache();
        Self(engine, cache)
    }

    /// The end of the longest match that starts with `range` and lies in it.
    fn longest(&mut self, text: &[u8], range: Range<usize>) -> Option<usize> {
        Some(self.0.find(&mut self.1, Input::new(text).range(range).anchored(Anchored::Yes))?.end())
    }
}

/// Parses a regex that may match any bytes.
pub fn parse(regex: &str) -> Hir {
    regex_syntax::ParserBuilder::new().utf8(false).build().parse(regex).unwrap()
}

/// Whether a regex has a lazy repetition.
pub fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy) || hir.kind().subs().iter().any(is_lazy)
}

/// A match of one alternative. Of two, the one with the greater `total` is the longer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ends {
    /// Where a context that counts ends, or else the token.
    total: usize,
    token: usize,
}

impl Matcher {
    fn ends(&mut self, text: &[u8], start: usize, context_counts: bool) -> Option<Ends> {
        let Some((context, true)) = self.context.as_mut().filter(|_| context_counts) else {
            return self.end(text, start).map(|end| Ends { total: end, token: end });
        };
        let longest = self.set.longest(text, start..text.len())?;
        let tokens = (start..=longest).filter(|&end| self.set.longest(text, start..end) == Some(end));
        tokens
            .filter_map(|token| Some(Ends { total: context.longest(text, token..text.len())?, token }))
            .max()
    }

    fn end(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let mut fits = |end| match &mut self.context {
            Some((context, must_match)) => context.longest(text, end..text.len()).is_some() == *must_match,
            None => true,
        };
        let mut end = self.set.longest(text, start..text.len())?;
        if let Some(regex) = &self.lazy {
            return Some(regex.find_at(text, start)?.end()).filter(|&end| fits(end));
        }
        while !fits(end) {
            end = self.set.longest(text, start..end - 1)?;
        }
        Some(end)
    }
}

/// The lexer's state, and what it has given.
#[derive(Default)]
struct Run {
    items: Vec<Item>,
    at: usize,
    kept: Option<usize>,
    mode: usize,
    pushed: Vec<usize>,
}

impl Run {
    fn consume(&mut self, end: usize) -> Range<usize> {
        let start = std::mem::replace(&mut self.at, end);
        self.kept.take().unwrap_or(start)..end
    }

    fn fail(&mut self, end: usize) {
        let span = self.consume(end);
        self.items.push((ERROR.to_owned(), span));
    }

    fn apply(&mut self, rule: &Rule, end: usize) {
        match rule.command {
            None => {}
            Some(Command::Switch(mode)) => self.mode = mode,
            Some(Command::Push(mode)) => self.pushed.push(std::mem::replace(&mut self.mode, mode)),
            Some(Command::Pop) => match self.pushed.pop() {
                Some(mode) => self.mode = mode,
                None => return self.fail(end),
            },
        }
        let span = self.consume(end);
        match &rule.outcome {
            Outcome::Token(name) => self.items.push((name.clone(), span)),
            Outcome::More => self.kept = Some(span.start),
            Outcome::Skip => {}
        }
    }
}

impl<'m> Oracle<'m> {
    /// Compiles the model's regexes.
    pub fn new(model: &'m Model) -> Self {
        let matchers = model.rules.iter().map(|rule| {
            let flagged =
                |regex: &str| if rule.ignore_case { format!("(?i){regex}") } else { regex.to_owned() };
            let matchers = rule.alternatives.iter().map(|alternative| {
                let regex = flagged(&alternative.regex);
                Matcher {
                    set: Set::new(&regex),
                    lazy: is_lazy(&parse(&regex)).then(|| Regex::new(&regex).unwrap()),
                    context: alternative.context.as_ref().map(|(it, sense)| (Set::new(&flagged(it)), *sense)),
                }
            });
            matchers.collect()
        });
        Self { model, matchers: matchers.collect() }
    }

    /// The items of an input.
    pub fn lex(&mut self, input: &[u8]) -> Vec<Item> {
        let text =
            input.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| !self.model.is_bytes).unwrap_or(input);
        let mut run = Run::default();
        while run.at < text.len() {
            match self.best(text, run.at, run.mode) {
                Some((rule, end)) => run.apply(rule, end),
                None if self.model.is_bytes => run.fail(run.at + 1),
                None => run.fail(run.at + (text[run.at].leading_ones() as usize).max(1)),
            }
        }
        // A rule that pops hands the end on.
        let mut last_depth = usize::MAX;
        while run.pushed.len() < std::mem::replace(&mut last_depth, run.pushed.len()) {
            match self.end_rule(run.mode).filter(|_| run.mode != 0) {
                Some(rule) => run.apply(rule, text.len()),
                None if self.model.has_end_per_mode => {}
                None if run.kept.is_some() || !run.pushed.is_empty() => run.fail(text.len()),
                None => {}
            }
        }
        if let Some(rule) = self.end_rule(0).filter(|_| run.mode == 0 || !self.model.has_end_per_mode) {
            run.kept = None;
            run.apply(rule, text.len());
        }
        let mark = input.len() - text.len();
        run.items.into_iter().map(|(name, span)| (name, span.start + mark..span.end + mark)).collect()
    }

    fn best(&mut self, text: &[u8], at: usize, mode: usize) -> Option<(&'m Rule, usize)> {
        let mut matches = Vec::new();
        for mode in std::iter::successors(Some(mode), |&mode| self.model.parents[mode]) {
            for (rule, matchers) in
                self.model.rules.iter().zip(&mut self.matchers).filter(|it| it.0.mode == mode)
            {
                let ends = matchers.iter_mut().filter_map(|it| it.ends(text, at, self.model.contexts_count));
                matches.extend(ends.max().map(|ends| (rule, ends)));
            }
        }
        // Of equal keys, `min_by_key` takes the first.
        let best = matches.into_iter().min_by_key(|(rule, ends)| Reverse((ends.total, rule.priority)));
        best.map(|(rule, ends)| (rule, ends.token))
    }

    fn end_rule(&self, mode: usize) -> Option<&'m Rule> {
        let rules = self.model.rules.iter().filter(|rule| rule.mode == mode && rule.alternatives.is_empty());
        rules.min_by_key(|rule| Reverse(rule.priority))
    }
}
