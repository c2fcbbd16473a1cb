//! Items that have been made and not yet returned.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, collections::VecDeque};

use super::{Item, Lexer};
use crate::Lex;
use crate::driver::Position;
use crate::scan::Match;
#[cfg(feature = "alloc")]
use crate::source::Span;

/// The lexer's position is that after the queued items, and before the peeked one.
#[derive(Clone)]
pub(crate) struct Waiting<T, E> {
    /// What an action has emitted, and then its own result.
    #[cfg(feature = "alloc")]
    pub queue: VecDeque<Queued<T, E>>,
    pub(super) peeked: Option<Peeked<T, E>>,
    /// Unless the peeked item is just a match. Apart from it, since this is large.
    pub(super) after: Option<AfterPeek<T, E>>,
}

#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(crate) struct Queued<T, E> {
    pub item: Result<T, E>,
    pub span: Span,
    /// As in [`Position`].
    pub match_start: usize,
}

#[derive(Clone)]
pub(super) struct Peeked<T, E> {
    pub item: Option<Result<T, E>>,
    pub found: Match,
}

/// What the lexer becomes when it returns the peeked item.
#[derive(Clone)]
pub(super) struct AfterPeek<T, E> {
    pub position: Position,
    /// What the item's action has emitted or peeked at in turn. Without an allocator, that is lexed anew.
    #[cfg(feature = "alloc")]
    pub waiting: Option<Box<Waiting<T, E>>>,
    #[cfg(not(feature = "alloc"))]
    pub waiting: core::marker::PhantomData<(T, E)>,
}

impl<T, E> Waiting<T, E> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            #[cfg(feature = "alloc")]
            queue: VecDeque::new(),
            peeked: None,
            after: None,
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.peeked.is_none() && self.queue.is_empty();
        #[cfg(not(feature = "alloc"))]
        return self.peeked.is_none();
    }

    #[cfg(feature = "alloc")]
    pub fn has_peek(&self) -> bool {
        self.peeked.is_some()
    }

    #[inline(never)]
    pub fn drop_peek(&mut self) {
        (self.peeked, self.after) = (None, None);
    }

    /// The item that `next` will return.
    #[inline(always)]
    pub(super) fn first(&self) -> Option<&Result<T, E>> {
        #[cfg(feature = "alloc")]
        if let Some(Queued { item, .. }) = self.queue.front() {
            return Some(item);
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    /// Moves all items out, to wait behind a peeked one.
    pub(super) fn take_after(&mut self, position: Position) -> AfterPeek<T, E> {
        #[cfg(feature = "alloc")]
        let waiting = (!self.is_empty()).then(|| Box::new(core::mem::replace(self, Self::new())));
        #[cfg(not(feature = "alloc"))]
        let waiting = {
            self.drop_peek();
            core::marker::PhantomData
        };
        AfterPeek { position, waiting }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Forgets a peek, since what was peeked at is about to be wrong.
    #[inline(always)]
    pub(super) fn drop_peek(&mut self) {
        if self.waiting.peeked.is_some() {
            self.waiting.drop_peek();
            self.driver.drop_peek();
        }
    }

    /// Returns the first waiting item, and makes it the current token.
    #[inline(always)]
    pub(crate) fn take_waiting(&mut self) -> Option<Item<'s, T>> {
        #[cfg(feature = "alloc")]
        if !self.waiting.queue.is_empty() {
            return self.take_queued();
        }
        let Peeked { item, found } = self.waiting.peeked.take()?;
        match self.waiting.after {
            None => self.driver.consume(found),
            Some(_) => self.go_after_peek(),
        }
        self.driver.matcher.resume();
        item
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn take_queued(&mut self) -> Option<Item<'s, T>> {
        let Queued { item, span, match_start } = self.waiting.queue.pop_front()?;
        self.driver.show(span, match_start);
        Some(item)
    }

    #[inline(never)]
    fn go_after_peek(&mut self) {
        let Some(after) = self.waiting.after.take() else { return };
        self.driver.end_peek(after.position);
        #[cfg(feature = "alloc")]
        if let Some(waiting) = after.waiting {
            self.waiting = *waiting;
        }
    }
}
