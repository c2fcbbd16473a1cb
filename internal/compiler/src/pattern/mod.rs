//! Parses patterns into the HIR of `regex-syntax`, and links their uses of named patterns.
//!
//! A use of a named pattern stays a reference. So the size of a pattern is known before it is expanded, even if
//! each of forty names uses the previous one twice.

mod foreign;
mod group;
mod hints;
mod measure;
mod mistakes;
mod references;
mod regex;

use std::collections::HashMap;
use std::ops::Index;
use std::sync::Arc;

pub use group::{Margins, Presence};
pub use hints::{raw_string, regex_meant_by};
pub use measure::Measure;
pub use mistakes::mistakes;
pub use regex::escape;
use regex_syntax::hir::{Dot, Hir};

use crate::diagnostic::Diagnostic;
use crate::syntax::{Let, Literal, Options};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PatternId(usize);

/// All patterns of a grammar. They are shared, because cloning an expression would recurse as deep as it nests.
#[derive(Clone, Debug, Default)]
pub struct Patterns(Vec<Arc<Pattern>>);

#[derive(Debug)]
pub struct Pattern {
    pub body: Body,
    pub measure: Measure,
}

#[derive(Debug)]
pub enum Body {
    /// `references` lists the capture groups that stand for named patterns, sorted by the index of the group.
    Regex { hir: Hir, references: Vec<(u32, PatternId)> },
    /// The alternatives of a named pattern. An empty list matches nothing, and takes the place of a pattern
    /// with a mistake.
    Choice(Vec<PatternId>),
    /// One or more of `unit`, where `stop` does not match at the start of any. It is never part of another
    /// pattern.
    Until { unit: PatternId, stop: PatternId },
}

impl Pattern {
    pub fn is_until(&self) -> bool {
        matches!(self.body, Body::Until { .. })
    }
}

impl Body {
    pub fn reference(&self, group: u32) -> Option<PatternId> {
        let Self::Regex { references, .. } = self else { return None };
        references.binary_search_by_key(&group, |it| it.0).ok().map(|at| references[at].1)
    }
}

impl Patterns {
    /// Adds a pattern. All that it refers to must have been added before.
    pub fn add(&mut self, body: Body) -> PatternId {
        let measure = Measure::of(&body, self);
        self.0.push(Arc::new(Pattern { body, measure }));
        PatternId(self.0.len() - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Pattern> {
        self.0.iter().map(Arc::as_ref)
    }
}

impl Index<PatternId> for Patterns {
    type Output = Pattern;

    fn index(&self, id: PatternId) -> &Pattern {
        &self.0[id.0]
    }
}

/// A named pattern is compiled once as written and once for `ignore_case`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Instance {
    definition: usize,
    ignore_case: bool,
}

pub struct Compiler<'s> {
    pub patterns: Patterns,
    pub errors: Vec<Diagnostic>,
    lets: &'s [Let],
    options: &'s Options,
    /// Whether a name may be undefined only because a part of the grammar could not be read.
    has_gaps: bool,
    definitions: HashMap<&'s str, usize>,
    /// The value is `None` while the patterns that it uses are being compiled. Meeting it then means recursion.
    instances: HashMap<Instance, Option<PatternId>>,
    /// The patterns that were compiled before, by their source text and `ignore_case`.
    literals: HashMap<(&'s str, bool), PatternId>,
}

/// A named pattern that waits for those it uses.
struct Frame<'s> {
    instance: Instance,
    choices: Vec<(&'s Literal, regex::Regex)>,
    needs: Vec<Instance>,
}

impl<'s> Compiler<'s> {
    /// Checks all named patterns, used or not.
    pub fn new(lets: &'s [Let], options: &'s Options, has_gaps: bool) -> Self {
        let (definitions, instances, literals) = Default::default();
        let (patterns, errors) = Default::default();
        let mut this = Self { patterns, errors, lets, options, has_gaps, definitions, instances, literals };
        for (number, Let { name, .. }) in lets.iter().enumerate() {
            let first = *this.definitions.entry(name.plain()).or_insert(number);
            if first != number {
                let error =
                    Diagnostic::error(&name.place, format!("the pattern `{}` is defined twice", name.text));
                this.errors.push(error.with_related("first defined here", &lets[first].name.place));
            }
        }
        for definition in 0..lets.len() {
            this.instantiate(Instance { definition, ignore_case: options.ignore_case }, true);
        }
        this
    }

    pub fn literal(&mut self, literal: &'s Literal, ignore_case: bool) -> PatternId {
        if let Some(&known) = self.literals.get(&(literal.source.as_str(), ignore_case)) {
            return known;
        }
        let errors = self.errors.len();
        let regex = self.parse(literal, ignore_case, true);
        for instance in self.needs(&regex, ignore_case) {
            self.instantiate(instance, false);
        }
        let id = self.link(literal, regex, ignore_case, true);
        // A mistake is reported at each place that makes it.
        if self.errors.len() == errors {
            self.literals.insert((&literal.source, ignore_case), id);
        }
        id
    }

    /// The pattern `until stop`.
    pub fn until(&mut self, stop: PatternId) -> PatternId {
        let hir = Hir::dot(if self.options.bytes { Dot::AnyByte } else { Dot::AnyChar });
        let unit = self.patterns.add(Body::Regex { hir, references: Vec::new() });
        self.patterns.add(Body::Until { unit, stop })
    }

    /// Whether a `let` defines this name.
    pub fn defines(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    /// Compiles a named pattern after those that it uses. A chain of names can be of any length, so this does
    /// not recurse.
    fn instantiate(&mut self, root: Instance, report: bool) {
        let mut stack = Vec::<Frame<'s>>::new();
        let mut next = Some(root);
        loop {
            if let Some(instance) = next.filter(|it| !self.instances.contains_key(it)) {
                self.instances.insert(instance, None);
                let literals = self.lets[instance.definition].choices.iter();
                let choices: Vec<_> =
                    literals.map(|it| (it, self.parse(it, instance.ignore_case, report))).collect();
                let needs =
                    choices.iter().flat_map(|(_, regex)| self.needs(regex, instance.ignore_case)).collect();
                stack.push(Frame { instance, choices, needs });
            }
            next = stack.last_mut().and_then(|frame| frame.needs.pop());
            if next.is_none() {
                let Some(Frame { instance, choices, .. }) = stack.pop() else { return };
                let link = |(literal, regex)| self.link(literal, regex, instance.ignore_case, report);
                let choices = choices.into_iter().map(link).collect();
                let id = self.patterns.add(Body::Choice(choices));
                self.instances.insert(instance, Some(id));
            }
        }
    }

    fn parse(&mut self, literal: &Literal, ignore_case: bool, report: bool) -> regex::Regex {
        regex::parse(literal, ignore_case, self.options).unwrap_or_else(|error| {
            self.errors.extend(report.then_some(error));
            regex::Regex { hir: Hir::fail(), uses: Vec::new() }
        })
    }

    fn needs(&self, regex: &regex::Regex, ignore_case: bool) -> Vec<Instance> {
        let definitions = regex.uses.iter().filter_map(|it| self.definitions.get(it.name.as_str()));
        definitions.map(|&definition| Instance { definition, ignore_case }).collect()
    }

    fn link(&mut self, literal: &Literal, regex: regex::Regex, ignore_case: bool, report: bool) -> PatternId {
        let mut references = Vec::new();
        for regex::Use { name, group, range } in regex.uses {
            let definition = self.definitions.get(name.as_str());
            let found = definition.map(|&definition| self.instances[&Instance { definition, ignore_case }]);
            let message = match found {
                Some(None) => Some(format!("the pattern `{name}` is recursive")),
                None if !self.has_gaps => Some(format!("the pattern `{name}` is undefined")),
                _ => None,
            };
            if let Some(message) = message.filter(|_| report) {
                let help = match found {
                    Some(_) => "a regex cannot nest; use a mode with `push` and `pop`".to_owned(),
                    None => format!("define it with `let {name} = r\"...\";`"),
                };
                self.errors.push(Diagnostic::error(&regex::within(literal, range), message).with_help(help));
            }
            references.push((
                group,
                found.flatten().unwrap_or_else(|| self.patterns.add(Body::Choice(Vec::new()))),
            ));
        }
        self.patterns.add(Body::Regex { hir: regex.hir, references })
    }
}
