//! Runs a lexer from the middle of a text, and notes for each item how far it read and how lexing can go on.

use super::store::{Context, Entry, Offsets};
use crate::driver::{self, Phase, Shared};
use crate::lexer::{ANYWHERE, Watch};
use crate::{ErrorKind, Kind, Lex, Lexer, Source};

/// A place between two items from which lexing can go on.
pub(super) struct Restart<'l, State> {
    /// The index of the next item.
    pub index: usize,
    pub offset: usize,
    pub context: &'l Shared<Context<State>>,
}

/// A lexer's items as entries.
pub(super) struct Rescan<'s, T: Lex<'s>> {
    pub lexer: Lexer<'s, T>,
    context: Shared<Context<T::State>>,
    /// Whether an action may have read text before its token.
    pub looks_back: bool,
}

impl<'s, T: Lex<'s, State: Clone>> Rescan<'s, T> {
    pub fn new(old: Lexer<'s, T>, &Restart { offset, context, .. }: &Restart<'_, T::State>) -> Self {
        let input = old.input();
        let mut lexer = Lexer::from_parts(input.tables, old.source, old.driver, context.state.clone());
        (lexer.watch, lexer.is_reach_tracked) = (Watch::new(&input), true);
        lexer.driver.go_to(driver::Context::position(offset, context.modes.clone()), false);
        Self { lexer, context: context.clone(), looks_back: false }
    }
}

impl<'s, T: Lex<'s, State: Clone + PartialEq>> Iterator for Rescan<'s, T> {
    type Item = Entry<T::State>;

    fn next(&mut self) -> Option<Self::Item> {
        let lexer = &mut self.lexer;
        let (item, mut reach) = (lexer.next(), lexer.watch.take_reach());
        if reach == ANYWHERE {
            (self.looks_back, reach) = (true, lexer.source.bytes().len() + 1);
        }
        let reach = reach.max(lexer.driver.matcher.take_reach());
        let (span, next, position) = (lexer.driver.token(), lexer.driver.offset(), lexer.driver.context());
        let kind = match item? {
            Ok(token) => Ok(Kind::new(token.index())),
            Err(_) => Err(lexer.watch.error_at(span.start..span.end).unwrap_or(ErrorKind::Rejected)),
        };
        if lexer.waiting.is_empty() {
            lexer.watch.forget_errors();
        }
        let resumable =
            lexer.waiting.is_empty() && position.kept.get().is_none() && position.phase == Phase::Running;
        if resumable && !self.context.is(&position.modes, &lexer.state) {
            self.context = Shared::new(Context { modes: position.modes.clone(), state: lexer.state.clone() });
        }
        // The fast paths read one character past a match. An action that gives text back notes the rest.
        let offsets = Offsets { start: span.start, end: span.end, next, reach: reach.max(next + 1) };
        Some(Entry { kind, offsets, context: resumable.then(|| self.context.clone()) })
    }
}
