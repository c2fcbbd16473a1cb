//! Packs a minimal DFA into the runtime's table format.

mod hot;
mod packed;

use std::collections::HashMap;

use lexgen_runtime::internal::{Command, Effect, Mark, ModeRecord, Row, RuleRecord, StateId, Tables};
use regex_syntax::hir::{Class, HirKind};

use crate::automata::classes::ByteClasses;
use crate::automata::dfa::Label;
use crate::automata::{Dfa, Tag};
use crate::grammar::{Grammar, Outcome};

/// The owned form of [`Tables`].
#[derive(Debug)]
pub(crate) struct TableData {
    kinds: u16,
    max_depth: u32,
    modes: Vec<u8>,
    rules: Vec<u8>,
    pub classes: ByteClasses,
    packed: packed::Packed,
    hot: hot::Hot,
    words: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Actions {
    /// An action's number is its rule's tag.
    Run,
    Ignore,
}

/// What a match of each rule means to the runtime. Rules that do the same share a mark, so
/// minimization can merge their states.
pub(crate) struct Marks {
    pub of_rule: Vec<Mark>,
    records: Vec<RuleRecord>,
}

impl Marks {
    pub fn new(grammar: &Grammar, actions: Actions) -> Self {
        let (mut records, mut known) = (Vec::new(), HashMap::new());
        let mark = |tag: Tag| {
            let rule = grammar.rule(tag);
            let effect = match rule.outcome {
                _ if rule.action.is_some() && actions == Actions::Run => Effect::Act(tag.0 as u16),
                Outcome::Variant(kind) => Effect::Emit(kind),
                Outcome::Skip => Effect::Skip,
                Outcome::More => Effect::More,
            };
            match (effect, rule.command) {
                (Effect::Emit(kind), Command::Stay) => Mark(kind),
                (Effect::Skip, Command::Stay) => Mark::SKIP,
                (effect, command) => {
                    *known.entry(RuleRecord { effect, command }).or_insert_with_key(|&record| {
                        records.push(record);
                        Mark((grammar.variants.len() + records.len() - 1) as u16)
                    })
                }
            }
        };
        Self { of_rule: grammar.tags().map(mark).collect(), records }
    }

    /// Replaces each rule's tag with its mark.
    pub fn relabel(&self, dfa: &mut Dfa) {
        for node in &mut dfa.nodes {
            if let Label::Accept(tag) = &mut node.label {
                *tag = Tag(self.of_rule[tag.0 as usize].0.into());
            }
        }
    }
}

/// The mark of a state of a relabelled DFA.
#[inline]
pub(crate) fn mark_of(label: Label) -> Mark {
    match label {
        Label::Pass => Mark::NONE,
        Label::Accept(tag) => Mark(tag.0 as u16),
        Label::Found => Mark::FOUND,
        Label::Look(_) | Label::Probe => Mark::FORK,
    }
}

impl TableData {
    pub fn new(grammar: &Grammar, marks: &Marks, dfa: &Dfa) -> Self {
        let classes = ByteClasses::of_dfa(dfa);
        let hot = hot::Hot::new(dfa, &classes, !grammar.is_bytes);
        let mode = |id: lexgen_runtime::internal::ModeId| ModeRecord {
            start: dfa.starts.get(usize::from(id.0)).map_or(StateId::DEAD, |&start| packed::id(start)),
            row: hot.starts.get(usize::from(id.0)).copied().unwrap_or(Row::NONE),
            end: grammar.end_rule(id).map_or(Mark::NONE, |tag| marks.of_rule[tag.0 as usize]),
        };
        let needs_words =
            dfa.nodes.iter().any(|node| matches!(node.label, Label::Look(look) if look.is_unicode()));
        Self {
            kinds: grammar.variants.len() as u16,
            max_depth: grammar.limits.max_depth,
            modes: grammar.mode_ids().flat_map(|id| mode(id).encode()).collect(),
            rules: marks.records.iter().flat_map(|record| record.encode()).collect(),
            packed: packed::Packed::new(dfa, &classes),
            words: if needs_words { word_ranges() } else { Vec::new() },
            classes,
            hot,
        }
    }

    /// The modes and rules alone, for the lazy DFA.
    pub fn without_states(grammar: &Grammar, marks: &Marks) -> Self {
        Self { words: word_ranges(), ..Self::new(grammar, marks, &Dfa::default()) }
    }

    #[inline]
    pub fn view(&self) -> Tables<'_> {
        Tables {
            kinds: self.kinds,
            max_depth: self.max_depth,
            modes: &self.modes,
            rules: &self.rules,
            classes: &self.classes.of,
            states: &self.packed.states,
            choices: &self.packed.choices,
            targets: &self.packed.targets,
            target_width: self.packed.width,
            hot_classes: &self.hot.columns,
            hot: &self.hot.table,
            words: &self.words,
        }
    }

    #[cfg(feature = "inspect")]
    pub fn bytes(&self) -> usize {
        let Tables { modes, rules, classes, states, choices, targets, hot_classes, hot, words, .. } =
            self.view();
        [modes, rules, classes, states, choices, targets, hot_classes, hot.bytes(), words]
            .map(<[u8]>::len)
            .iter()
            .sum()
    }
}

/// [`Tables::words`].
pub(crate) fn word_ranges() -> Vec<u8> {
    let Ok(HirKind::Class(Class::Unicode(class))) = regex_syntax::parse(r"\w").map(|hir| hir.into_kind())
    else {
        unreachable!("`\\w` is a Unicode class");
    };
    class
        .iter()
        .flat_map(|range| [range.start(), range.end()])
        .flat_map(|it| u32::from(it).to_le_bytes())
        .collect()
}
