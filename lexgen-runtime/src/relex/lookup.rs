//! Reads a [`TokenList`]: by index, by offset and by range, and its errors.

use core::ops::Range;

use lexgen_engine::format::ModeId;

use super::TokenList;
use super::rescan::Rescan;
use super::store::{Context, Entry, Offsets};
use crate::{ErrorKind, Kind, Lex, Lexer, Source};

/// An item of a [`TokenList`].
///
/// ```
/// use lexgen_runtime::{ErrorKind, TokenList, Vocabulary};
/// lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
///
/// let list = TokenList::new(Token::lexer("one ?"));
/// let (word, mark) = (list.get(0).unwrap(), list.get(1).unwrap());
/// assert_eq!((word.kind, word.error, word.span), (Some(Token::Word.kind()), None, 0..3));
/// assert_eq!((mark.kind, mark.error, mark.span), (None, Some(ErrorKind::NoMatch), 4..5));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedToken {
    /// The variant, or `None` for an error.
    pub kind: Option<Kind>,
    /// The cause, if it is an error. One that an action made is [`ErrorKind::Rejected`], and [`TokenList::error`]
    /// gives the error itself.
    pub error: Option<ErrorKind>,
    /// Its bytes in the current text.
    pub span: Range<usize>,
}

impl ListedToken {
    fn new<State>((entry, at): (&Entry<State>, Offsets)) -> Self {
        Self { kind: entry.kind.ok(), error: entry.kind.err(), span: at.start..at.end }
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
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("one two"));
    /// assert_eq!((list.len(), list.is_empty()), (2, false));
    /// assert_eq!((list.get(1).unwrap().span, list.get(2)), (4..7, None));
    /// ```
    pub fn get(&self, index: usize) -> Option<ListedToken> {
        self.store.get(index).map(ListedToken::new)
    }

    /// All items.
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("one two"));
    /// assert!(list.iter().map(|token| token.span).eq([0..3, 4..7]));
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = ListedToken> {
        self.iter_from(0)
    }

    /// The items from an index on.
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("a b c"));
    /// assert!(list.iter_from(1).map(|token| token.span).eq([2..3, 4..5]));
    /// ```
    pub fn iter_from(&self, index: usize) -> impl Iterator<Item = ListedToken> {
        self.store.iter_from(index).map(ListedToken::new)
    }

    /// The first item that covers the byte at `offset`. `None` in skipped text and at the end.
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("one two"));
    /// assert_eq!(list.token_at(5).unwrap().span, 4..7);
    /// assert_eq!(list.token_at(3), None);
    /// ```
    pub fn token_at(&self, offset: usize) -> Option<ListedToken> {
        self.get(self.index_at(offset)?)
    }

    /// The index of the item that [`token_at`](Self::token_at) gives, for looking at its neighbours.
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("one two"));
    /// assert_eq!([2, 3, 4].map(|offset| list.index_at(offset)), [Some(0), None, Some(1)]);
    /// ```
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let mut near = self.store.near(offset..offset);
        near.find(|(_, (_, at))| (at.start..at.end).contains(&offset)).map(|(index, _)| index)
    }

    /// The items that have a byte in `range`, in order.
    ///
    /// An item with an empty span belongs to the byte after it, or at the end of the text to a range that
    /// reaches the end.
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("one two three"));
    /// assert!(list.tokens_in(2..8).map(|token| token.span).eq([0..3, 4..7]));
    /// ```
    pub fn tokens_in(&self, range: Range<usize>) -> impl Iterator<Item = ListedToken> {
        let near = self.store.near(range.clone()).map(|(_, item)| ListedToken::new(item));
        near.filter(move |ListedToken { span, .. }| match span.is_empty() {
            true if span.start == self.text_len => (range.start..=range.end).contains(&span.start),
            true => range.contains(&span.start),
            false => span.start.max(range.start) < span.end.min(range.end),
        })
    }

    /// The errors, each with its index. This is much faster than looking at every item.
    ///
    /// ```
    /// # lexgen_macro::lexer! { enum Token; skip " "; Word = r"[a-z]+"; }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("one ? two !"));
    /// assert!(list.errors().map(|(index, error)| (index, error.span)).eq([(1, 4..5), (3, 10..11)]));
    /// ```
    pub fn errors(&self) -> impl Iterator<Item = (usize, ListedToken)> {
        self.store.errors().map(|(index, item)| (index, ListedToken::new(item)))
    }
}

impl<State: Clone> TokenList<State> {
    /// The error at an index, as the lexer gives it: of the grammar's own error type, with its message and with
    /// the offsets of the current text. `lexer` is a new lexer over that text. `None` if the item is no error.
    ///
    /// Errors hold offsets, which an edit would outdate. So this scans the item again. If the error is at the end
    /// of the text, or its action reads the mode stack, this also scans all that is inside the open modes.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     enum Token;
    ///     skip " ";
    ///     Open = "(" -> push(List);
    ///     mode List: Main { Close = ")" -> pop; }
    /// }
    ///
    /// let mut list = lexgen_runtime::TokenList::new(Token::lexer("() (()"));
    /// list.edit(0..0, Token::lexer("  () (()"))?;
    /// let (index, _) = list.errors().next().unwrap();
    /// let error = list.error(index, Token::lexer("  () (()")).unwrap();
    /// assert_eq!((error.unclosed_mode(), error.entered_at()), (Some("List"), Some(5)));
    /// # Ok::<(), lexgen_runtime::LexError>(())
    /// ```
    pub fn error<'s, T: Lex<'s, State = State>>(
        &self,
        index: usize,
        lexer: Lexer<'s, T>,
    ) -> Option<T::Error> {
        let (_, at) = self.store.get(index).filter(|(entry, _)| entry.kind.is_err())?;
        let scan = |lexer: Lexer<'s, T>, from_outermost: bool| {
            let restart = self.restart_before(index, |context| !from_outermost || is_outermost(context));
            let is_same_text =
                lexer.source.bytes().len() == self.text_len && lexer.source.is_boundary(restart.offset);
            let mut lexer = is_same_text.then(|| Rescan::new(lexer, &restart).lexer)?;
            Some((lexer.nth(index - restart.index)?.err(), lexer))
        };
        // A stored mode stack says where its modes were entered before the edits. So if the error may hold those
        // offsets, the scan starts where no mode is open.
        let is_at_end = at.next >= self.text_len;
        let (error, lexer) = scan(lexer, is_at_end)?;
        if !is_at_end && lexer.watch.has_read_mode_stack() { scan(lexer, true)?.0 } else { error }
    }
}

fn is_outermost<State>(context: &Context<State>) -> bool {
    context.modes.depth() == 0 && context.modes.current().mode() == ModeId::MAIN
}
