//! The rules of the language that lie between matches: commands, and what happens at the end of input.

use std::mem;

use lexgen_compiler::Grammar;
use lexgen_compiler::automata::Tag;
use lexgen_compiler::grammar::Outcome;
use lexgen_format::{Command, ModeId};
use lexgen_runtime::ErrorKind;

/// Stands at the bottom of a stack for frames that are left out.
pub(super) const UNKNOWN: ModeId = ModeId(u16::MAX);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Modes {
    pub current: ModeId,
    /// The modes that `pop` returns to, the outermost first.
    pub pushed: Vec<ModeId>,
}

/// What becomes of a piece of the input. It uses names, so that the effects of two grammars can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Effect<'g> {
    Token(&'g str),
    Skip,
    More,
    /// An error, with its message if an `error` rule gave it.
    Error(ErrorKind, Option<&'g str>),
}

/// Something that happens at the end of input. The first one covers any kept text.
pub(super) struct Ending<'g> {
    pub rule: Option<Tag>,
    pub effect: Effect<'g>,
}

impl<'g> Effect<'g> {
    /// The effect of a rule whose command succeeds.
    pub fn of(grammar: &'g Grammar, tag: Tag) -> Self {
        let rule = grammar.rule(tag);
        match rule.outcome {
            Outcome::Variant(kind) => Self::Token(&grammar.variants[usize::from(kind)].name),
            Outcome::Skip => Self::Skip,
            Outcome::More => Self::More,
            Outcome::Error => Self::Error(ErrorKind::Declared, rule.message.as_deref()),
        }
    }

    /// The effect of a character that no rule matches.
    pub fn unmatched(grammar: &Grammar) -> Self {
        if grammar.is_search { Self::Skip } else { Self::Error(ErrorKind::NoMatch, None) }
    }

    /// Whether the lexer's caller gets to see it.
    pub fn is_item(self) -> bool {
        matches!(self, Self::Token(_) | Self::Error(..))
    }
}

impl Modes {
    pub fn starting_in(current: ModeId) -> Self {
        Self { current, pushed: Vec::new() }
    }

    /// Runs the command of a rule that has won.
    pub fn accept<'g>(&mut self, grammar: &'g Grammar, tag: Tag) -> Effect<'g> {
        match grammar.rule(tag).command {
            Command::Stay => {}
            Command::Switch(mode) => self.current = mode,
            Command::Pop => match self.pushed.pop() {
                Some(mode) => self.current = mode,
                None => return Effect::Error(ErrorKind::NothingToPop, None),
            },
            Command::Push(_) if self.pushed.len() >= grammar.limits.max_depth as usize => {
                return Effect::Error(ErrorKind::TooDeep, None);
            }
            Command::Push(mode) => self.pushed.push(mem::replace(&mut self.current, mode)),
        }
        Effect::of(grammar, tag)
    }

    /// Ends the input. It stops early if it pops to [`UNKNOWN`].
    pub fn finish<'g>(&mut self, grammar: &'g Grammar, mut has_kept: bool) -> Vec<Ending<'g>> {
        let (mut endings, mut deeper) = (Vec::new(), usize::MAX);
        // An `end` rule that pops hands the end on to the mode that it returns to.
        while self.current != UNKNOWN && self.pushed.len() < mem::replace(&mut deeper, self.pushed.len()) {
            let is_unfinished = mem::take(&mut has_kept) || !self.pushed.is_empty();
            let rule = grammar.end_rule(self.current).filter(|_| self.current != ModeId::MAIN);
            if let Some(tag) = rule {
                endings.push(Ending { rule, effect: self.accept(grammar, tag) });
            } else if is_unfinished {
                let error = Effect::Error(ErrorKind::UnexpectedEnd, None);
                // Kept text is dropped either way, so that the `end` rule of `Main` does not cover it.
                endings.push(Ending {
                    rule,
                    effect: if grammar.has_end_per_mode { Effect::Skip } else { error },
                });
            }
        }
        let is_due = self.current == ModeId::MAIN || self.current != UNKNOWN && !grammar.has_end_per_mode;
        if let Some(tag) = grammar.end_rule(ModeId::MAIN).filter(|_| is_due) {
            endings.push(Ending { rule: Some(tag), effect: self.clone().accept(grammar, tag) });
        }
        endings
    }
}
