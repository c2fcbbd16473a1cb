//! Going back to a mark, and changing the mode. Both may make the cursor forget the tokens ahead.

use lexgen_engine::Context as _;
use lexgen_engine::format::{Command, ModeId};

use super::history::Stop;
use super::reader::Reader;
use super::{Cursor, Mark};
use crate::driver::Context;
use crate::mode_stack::entered_modes;
use crate::{EnteredMode, HasKind, Lex, LexError};

impl<'s, T: Lex<'s> + HasKind + Clone> Cursor<'s, T> {
    /// The present place, to [`reset`](Self::reset) to it any number of times.
    ///
    /// ```
    /// # lexgen_macro::lexer! {
    /// #     #[derive(Clone)] #[lexer(kind = Kind)] enum Token;
    /// #     Name = r"[a-z]+"; Arrow = "=>"; Plus = "+";
    /// # }
    /// let mut cursor = Token::lexer("x+y").cursor(Kind::set(&[]));
    /// let start = cursor.mark();
    /// if cursor.eat(Kind::Name).is_none() || cursor.eat(Kind::Arrow).is_none() {
    ///     cursor.reset(&start);
    /// }
    /// assert_eq!(cursor.span_at(0), Some(0..1));
    /// ```
    #[inline]
    pub fn mark(&mut self) -> Mark<T::Kind> {
        let stop = Reader::<T>::HAS_HISTORY.then(|| self.reader.stop_after(self.taken()));
        Mark { ticket: self.marks.ticket(), taken: self.taken(), tried: self.tried, stop }
    }

    /// Goes to a mark, with the modes and the tried kinds of that time. The lexer's state stays as it is.
    ///
    /// The tokens after the mark are not lexed again, unless the parser has changed the mode since.
    ///
    /// # Panics
    /// If the mark is from another cursor, or a change of mode has discarded tokens that came before it. A `reset`
    /// that undoes the parser's change of mode does that too.
    #[inline]
    #[track_caller]
    pub fn reset(&mut self, mark: &Mark<T::Kind>) {
        let kept = self.marks.fewest_kept_since(&mark.ticket);
        assert!(
            kept.is_none_or(|kept| kept >= mark.taken),
            "a change of mode has discarded tokens before the mark"
        );
        // What was tried in this very place still belongs in the message.
        if mark.taken != self.taken() {
            (self.next, self.tried) = (mark.taken - self.reader.tokens.dropped, mark.tried);
        }
        if let Some(stop) = mark.stop.as_ref().filter(|_| kept.is_some()) {
            self.rewind(stop.clone());
        }
    }

    /// The mode after the token that was taken last, however far the cursor has looked ahead.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        T::mode_at(self.context().mode().0)
    }

    /// That mode, and then each mode that a `pop` would return to.
    pub fn mode_stack(&self) -> impl Iterator<Item = EnteredMode<T::Mode>> {
        entered_modes(self.context(), T::mode_at)
    }

    /// Replaces the mode after the token that was taken last. If that changes it, the tokens, trivia and errors
    /// ahead are forgotten, and their text is lexed again.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     #[lexer(kind = Kind)]
    ///     enum Token;
    ///     Slash = "/";
    ///     Name = r"[a-z]+";
    ///     #[lexer(allow(unreachable_mode))]
    ///     mode Operand { Regex = r"/[^/]+/" -> switch(Main); }
    /// }
    /// let mut cursor = Token::lexer("/a/").cursor(Kind::set(&[]));
    /// if cursor.at(Kind::Slash) {
    ///     cursor.set_mode(TokenMode::Operand);
    /// }
    /// assert_eq!(Vec::from_iter(cursor), [Token::Regex]);
    /// ```
    #[inline]
    pub fn set_mode(&mut self, mode: T::Mode) {
        let mode = ModeId(T::mode_index(mode));
        if mode != self.context().mode() {
            // A switch cannot fail.
            let _ = self.command(Command::Switch(mode));
        }
    }

    /// Enters a mode. The text ahead is lexed again, as for [`set_mode`](Self::set_mode).
    ///
    /// # Errors
    /// If that would pass `max_depth`. The cursor is then unchanged.
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), LexError> {
        self.command(Command::Push(ModeId(T::mode_index(mode))))
    }

    /// Leaves a mode. The text ahead is lexed again, as for [`set_mode`](Self::set_mode).
    ///
    /// # Errors
    /// If nothing is pushed. The cursor is then unchanged.
    pub fn pop_mode(&mut self) -> Result<(), LexError> {
        self.command(Command::Pop)
    }

    #[inline]
    fn context(&self) -> &Context {
        &self.reader.history.latest(self.taken()).position.context
    }

    fn command(&mut self, command: Command) -> Result<(), LexError> {
        let (mut stop, span) = (self.reader.stop_after(self.taken()), self.span());
        let max_depth = self.reader.lexer.input().tables.max_depth();
        let applied = stop.position.context.modes.apply(command, span.start as u64, max_depth);
        applied.map(|()| self.rewind(stop)).map_err(|kind| LexError::new(kind, span))
    }

    fn rewind(&mut self, stop: Stop) {
        self.marks.note_rewind(stop.read.tokens);
        self.reader.rewind(stop);
    }
}
