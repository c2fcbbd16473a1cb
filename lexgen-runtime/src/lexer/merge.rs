//! The way to the next item on which a run of unmatched characters is one error.

use lexgen_engine::format::Code;
use lexgen_engine::{Match, Span};

use super::{Item, Lex, Lexer, Pending};
use crate::driver::Halt;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The next match, unless something else comes first.
    #[inline(always)]
    pub(crate) fn find_if_ready(&mut self) -> Match {
        if self.pending == Pending::Nothing { self.find_match() } else { Match::untried(0) }
    }

    /// The next item, where [`Self::find_if_ready`] has given a match that is no plain token.
    #[inline(never)]
    pub(crate) fn advance_merging(&mut self, found: Match) -> Option<Item<'s, T>> {
        if self.pending == Pending::Nothing && self.driver.finish_quickly(&self.input(), found) {
            return None;
        }
        let on_halt = |lexer: &mut Self, halt| {
            if let Halt::NoMatch = halt {
                lexer.consume_unmatched();
            }
            lexer.halt(halt)
        };
        self.advance_or(found, |_, _| {}, on_halt)
    }

    /// Adds characters to the current token until some rule matches. That runs no command and no action.
    #[cold]
    fn consume_unmatched(&mut self) {
        let (input, matcher) = (self.input(), &mut self.driver.matcher);
        loop {
            let Span { start, end } = matcher.token();
            if end >= input.bytes.len() {
                return;
            }
            let found = matcher.find_apart(T::FEATURES, &input);
            if found.code != Code::FAIL || found.start != end {
                return;
            }
            matcher.take(Span { start, end: input.boundary(end + 1) });
        }
    }
}
