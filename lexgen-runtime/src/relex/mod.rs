//! Lexing again after an edit.

mod store;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use store::{Context, Entry, Offsets, Shift, Store};

use lexgen_engine::format::MAX_CHAR_LEN;

use crate::driver::{self, Phase, Shared};
use crate::lexer::{ANYWHERE, Watch};
use crate::{ErrorKind, Kind, Lex, LexError, Lexer, Source};

/// The kinds and spans of a text's tokens, kept up to date through edits.
///
/// An edit scans from the first token that looked at the changed text until the position, the
/// modes and the state are those of an old token again. For that, an action must depend only on its
/// match, the mode, the state and what it reads through the [`Lexer`], and change nothing else. The
/// state must not hold offsets.
#[derive(Clone)]
pub struct TokenList<State = ()> {
    store: Store<State>,
    /// Where lexing begins.
    start: Shared<Context<State>>,
    text_len: usize,
    /// Whether an action may have read text before its token. Then no old token after an edit can be trusted.
    looks_back: bool,
}

/// An item of a [`TokenList`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedToken {
    /// The variant, or `None` for an error.
    pub kind: Option<Kind>,
    /// Its bytes in the current text.
    pub span: Range<usize>,
}

/// Which tokens an edit changed. Later ones only moved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The indices that the removed tokens had.
    pub removed: Range<usize>,
    /// The indices of the tokens that took their place.
    pub inserted: Range<usize>,
    /// How many tokens were scanned to find out.
    pub scanned: usize,
}

impl<State: Clone + PartialEq> TokenList<State> {
    /// Lexes the whole text of a lexer, starting in its current mode and state.
    pub fn new<'s, T: Lex<'s, State = State>>(lexer: Lexer<'s, T>) -> Self {
        let start =
            Shared::new(Context { modes: lexer.driver.context().modes.clone(), state: lexer.state.clone() });
        let (text_len, mut store) = (lexer.source.as_ref().len(), Store::new());
        let mut scan = Rescan::new(lexer, 0, &start);
        store.splice(0..0, scan.by_ref().collect(), Shift::default());
        Self { store, start, text_len, looks_back: scan.looks_back }
    }

    /// Follows an edit that replaced the bytes `replaced` of the old text. `lexer` is a new lexer
    /// over the whole new text, whose length tells how much was inserted.
    ///
    /// # Errors
    /// If the range does not fit the two texts. The list is then unchanged.
    pub fn edit<'s, T: Lex<'s, State = State>>(
        &mut self,
        replaced: Range<usize>,
        lexer: Lexer<'s, T>,
    ) -> Result<Change, LexError> {
        let (source, text_len) = (lexer.source, lexer.source.as_ref().len());
        let shift = Shift(text_len.wrapping_sub(self.text_len));
        let new_end = replaced.end.wrapping_add(shift.0);
        let bad_range = LexError::new(ErrorKind::BadOffset, replaced.clone());
        let fits = replaced.start <= replaced.end.min(new_end) && replaced.end <= self.text_len;
        if !(fits && source.is_boundary(replaced.start) && source.is_boundary(new_end)) {
            return Err(bad_range);
        }

        let (first, offset, context) = self.restart_for(replaced.start);
        if !source.is_boundary(offset) {
            return Err(bad_range);
        }
        let (mut new, mut old_end) = (Vec::new(), self.store.len());
        let mut old = (first..).zip(self.store.iter_from(first)).peekable();
        let mut scan = Rescan::new(lexer, offset, context);
        for entry in &mut scan {
            let (next, context) = (entry.offsets.next, entry.context.clone());
            new.push(entry);
            // Assertions look back by a character, so that one must be old text too.
            if self.looks_back || context.is_none() || next < new_end + MAX_CHAR_LEN {
                continue;
            }
            let was = next.wrapping_sub(shift.0);
            while old.next_if(|(_, (old, at))| at.next < was || old.context.is_none()).is_some() {}
            if let Some(&(index, _)) =
                old.peek().filter(|(_, (old, at))| at.next == was && old.context == context)
            {
                old_end = index + 1;
                break;
            }
        }
        drop(old);

        let change = self.compare(first..old_end, &new, &replaced, shift);
        self.store.splice(first..old_end, new, shift);
        (self.text_len, self.looks_back) = (text_len, scan.looks_back || self.looks_back && first > 0);
        Ok(change)
    }

    /// The first token to scan again for an edit at `offset`, and where and how its scan began.
    fn restart_for(&self, offset: usize) -> (usize, usize, &Shared<Context<State>>) {
        let resumable = (0..self.store.first_reaching(offset)).rev().find_map(|index| {
            let (entry, offsets) = self.store.get(index)?;
            Some((index + 1, offsets.next, entry.context.as_ref()?))
        });
        resumable.unwrap_or((0, 0, &self.start))
    }

    /// Leaves out the tokens on either side of the edit that were scanned again and came out the same.
    fn compare(
        &self,
        old: Range<usize>,
        new: &[Entry<State>],
        replaced: &Range<usize>,
        shift: Shift,
    ) -> Change {
        let was: Vec<_> = self.store.iter_from(old.start).take(old.len()).collect();
        let same = |kind, at: Offsets, new: &Entry<State>| {
            (kind, at.start, at.end) == (new.kind, new.offsets.start, new.offsets.end)
        };
        let front = (was.iter().zip(new))
            .take_while(|((old, at), new)| at.end <= replaced.start && same(old.kind, *at, new))
            .count();
        let back = (was[front..].iter().rev().zip(new[front..].iter().rev()))
            .take_while(|((old, at), new)| at.start >= replaced.end && same(old.kind, at.shifted(shift), new))
            .count();
        Change {
            removed: old.start + front..old.end - back,
            inserted: old.start + front..old.start + new.len() - back,
            scanned: new.len(),
        }
    }
}

impl<State> TokenList<State> {
    /// The number of tokens and errors.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at an index.
    pub fn get(&self, index: usize) -> Option<ListedToken> {
        self.iter_from(index).next()
    }

    /// All items.
    pub fn iter(&self) -> impl Iterator<Item = ListedToken> {
        self.iter_from(0)
    }

    /// The items from an index on.
    pub fn iter_from(&self, index: usize) -> impl Iterator<Item = ListedToken> {
        self.store
            .iter_from(index)
            .map(|(entry, at)| ListedToken { kind: entry.kind, span: at.start..at.end })
    }
}

impl<State> fmt::Debug for TokenList<State> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// A lexer's items as entries.
struct Rescan<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    context: Shared<Context<T::State>>,
    looks_back: bool,
}

impl<'s, T: Lex<'s, State: Clone>> Rescan<'s, T> {
    fn new(old: Lexer<'s, T>, offset: usize, context: &Shared<Context<T::State>>) -> Self {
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
        let kind = item?.ok().map(|token| Kind::new(token.index()));
        let reach = reach.max(lexer.driver.matcher.take_reach());
        let (span, next, position) = (lexer.driver.token(), lexer.driver.offset(), lexer.driver.context());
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
