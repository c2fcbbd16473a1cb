//! Steering a lexer: peeking, checkpoints, seeking, modes and extra tokens.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;
use core::fmt;

use super::Lexer;
use crate::engine::Place;
use crate::source::Span;
use crate::tables::{Command, ModeId};
use crate::{ErrorKind, Lex, LexError, Source};

/// The item after the current one.
#[derive(Clone)]
pub(super) struct Peeked<T, E> {
    item: Option<Result<T, E>>,
    span: Span,
    /// Where the scanner stood before, unless an action had emitted the item already.
    before: Option<Place>,
}

/// A saved position of a [`Lexer`], with its modes, its state and any tokens not yet returned.
pub struct Checkpoint<'s, T: Lex<'s>> {
    source: &'s T::Source,
    state: T::State,
    place: Place,
    span: Span,
    peeked: Option<Peeked<T, T::Error>>,
    #[cfg(feature = "alloc")]
    queue: VecDeque<(Result<T, T::Error>, Span)>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The item that `next` will return. [`span`](Self::span) and [`slice`](Self::slice) stay as they are.
    ///
    /// Its action runs now and not again, unless you move the lexer or change its mode first. Then
    /// the text is lexed anew, and what the action did to the state stays done.
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.peeked.is_none() {
            let current = self.span;
            let before = (!self.has_queue()).then(|| self.scanner.place());
            let item = self.next();
            self.scanner.settle();
            self.peeked = Some(Peeked { item, span: self.span, before });
            self.span = current;
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    pub(super) fn take_peeked(&mut self) -> Option<Result<T, T::Error>> {
        let peeked = self.peeked.take()?;
        self.span = peeked.span;
        if !self.has_queue() {
            self.scanner.resume();
        }
        peeked.item
    }

    /// Undoes a peek, since what was peeked at is about to be wrong.
    #[inline]
    pub(super) fn unpeek(&mut self) {
        if let Some(Peeked { before: Some(place), .. }) = self.peeked.take_if(|it| it.before.is_some()) {
            self.scanner.go_to(place);
            #[cfg(feature = "alloc")]
            self.queue.clear();
        }
    }

    /// Whether an item is waiting that the scanner has already passed.
    #[inline]
    pub(crate) fn has_pending(&self) -> bool {
        self.peeked.is_some() || self.has_queue()
    }

    #[inline]
    fn has_queue(&self) -> bool {
        #[cfg(feature = "alloc")]
        return !self.queue.is_empty();
        #[cfg(not(feature = "alloc"))]
        return false;
    }

    /// Goes on from `offset`, in the current mode. Assertions still see the text before it.
    ///
    /// # Errors
    /// If the offset is past the end or inside a character. The lexer is then unchanged.
    pub fn seek(&mut self, offset: usize) -> Result<(), LexError> {
        let local = self.local(offset).ok_or(LexError::new(ErrorKind::BadOffset, offset..offset))?;
        self.unpeek();
        self.peeked = None;
        #[cfg(feature = "alloc")]
        self.queue.clear();
        let modes = self.scanner.modes().clone();
        self.scanner.go_to(Place { offset: local, modes, ..Place::default() });
        (self.span, self.match_start) = (Span::new(local, local), local);
        Ok(())
    }

    /// Where an offset of the whole input is in `source`, if it is a boundary there.
    fn local(&self, offset: usize) -> Option<usize> {
        Some(offset.wrapping_sub(self.window.start as usize)).filter(|&at| self.source.is_boundary(at))
    }

    /// The mode in which the next token is matched.
    pub fn mode(&self) -> T::Mode {
        let before_peek = self.peeked.as_ref().and_then(|peeked| peeked.before.as_ref());
        T::mode_at(before_peek.map_or(self.scanner.modes(), |place| &place.modes).current.0)
    }

    /// Replaces the current mode, as `-> switch(mode)` does.
    #[inline]
    pub fn set_mode(&mut self, mode: T::Mode) {
        // A switch cannot fail.
        let _ = self.command(Command::Switch(ModeId(T::mode_index(mode))));
    }

    /// Enters a mode, as `-> push(mode)` does.
    ///
    /// # Errors
    /// If that would pass `max_depth`.
    #[inline]
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), LexError> {
        self.command(Command::Push(ModeId(T::mode_index(mode))))
    }

    /// Leaves the current mode, as `-> pop` does.
    ///
    /// # Errors
    /// If nothing is pushed.
    #[inline]
    pub fn pop_mode(&mut self) -> Result<(), LexError> {
        self.command(Command::Pop)
    }

    #[inline]
    fn command(&mut self, command: Command) -> Result<(), LexError> {
        self.unpeek();
        self.scanner.change_mode(command, self.tables.max_depth).map_err(|kind| self.error(kind, self.span))
    }

    /// Queues a token with a span of your choice. An action's own result follows the tokens it emits.
    ///
    /// A span that is reversed, out of range or inside a character queues an error instead.
    #[cfg(feature = "alloc")]
    pub fn emit(&mut self, token: T, span: core::ops::Range<usize>) {
        self.unpeek();
        self.scanner.settle();
        self.queue.push_back(match (self.local(span.start), self.local(span.end)) {
            (Some(start), Some(end)) if start <= end => (Ok(token), Span::new(start, end)),
            _ => (Err(self.error(ErrorKind::BadOffset, self.span).into()), self.span),
        });
    }
}

impl<'s, T> Lexer<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    /// Saves the position, to [`restore`](Self::restore) it any number of times.
    pub fn checkpoint(&self) -> Checkpoint<'s, T> {
        Checkpoint {
            source: self.source,
            state: self.state.clone(),
            place: self.scanner.place(),
            span: self.span,
            peeked: self.peeked.clone(),
            #[cfg(feature = "alloc")]
            queue: self.queue.clone(),
        }
    }

    /// Returns to a checkpoint.
    ///
    /// # Panics
    /// If it comes from a lexer over another text.
    pub fn restore(&mut self, checkpoint: &Checkpoint<'s, T>) {
        assert!(core::ptr::eq(self.source, checkpoint.source), "the checkpoint belongs to another text");
        self.state.clone_from(&checkpoint.state);
        self.scanner.go_to(checkpoint.place.clone());
        (self.span, self.match_start) = (checkpoint.span, checkpoint.span.start);
        self.peeked.clone_from(&checkpoint.peeked);
        #[cfg(feature = "alloc")]
        self.queue.clone_from(&checkpoint.queue);
    }
}

impl<'s, T> Clone for Checkpoint<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    fn clone(&self) -> Self {
        Self {
            state: self.state.clone(),
            place: self.place.clone(),
            peeked: self.peeked.clone(),
            #[cfg(feature = "alloc")]
            queue: self.queue.clone(),
            ..*self
        }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Checkpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checkpoint").field("offset", &self.span.end).finish_non_exhaustive()
    }
}
