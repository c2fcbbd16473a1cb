//! A plain lexer that shows every match, with its rule and its modes. It follows commands, and runs no actions.
//!
//! The real engine hides skips and kept text, which is what explanations are about.

use std::ops::Range;

use lexgen_compiler::automata::closure::Keying;
use lexgen_compiler::automata::{Dfa, Tag};
use lexgen_compiler::pipeline::RuleNfa;
use lexgen_compiler::{Error, Grammar};

use super::modes::{Effect, Modes};
use super::walk::{Accepted, Walker};

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(super) struct Run<'a> {
    grammar: &'a Grammar,
    /// The input without a byte-order mark. Offsets refer to this.
    pub text: &'a [u8],
    /// The length of that mark.
    pub origin: usize,
    pub at: usize,
    /// Where the text kept by `more` starts.
    pub kept: Option<usize>,
    pub modes: Modes,
}

/// A piece of the input, and what became of it.
pub(super) struct Piece<'a> {
    pub rule: Option<Tag>,
    pub effect: Effect<'a>,
    /// It covers any kept text, and counts from the start of the input, before the mark.
    pub span: Range<usize>,
}

/// The DFA of all rules, with a start state for each mode.
pub(super) fn dfa_of(grammar: &Grammar) -> Result<Dfa, Error> {
    RuleNfa::over_characters(grammar)?.determinize(grammar, Keying::ImportantStates)
}

pub(super) fn skips_mark(grammar: &Grammar) -> bool {
    !grammar.is_bytes && !grammar.keeps_bom
}

impl<'a> Run<'a> {
    /// Fails if the input is not the UTF-8 that the grammar needs.
    pub fn new(grammar: &'a Grammar, modes: Modes, input: &'a [u8]) -> Result<Self, Error> {
        if let (Err(error), false) = (str::from_utf8(input), grammar.is_bytes) {
            return Err(Error::plain(format!("the input is not UTF-8 at byte {}", error.valid_up_to())));
        }
        let text = input.strip_prefix(BYTE_ORDER_MARK).filter(|_| skips_mark(grammar)).unwrap_or(input);
        Ok(Self { grammar, text, origin: input.len() - text.len(), at: 0, kept: None, modes })
    }

    /// All pieces that are left. The walker has a DFA as from [`dfa_of`].
    pub fn pieces(mut self, walker: &Walker<'_>) -> Vec<Piece<'a>> {
        let (walk, mut pieces) = (walker.on(self.text), Vec::new());
        while self.at < self.text.len() {
            let start = walker.dfa.starts[usize::from(self.modes.current.0)];
            pieces.push(self.take(walk.longest(start, self.at)));
        }
        pieces.extend(self.finish());
        pieces
    }

    /// Where the next piece ends: after the winner, or else after one character.
    pub fn end_of(&self, winner: Option<Accepted>) -> usize {
        let is_inside = |&&byte: &&u8| !self.grammar.is_bytes && byte & 0xC0 == 0x80;
        let unit_end = || self.at + 1 + self.text[self.at + 1..].iter().take_while(is_inside).count();
        winner.map_or_else(unit_end, |it| it.end)
    }

    /// Consumes the next piece.
    pub fn take(&mut self, winner: Option<Accepted>) -> Piece<'a> {
        let rule = winner.map(|it| it.tag);
        let effect = rule.map_or(Effect::unmatched(self.grammar), |tag| self.modes.accept(self.grammar, tag));
        self.consume(rule, effect, self.end_of(winner))
    }

    /// The pieces at the end of input.
    pub fn finish(&mut self) -> Vec<Piece<'a>> {
        let endings = self.modes.finish(self.grammar, self.kept.is_some());
        endings.into_iter().map(|it| self.consume(it.rule, it.effect, self.at)).collect()
    }

    fn consume(&mut self, rule: Option<Tag>, effect: Effect<'a>, end: usize) -> Piece<'a> {
        let start = self.kept.unwrap_or(self.at);
        (self.at, self.kept) = (end, (effect == Effect::More).then_some(start));
        Piece { rule, effect, span: self.origin + start..self.origin + end }
    }
}
