//! Items that have been made and not yet returned: first those that were emitted, and then one that was peeked at.
//!
//! The lexer's position is that after the emitted items, and before the peeked one.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, collections::VecDeque};

use lexgen_engine::{Heap, PackedMatch};
#[cfg(feature = "alloc")]
use lexgen_engine::{Span, format::Uses};

use super::{Item, Lexer};
use crate::Lex;
use crate::driver::Position;

/// What `next` must deal with before it looks for a match.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pending {
    /// No item waits, and the next match starts at the end of the current token, with no kept text before it.
    /// This must be true whenever the user's code runs. `Other` is always safe, and only slower.
    Nothing,
    /// A peeked token that changes nothing but the span.
    Peek,
    /// Perhaps waiting items, kept text, or a current token that was emitted.
    Other,
}

#[derive(Clone)]
pub(crate) struct Waiting<T, E> {
    /// The item that was looked at last.
    pub(super) peeked: Option<Result<T, E>>,
    /// The match of that item, if it is waiting and changes nothing but the span. Otherwise this is empty.
    pub(super) found: PackedMatch,
    rest: Option<Heap<Rest<T, E>>>,
}

/// What a lexer without actions and commands never needs.
#[derive(Clone)]
struct Rest<T, E> {
    /// What an action has emitted, and then its own result.
    #[cfg(feature = "alloc")]
    emitted: VecDeque<Emitted<T, E>>,
    /// The position after the peeked item, if that is waiting and may change more than the span.
    after_peek: Option<Position>,
    /// What that item's action has emitted or peeked at in turn.
    #[cfg(feature = "alloc")]
    behind_peek: Option<Box<Waiting<T, E>>>,
    /// Without an allocator, that is lexed anew.
    #[cfg(not(feature = "alloc"))]
    behind_peek: Option<core::marker::PhantomData<(T, E)>>,
}

#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(crate) struct Emitted<T, E> {
    pub item: Result<T, E>,
    pub span: Span,
    /// As in the driver's context.
    pub match_start: usize,
}

impl<T, E> Default for Rest<T, E> {
    fn default() -> Self {
        Self {
            #[cfg(feature = "alloc")]
            emitted: VecDeque::new(),
            after_peek: None,
            behind_peek: None,
        }
    }
}

impl<T, E> Waiting<T, E> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { peeked: None, found: PackedMatch::EMPTY, rest: None }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        !self.has_peek() && !self.has_emitted()
    }

    #[inline(always)]
    pub fn has_peek(&self) -> bool {
        self.found.unpack().end > 0 || self.rest.as_ref().is_some_and(|rest| rest.after_peek.is_some())
    }

    #[inline(always)]
    pub fn has_emitted(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.emitted().next().is_some();
        #[cfg(not(feature = "alloc"))]
        return false;
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn emitted(&self) -> impl DoubleEndedIterator<Item = &Emitted<T, E>> {
        self.rest.as_ref().map(|rest| rest.emitted.iter()).unwrap_or_default()
    }

    #[cfg(feature = "alloc")]
    pub(super) fn emit(&mut self, emitted: Emitted<T, E>) {
        self.rest.get_or_insert_default().emitted.push_back(emitted);
    }

    /// The item that `next` will return. The queue must not be empty.
    pub(super) fn first(&self) -> Option<&Result<T, E>> {
        #[cfg(feature = "alloc")]
        if let Some(Emitted { item, .. }) = self.emitted().next() {
            return Some(item);
        }
        self.peeked.as_ref()
    }

    /// Makes an item wait before all that are waiting now. The lexer will stand at `after` once it is taken.
    pub(super) fn put_first(&mut self, item: Option<Result<T, E>>, after: Position) {
        #[cfg(feature = "alloc")]
        let behind = (!self.is_empty()).then(|| Box::new(core::mem::replace(self, Self::new())));
        #[cfg(not(feature = "alloc"))]
        let behind = None;
        let rest = self.rest.get_or_insert_default();
        (rest.after_peek, rest.behind_peek) = (Some(after), behind);
        (self.peeked, self.found) = (item, PackedMatch::EMPTY);
    }

    #[inline(never)]
    pub fn drop_peek(&mut self) {
        (self.peeked, self.found) = (None, PackedMatch::EMPTY);
        self.rest.iter_mut().for_each(|rest| (rest.after_peek, rest.behind_peek) = (None, None));
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    #[inline(always)]
    pub(crate) fn update_pending(&mut self) {
        let is_clear = self.waiting.is_empty() && self.driver.is_at_token_end();
        self.pending = if is_clear { Pending::Nothing } else { Pending::Other };
    }

    /// Forgets a peek, since what was peeked at is about to be wrong.
    #[inline(always)]
    pub(super) fn drop_peek(&mut self) {
        if self.pending != Pending::Nothing {
            self.waiting.drop_peek();
            self.update_pending();
        }
    }

    /// Returns the item of [`Pending::Peek`], and makes it the current token.
    #[inline(always)]
    pub(super) fn take_peeked(&mut self) -> Option<Item<'s, T>> {
        let found = core::mem::replace(&mut self.waiting.found, PackedMatch::EMPTY).unpack();
        self.driver.matcher.take(found.span());
        self.pending = Pending::Nothing;
        // The item was written in pieces, and copying it whole stalls the processor. Making it again is quicker.
        let token = if T::HAS_CONVERSIONS { self.waiting.peeked.take()?.ok() } else { self.token_of(found) };
        Some(Ok(token?))
    }

    /// Returns the first waiting item, and makes it the current token.
    #[inline(never)]
    pub(crate) fn take_waiting(&mut self) -> Option<Item<'s, T>> {
        let Waiting { peeked, found, rest } = &mut self.waiting;
        #[cfg(feature = "alloc")]
        if let Some(Emitted { item, span, match_start }) =
            rest.as_mut().and_then(|rest| rest.emitted.pop_front())
        {
            self.driver.show(span, match_start);
            return Some(item);
        }
        let item = peeked.take();
        let found = core::mem::replace(found, PackedMatch::EMPTY).unpack();
        if found.end > 0 {
            self.driver.consume(found.span());
        } else if let Some(rest) = rest {
            self.driver.matcher.restore(rest.after_peek.take()?);
            #[cfg(feature = "alloc")]
            if const { T::FEATURES.uses.has(Uses::ACTIONS) }
                && let Some(behind) = rest.behind_peek.take()
            {
                self.waiting = *behind;
            }
        }
        item
    }

    /// An action's own result follows what it has emitted. If it has emitted nothing, this gives the result back.
    #[inline(always)]
    pub(super) fn queue_behind_emitted(&mut self, item: Item<'s, T>) -> Option<Item<'s, T>> {
        #[cfg(feature = "alloc")]
        if self.waiting.has_emitted() {
            let (span, match_start) = (self.driver.token(), self.driver.context().match_start);
            self.waiting.emit(Emitted { item, span, match_start });
            return None;
        }
        Some(item)
    }
}
