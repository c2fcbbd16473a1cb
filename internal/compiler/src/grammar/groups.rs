//! Finds the named groups that the parameters of an action ask for, and splits the rules that need it.

use super::resolve::too_many;
use super::{Grammar, Group, MAX_NAMES, RankedRule};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::pattern::{Patterns, Presence};
use crate::syntax::Name;

impl Grammar {
    /// Splits each rule that has both groups and a context into one rule for each alternative, and then lists
    /// the rules of each mode.
    ///
    /// Groups are found afterwards from the matched text alone, which does not show whose context held.
    #[doc(hidden)]
    pub fn split_for_groups(&mut self) -> Result<(), Error> {
        let whole = std::mem::take(&mut self.rules).into_iter();
        let rules: Vec<_> = whole.flat_map(|rule| rule.split(&self.patterns)).collect();
        self.modes.iter_mut().for_each(|mode| mode.rules.clear());
        if let Some(extra) = rules.get(MAX_NAMES) {
            return Err(too_many(&extra.place).into());
        }
        self.rules = rules;
        for (tag, rule) in self.tags().zip(&self.rules) {
            rule.modes.iter().for_each(|mode| self.modes[usize::from(mode.0)].rules.push(tag));
        }
        Ok(())
    }
}

impl RankedRule {
    /// The group of that name, if the rule has one.
    pub fn group(&self, name: &str, patterns: &Patterns) -> Option<Group> {
        let is_optional = match patterns.presence(&self.choices(), name) {
            Presence::Never => return None,
            Presence::Sometimes => true,
            Presence::Always(_) => self.matches_end,
        };
        Some(Group { name: name.to_owned(), is_optional })
    }

    /// The group for an action's parameter, whose name may start with `_` to say that it is unused.
    pub(super) fn group_for(&self, parameter: &Name, patterns: &Patterns) -> Result<Group, Diagnostic> {
        let name = parameter.plain();
        self.group(name, patterns).or_else(|| self.group(name.strip_prefix('_')?, patterns)).ok_or_else(
            || {
                let help = match &patterns.group_names(&self.choices())[..] {
                    [] => format!("name a part of its regex with `(?<{name}>...)`"),
                    names => format!("its groups are `{}`", names.join("`, `")),
                };
                let message = format!("`{}` has no group named `{name}`", self.name);
                Diagnostic::error(&parameter.place, message).with_help(help)
            },
        )
    }

    fn split(mut self, patterns: &Patterns) -> Vec<Self> {
        if self.groups.is_empty() || !self.alternatives.iter().any(|it| it.has_probe(patterns)) {
            return vec![self];
        }
        let alternatives = std::mem::take(&mut self.alternatives).into_iter().enumerate();
        let part = |(number, alternative)| Self {
            alternatives: vec![alternative],
            matches_end: self.matches_end && number == 0,
            ..self.clone()
        };
        alternatives.map(part).collect()
    }
}
