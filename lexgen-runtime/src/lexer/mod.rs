//! The iterator over typed tokens.

mod control;
mod lookahead;

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;
use core::fmt;
use core::ops::Range;

pub use control::Checkpoint;
use control::Peeked;
#[cfg(feature = "alloc")]
pub(crate) use lookahead::Hunger;
use lookahead::Sight;

use crate::action::Acted;
use crate::engine::{Cursor, Engine, Event, Input, Match, Scanner};
use crate::source::Span;
use crate::tables::Tables;
use crate::{ErrorKind, Lex, LexError, Source};

/// How often actions may match at one offset, besides once for each pushed mode, before it is an error.
const MAX_STALLS: usize = 10_000;

pub(crate) type Item<'s, T> = Result<T, <T as Lex<'s>>::Error>;

/// An iterator over the tokens of a text. Get one from the generated `Token::lexer`.
///
/// Actions receive it too. For them, the current token is their match with any text kept by `more`.
pub struct Lexer<'s, T: Lex<'s>> {
    /// The value of the type named by `#[lexer(state = ...)]`.
    pub state: T::State,
    pub(crate) source: &'s T::Source,
    pub(crate) tables: Tables<'s>,
    pub(crate) scanner: Scanner,
    pub(crate) window: Window,
    /// The current token, in `source`.
    pub(crate) span: Span,
    /// Where the current match starts, after any kept text.
    match_start: usize,
    pub(crate) sight: Sight,
    stall: Stall,
    peeked: Option<Peeked<T, T::Error>>,
    #[cfg(feature = "alloc")]
    pub(crate) queue: VecDeque<(Item<'s, T>, Span)>,
}

/// The part of the whole input that a lexer's source is. Only a stream has less than all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Window {
    pub start: u64,
    pub unfinished: bool,
}

/// Counts the actions that have run without the lexer moving on.
#[derive(Clone, Copy, Default)]
struct Stall {
    count: usize,
    allowed: usize,
}

/// The scanner's view of a lexer. A macro, so that it borrows only the fields it names.
macro_rules! input {
    ($lexer:ident) => {
        &Input {
            tables: &$lexer.tables,
            bytes: $lexer.source.as_ref(),
            is_text: T::Source::IS_TEXT,
            from_start: $lexer.window.start == 0,
            complete: !$lexer.window.unfinished,
        }
    };
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    #[doc(hidden)]
    #[inline]
    pub fn from_parts(tables: Tables<'s>, scanner: Scanner, source: &'s T::Source, state: T::State) -> Self {
        Self {
            state,
            source,
            tables,
            scanner,
            window: Window::default(),
            span: Span::default(),
            match_start: 0,
            sight: Sight::default(),
            stall: Stall::default(),
            peeked: None,
            #[cfg(feature = "alloc")]
            queue: VecDeque::new(),
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.scanner.set_engine(engine);
        self
    }

    /// How many bytes the automata have stepped over.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.scanner.steps()
    }

    /// The bytes of the current token: the one that `next` returned last.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.absolute(self.span)
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        &self.source[self.span.range()]
    }

    /// In an action: its own match, which is [`slice`](Self::slice) without the text kept by `more`.
    #[inline]
    pub fn matched(&self) -> &'s T::Source {
        &self.source[self.match_start.clamp(self.span.start, self.span.end)..self.span.end]
    }

    #[inline]
    fn absolute(&self, span: Span) -> Range<usize> {
        let start = self.window.start as usize;
        start.wrapping_add(span.start)..start.wrapping_add(span.end)
    }

    pub(crate) fn error(&self, kind: ErrorKind, span: Span) -> LexError {
        LexError::new(kind, self.absolute(span))
    }

    /// The next token, if it is waiting in the cache.
    #[inline(always)]
    pub(crate) fn next_cached(&mut self) -> Option<T> {
        let (next, source) = (self.scanner.cursor().next, self.source);
        let Match { mark, span } = self.scanner.peek()?;
        if T::TAKES_ANY_INDEX && mark.0 >= self.tables.kinds {
            return None;
        }
        let token = T::plain(mark.0, move || &source[span.start..span.end])?;
        (self.scanner.cursor().next, self.span) = (next + 1, span);
        Some(token)
    }

    #[inline(always)]
    fn token(&mut self, Match { mark, span }: Match) -> T {
        self.span = span;
        plain(mark.0, self.source, span)
    }

    #[inline(never)]
    fn advance_with_cursor(&mut self) -> (Option<Item<'s, T>>, Cursor) {
        if let Some((action, found)) = self.scanner.cached_action(&self.tables)
            && let Some(item) = self.run_action(action, found)
        {
            return (Some(item), *self.scanner.cursor());
        }
        if self.scanner.is_new() && !self.has_pending() {
            self.scanner.start(input!(self));
            if let Some(token) = self.next_cached() {
                return (Some(Ok(token)), *self.scanner.cursor());
            }
        }
        if self.scanner.finish(input!(self)) {
            self.move_to_end();
            return (None, *self.scanner.cursor());
        }
        (self.advance(|_| {}), *self.scanner.cursor())
    }

    #[inline]
    fn move_to_end(&mut self) {
        let len = self.source.as_ref().len();
        self.span = Span::new(len, len);
    }

    /// The next item by any other way. `before_action` sees the lexer while the match is not yet consumed.
    #[inline(never)]
    pub(crate) fn advance(&mut self, mut before_action: impl FnMut(&Self)) -> Option<Item<'s, T>> {
        if self.peeked.is_some() {
            return self.take_peeked();
        }
        loop {
            #[cfg(feature = "alloc")]
            if let Some((item, span)) = self.queue.pop_front() {
                self.span = span;
                return Some(item);
            }
            // An action that gave nothing may have left the fast path open.
            if let Some(token) = self.next_cached() {
                return Some(Ok(token));
            }
            match self.scanner.scan(input!(self)) {
                Event::Token(found) => return Some(Ok(self.token(found))),
                Event::Error(kind, span) => return Some(self.fail(kind, span)),
                Event::Stop => {
                    if self.scanner.is_done() {
                        self.move_to_end();
                    }
                    return None;
                }
                Event::Action(action, found) => {
                    before_action(self);
                    let item = self.run_action(action, found);
                    if self.sight.is_starved() {
                        return None;
                    }
                    if item.is_some() {
                        return item;
                    }
                }
            }
        }
    }

    fn fail(&mut self, kind: ErrorKind, span: Span) -> Item<'s, T> {
        self.span = span;
        Err(self.error(kind, span).into())
    }

    /// Runs an action, and returns its item unless there is none or others come first.
    #[inline(always)]
    fn run_action(&mut self, action: u16, found: Match) -> Option<Item<'s, T>> {
        let (span, command) = self.scanner.commit(input!(self), found);
        if let Err(kind) = command {
            return Some(self.fail(kind, span));
        }
        (self.span, self.match_start) = (span, found.span.start);
        self.sight.start_action();
        let acted = T::act(action, self);
        self.sight.last_run = None;
        let item = match acted {
            Acted::Item(item) => Some(item),
            Acted::Rejected => Some(self.fail(ErrorKind::Rejected, self.span)),
            Acted::Skip => None,
            Acted::More => {
                self.scanner.settle().kept = Some(self.span.start);
                None
            }
        };
        if self.is_stalled(found.span) {
            let span = self.scanner.consume_unit(input!(self));
            return Some(self.fail(ErrorKind::Stalled, span));
        }
        #[cfg(feature = "alloc")]
        if !self.queue.is_empty() {
            self.queue.extend(item.map(|item| (item, self.span)));
            return None;
        }
        self.scanner.resume();
        item
    }

    /// Giving back a whole match is useful with a change of mode or state, and endless without one.
    #[inline]
    fn is_stalled(&mut self, matched: Span) -> bool {
        if self.span.end != matched.start || matched.start == matched.end {
            self.stall.count = 0;
            return false;
        }
        if self.stall.count == 0 {
            self.stall.allowed = MAX_STALLS + self.scanner.modes().depth();
        }
        self.stall.count = (self.stall.count + 1) % self.stall.allowed;
        self.stall.count == 0
    }
}

/// The token for a match without an action.
#[inline(always)]
pub(crate) fn plain<'s, T: Lex<'s>>(kind: u16, source: &'s T::Source, span: Span) -> T {
    let token = |kind| T::plain(kind, move || &source[span.start..span.end]);
    // Right tables never need the second try. It leaves a batch's loop without a branch.
    match token(kind).or_else(|| token(0)) {
        Some(token) => token,
        None => panic!("the tables give a variant that only an action can make"),
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self.next_cached() {
            Some(token) => Some(Ok(token)),
            None => {
                // Storing what is there already lets the caller's loop keep these in registers.
                let start = self.window.start;
                let (item, cursor) = self.advance_with_cursor();
                self.scanner.cursor().set(cursor);
                self.window.start = start;
                item
            }
        }
    }
}

impl<'s, T> Clone for Lexer<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    fn clone(&self) -> Self {
        Self {
            state: self.state.clone(),
            scanner: self.scanner.duplicate(),
            sight: self.sight.clone(),
            peeked: self.peeked.clone(),
            #[cfg(feature = "alloc")]
            queue: self.queue.clone(),
            ..*self
        }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}
