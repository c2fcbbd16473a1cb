//! Steering a lexer: checkpoints, seeking, modes and extra tokens.

use core::fmt;

use lexgen_engine::format::{Command, ModeId};

use super::{Lexer, Pending, Waiting};
use crate::driver::Position;
use crate::{ErrorKind, Lex, LexError, Source};

/// A saved position of a [`Lexer`], with its modes, its state and any tokens not yet returned.
///
/// ```
/// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
/// let mut lexer = Token::lexer("go 12");
/// let start = lexer.checkpoint();
/// assert_eq!(lexer.nth(1), Some(Ok(Token::Int)));
/// lexer.restore(&start);
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// ```
pub struct Checkpoint<'s, T: Lex<'s>> {
    source: &'s T::Source,
    state: T::State,
    position: Position,
    waiting: Waiting<T, T::Error>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Goes on from `offset`, in the current mode. Assertions still see the text before it.
    ///
    /// ```
    /// # lexgen_macro::lexer! { #[derive(Clone, Debug, PartialEq)] enum Token; skip " "; Word = r"[a-z]+"; Int = r"[0-9]+"; }
    /// let mut lexer = Token::lexer("go 12");
    /// lexer.seek(4)?;
    /// assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Int)), "2"));
    /// assert!(lexer.seek(6).is_err());
    /// # Ok::<(), lexgen_runtime::LexError>(())
    /// ```
    ///
    /// # Errors
    /// If the offset is past the end or inside a character, or in text that a stream has dropped.
    /// The lexer is then unchanged.
    pub fn seek(&mut self, offset: usize) -> Result<(), LexError> {
        let local = self.local(offset).filter(|&local| self.source.is_boundary(local));
        // An assertion needs the character before it too.
        let local = local.filter(|&local| local > 0 || self.base == 0);
        let local = local.ok_or(LexError::new(ErrorKind::BadOffset, offset..offset))?;
        self.watch.note_reach(self.driver.offset() + 1);
        (self.waiting, self.pending) = (Waiting::new(), Pending::Nothing);
        self.driver.seek(local, self.nesting > 0);
        Ok(())
    }

    /// Where an offset of the whole input is in `source`, unless a stream has dropped it.
    fn local(&self, offset: usize) -> Option<usize> {
        let local = offset.wrapping_sub(self.base as usize);
        let is_dropped = (local as isize) < 0 && local.wrapping_neg() as u64 <= self.base;
        if local < self.driver.token().start {
            self.watch.note_look_back();
        }
        (!is_dropped).then(|| self.watch.look_until(local)).map(|()| local)
    }

    /// The mode in which the next token is matched.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        T::mode_at(self.driver.mode().0)
    }

    /// Replaces the current mode, as `-> switch(mode)` does. If that is the mode already, nothing happens.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     #[lexer(allow(unreachable_mode))]
    ///     enum Token;
    ///     Slash = "/";
    ///     mode Operand { Regex = r"/[^/]+/"; }
    /// }
    ///
    /// let mut lexer = Token::lexer("/a+//");
    /// lexer.set_mode(TokenMode::Operand);
    /// assert_eq!(lexer.next(), Some(Ok(Token::Regex)));
    /// lexer.push_mode(TokenMode::Main)?;
    /// assert_eq!(lexer.next(), Some(Ok(Token::Slash)));
    /// lexer.pop_mode()?;
    /// assert_eq!(lexer.mode(), TokenMode::Operand);
    /// # Ok::<(), lexgen_runtime::LexError>(())
    /// ```
    #[inline(always)]
    pub fn set_mode(&mut self, mode: T::Mode) {
        let mode = ModeId(T::mode_index(mode));
        if mode != self.driver.mode() {
            // A switch cannot fail.
            let _ = self.command(Command::Switch(mode));
        }
    }

    /// Enters a mode, as `-> push(mode)` does.
    ///
    /// # Errors
    /// If that would pass `max_depth`. The lexer is then unchanged.
    #[inline]
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), LexError> {
        self.command(Command::Push(ModeId(T::mode_index(mode))))
    }

    /// Leaves the current mode, as `-> pop` does.
    ///
    /// # Errors
    /// If nothing is pushed. The lexer is then unchanged.
    #[inline]
    pub fn pop_mode(&mut self) -> Result<(), LexError> {
        self.command(Command::Pop)
    }

    #[inline(always)]
    fn command(&mut self, command: Command) -> Result<(), LexError> {
        self.driver
            .apply(&self.input(), command, self.driver.token().start)
            .map_err(|kind| self.error(kind))?;
        self.drop_peek();
        Ok(())
    }

    /// Queues a token with a span of your choice. An action's own result follows the tokens it emits.
    ///
    /// A span that is reversed, out of range or inside a character queues an error instead.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     enum Token;
    ///     Semicolon;
    ///     Close = "}" => |lex| {
    ///         let at = lex.span().start;
    ///         lex.emit(Token::Semicolon, at..at);
    ///     };
    /// }
    ///
    /// let items = Vec::from_iter(Token::lexer("}").spanned());
    /// assert_eq!(items, [(Ok(Token::Semicolon), 0..0), (Ok(Token::Close), 0..1)]);
    /// ```
    #[cfg(feature = "alloc")]
    pub fn emit(&mut self, token: T, span: core::ops::Range<usize>) {
        // Text that a stream has dropped can no longer be checked.
        let is_boundary = |offset| self.local(offset).is_none_or(|local| self.source.is_boundary(local));
        let [start, end] = [span.start, span.end].map(|offset| offset.wrapping_sub(self.base as usize));
        let is_valid = (start as isize) <= (end as isize) && is_boundary(span.end) && is_boundary(span.start);
        let (item, span) = match is_valid {
            true => (Ok(token), lexgen_engine::Span { start, end }),
            false => (Err(self.error(ErrorKind::BadOffset).into()), self.driver.token()),
        };
        self.waiting.emit(super::waiting::Emitted { item, span, match_start: 0 });
        self.pending = Pending::Other;
    }
}

impl<'s, T> Lexer<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    /// Saves the position, to [`restore`](Self::restore) it any number of times.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'s, T> {
        let waiting = if self.pending == Pending::Nothing { Waiting::new() } else { self.waiting.clone() };
        Checkpoint {
            source: self.source,
            state: self.state.clone(),
            position: self.driver.matcher.save(),
            waiting,
        }
    }

    /// Returns to a checkpoint.
    ///
    /// # Panics
    /// If it comes from a lexer over another text.
    pub fn restore(&mut self, checkpoint: &Checkpoint<'s, T>) {
        assert!(core::ptr::eq(self.source, checkpoint.source), "the checkpoint belongs to another text");
        self.state.clone_from(&checkpoint.state);
        self.watch.note_reach(self.driver.offset() + 1);
        self.driver.go_to(checkpoint.position.clone(), self.nesting > 0);
        if self.pending != Pending::Nothing || !checkpoint.waiting.is_empty() {
            self.waiting.clone_from(&checkpoint.waiting);
        }
        self.update_pending();
    }
}

impl<'s, T> Clone for Checkpoint<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    fn clone(&self) -> Self {
        Self {
            state: self.state.clone(),
            position: self.position.clone(),
            waiting: self.waiting.clone(),
            ..*self
        }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Checkpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checkpoint").field("offset", &self.position.token.end).finish_non_exhaustive()
    }
}
