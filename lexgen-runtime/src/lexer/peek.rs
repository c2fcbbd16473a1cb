//! Looking at the next item.

use super::waiting::{Peeked, Waiting};
use super::{Item, Lexer, MAX_PEEKS};
use crate::Lex;
use crate::driver::Position;
use crate::format::Code;
use crate::scan::Match;
use crate::source::Span;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The item that `next` will return. [`span`](Self::span) and [`slice`](Self::slice) stay as they are.
    ///
    /// Its action runs now and not again, unless you move the lexer or change its mode first. Then
    /// the text is lexed anew, and what the action did to the state stays done. To avoid that, use
    /// [`preview`](Self::preview).
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        let (found, source) = (self.driver.look(&self.input, &self.rules()), self.source);
        let mut has_payload = false;
        let slice = || {
            has_payload = true;
            &source[found.start..found.end]
        };
        if (!T::TAKES_ANY_INDEX || found.code < self.input.fast.fused().kinds())
            && let Some(token) = T::plain(found.code.0, slice)
        {
            if self.nesting > 0 {
                self.watch.note_reach(found.end + 1);
            }
            // Making the token again is cheaper than keeping it, unless it owns something.
            if has_payload && core::mem::needs_drop::<T>() {
                self.driver.find_quickly(&self.input);
                return self.keep_peeked(token, found);
            }
            return Some(self.glance.insert(Ok(token)));
        }
        self.peek_slowly()
    }

    /// As [`peek`](Self::peek), but all that actions do for the item is undone, also to the state.
    /// They run again when the item is really taken, in whatever mode the lexer then is.
    pub fn preview(&mut self) -> Option<&Result<T, T::Error>>
    where
        T::State: Clone,
    {
        let found = self.driver.look(&self.input, &self.rules());
        if !self.waiting.is_empty() || found.code < self.input.fast.fused().kinds() {
            return self.peek();
        }
        let (state, position) = (self.state.clone(), self.driver.position().clone());
        self.glance = self.run_ahead();
        self.waiting = Waiting::new();
        self.state = state;
        self.driver.go_to(position);
        self.glance.as_ref()
    }

    #[inline(always)]
    fn keep_peeked(&mut self, token: T, found: Match) -> Option<&Item<'s, T>> {
        self.driver.matcher.pause();
        self.waiting.peeked.insert(Peeked { item: Some(Ok(token)), found }).item.as_ref()
    }

    #[inline(never)]
    fn peek_slowly(&mut self) -> Option<&Item<'s, T>> {
        if !self.waiting.is_empty() {
            return self.waiting.first();
        }
        let Some(before) = self.driver.position().brief().filter(|_| self.peeks < MAX_PEEKS) else {
            let (before, item) = (self.driver.position().clone(), self.run_ahead());
            return self.peek_in_full(before, item);
        };
        let item = self.run_ahead();
        let Some(Span { start, end }) =
            self.waiting.is_empty().then(|| self.driver.start_brief_peek(before)).flatten()
        else {
            return self.peek_in_full(before.into(), item);
        };
        self.waiting
            .peeked
            .insert(Peeked { item, found: Match { code: Code::NONE, start, end } })
            .item
            .as_ref()
    }

    #[inline(never)]
    fn peek_in_full(&mut self, before: Position, item: Option<Item<'s, T>>) -> Option<&Item<'s, T>> {
        if self.peeks >= MAX_PEEKS && matches!(item, Some(Err(_))) {
            // Once the actions around this one have returned, the item can be had after all.
            self.glance = item;
            self.driver.go_to(before);
            return self.glance.as_ref();
        }
        let after = self.driver.start_peek(before);
        self.waiting.after = Some(self.waiting.take_after(after));
        self.waiting
            .peeked
            .insert(Peeked { item, found: Match { code: Code::NONE, start: 0, end: 0 } })
            .item
            .as_ref()
    }

    /// As `next`, for a peek.
    #[inline(never)]
    fn run_ahead(&mut self) -> Option<Item<'s, T>> {
        self.peeks += 1;
        let item = self.next();
        self.peeks -= 1;
        self.watch.note_reach(self.driver.position().offset() + 1);
        item
    }
}
