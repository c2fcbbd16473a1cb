//! Lexing again after an edit.

mod lookup;
mod rescan;
mod store;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use lookup::ListedToken;
use rescan::{Rescan, Restart};
use store::{Context, Entry, Offsets, Shift, Store};

use lexgen_engine::format::MAX_CHAR_LEN;

use crate::driver::Shared;
use crate::{ErrorKind, Lex, LexError, Lexer, Source};

/// The kinds and spans of a text's tokens, kept up to date through edits.
///
/// An edit scans from the first token that looked at the changed text until the position, the
/// modes and the state are those of an old token again. For that, an action must depend only on its
/// match, the mode, the state and what it reads through the [`Lexer`], and change nothing else. The
/// state must not hold offsets.
///
/// ```
/// use lexgen_runtime::TokenList;
/// lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
///
/// let mut text = String::from("one two");
/// let mut list = TokenList::new(Token::lexer(&text));
/// text.insert(1, ' ');
/// list.edit(1..1, Token::lexer(&text))?;
/// assert_eq!(&text[list.token_at(3).unwrap().span], "ne");
/// # Ok::<(), lexgen_runtime::LexError>(())
/// ```
#[derive(Clone)]
pub struct TokenList<State = ()> {
    store: Store<State>,
    /// Where lexing begins.
    start: Shared<Context<State>>,
    text_len: usize,
    /// Whether an action may have read text before its token. Then no old token after an edit can be trusted.
    looks_back: bool,
}

/// Which tokens an edit changed. Later ones only moved.
///
/// ```
/// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
/// let mut list = lexgen_runtime::TokenList::new(Token::lexer("one two three"));
/// let change = list.edit(5..6, Token::lexer("one t o three"))?;
/// assert_eq!((change.removed, change.inserted), (1..2, 1..3));
/// # Ok::<(), lexgen_runtime::LexError>(())
/// ```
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
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// assert_eq!(lexgen_runtime::TokenList::new(Token::lexer("one two")).len(), 2);
    /// ```
    pub fn new<'s, T: Lex<'s, State = State>>(lexer: Lexer<'s, T>) -> Self {
        let start =
            Shared::new(Context { modes: lexer.driver.context().modes.clone(), state: lexer.state.clone() });
        let text_len = lexer.source.as_ref().len();
        let mut scan = Rescan::new(lexer, &Restart { index: 0, offset: 0, context: &start });
        let store = Store::new(&mut scan);
        Self { store, start, text_len, looks_back: scan.looks_back }
    }

    /// Follows an edit that replaced the bytes `replaced` of the old text. `lexer` is a new lexer
    /// over the whole new text, whose length tells how much was inserted.
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let mut list = lexgen_runtime::TokenList::new(Token::lexer("one two"));
    /// list.edit(3..4, Token::lexer("onetwo"))?;
    /// assert_eq!(list.len(), 1);
    /// assert!(list.edit(0..99, Token::lexer("")).is_err());
    /// # Ok::<(), lexgen_runtime::LexError>(())
    /// ```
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

        let restart = self.restart_before(self.store.first_reaching(replaced.start), |_| true);
        let first = restart.index;
        if !source.is_boundary(restart.offset) {
            return Err(bad_range);
        }
        let (mut new, mut old_end) = (Vec::new(), self.store.len());
        let mut old = (first..).zip(self.store.iter_from(first)).peekable();
        let mut scan = Rescan::new(lexer, &restart);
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

    /// Leaves out the tokens on either side of the edit that were scanned again and came out the same.
    fn compare(
        &self,
        old: Range<usize>,
        new: &[Entry<State>],
        replaced: &Range<usize>,
        shift: Shift,
    ) -> Change {
        let same = |kind, at: Offsets, new: &Entry<State>| {
            (kind, at.start, at.end) == (new.kind, new.offsets.start, new.offsets.end)
        };
        let front = (self.store.iter_from(old.start).take(old.len()).zip(new))
            .take_while(|((old, at), new)| at.end <= replaced.start && same(old.kind, *at, new))
            .count();
        let from_the_back = (old.start + front..old.end).rev().map_while(|index| self.store.get(index));
        let back = (from_the_back.zip(new[front..].iter().rev()))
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
    /// The last place before the item at `index` from which lexing can go on, in a context that passes the test.
    fn restart_before(&self, index: usize, test: impl Fn(&Context<State>) -> bool) -> Restart<'_, State> {
        let resumable = (0..index).rev().find_map(|before| {
            let (entry, at) = self.store.get(before)?;
            let context = entry.context.as_ref().filter(|context| test(context))?;
            Some(Restart { index: before + 1, offset: at.next, context })
        });
        resumable.unwrap_or(Restart { index: 0, offset: 0, context: &self.start })
    }
}

impl<State> fmt::Debug for TokenList<State> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
