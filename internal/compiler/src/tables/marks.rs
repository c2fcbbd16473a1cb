//! What a match of each rule means to the runtime.

use std::collections::HashMap;

use lexgen_format::{Code, Command, Effect, RuleRecord};

use crate::automata::dfa::Label;
use crate::automata::{Dfa, Tag};
use crate::grammar::{Grammar, Outcome};

#[derive(Clone, Copy, PartialEq)]
pub enum Actions {
    /// An action's number is its rule's tag.
    Run,
    Ignore,
}

/// The code of each rule. Rules that do the same share one, so minimization can merge their states.
pub struct Marks {
    pub of_rule: Vec<Code>,
    pub(super) records: Vec<RuleRecord>,
    /// The messages of the `error` rules. In the tables they follow the names of the modes.
    pub(super) messages: Vec<String>,
    kinds: usize,
}

impl Marks {
    pub fn new(grammar: &Grammar, actions: Actions) -> Self {
        let (mut records, mut known, kinds) = (Vec::new(), HashMap::new(), grammar.variants.len());
        let (mut messages, mut numbers) = (Vec::new(), HashMap::new());
        let code = |tag: Tag| {
            let rule = grammar.rule(tag);
            let effect = match rule.outcome {
                _ if rule.action.is_some() && actions == Actions::Run => Effect::Act(tag.0 as u16),
                Outcome::Variant(kind) => Effect::Emit(kind),
                Outcome::Skip => Effect::Skip,
                Outcome::More => Effect::More,
                Outcome::Error => Effect::Fail(*numbers.entry(&rule.message).or_insert_with(|| {
                    messages.extend(rule.message.clone());
                    (grammar.modes.len() + messages.len() - 1) as u16
                })),
            };
            match (effect, rule.command) {
                (Effect::Emit(kind), Command::Stay) => Code(kind),
                (Effect::Skip, Command::Stay) => Code::SKIP,
                (effect, command) => {
                    *known.entry(RuleRecord { effect, command }).or_insert_with_key(|&record| {
                        records.push(record);
                        Code((kinds + records.len() - 1) as u16)
                    })
                }
            }
        };
        Self { of_rule: grammar.tags().map(code).collect(), records, messages, kinds }
    }

    /// Replaces each rule's tag with its code.
    pub fn relabel(&self, dfa: &mut Dfa) {
        for node in &mut dfa.nodes {
            if let Label::Accept(tag) = &mut node.label {
                *tag = Tag(self.of_rule[tag.0 as usize].0.into());
            }
        }
    }

    /// The code after the last record. The runtime reads it as a skip, which an `end` rule needs as a match of its own.
    pub(super) fn last_code(&self) -> Code {
        Code((self.kinds + self.records.len()) as u16)
    }

    pub(super) fn command(&self, code: Code) -> Command {
        let record = usize::from(code.0).checked_sub(self.kinds).and_then(|index| self.records.get(index));
        record.map_or(Command::Stay, |record| record.command)
    }
}

/// The code of a state of a relabelled DFA.
#[inline]
pub fn code_of(label: Label) -> Code {
    match label {
        Label::Pass => Code::NONE,
        Label::Accept(tag) => Code(tag.0 as u16),
        Label::Found => Code::FOUND,
        Label::Look(_) | Label::Probe => Code::FORK,
    }
}
