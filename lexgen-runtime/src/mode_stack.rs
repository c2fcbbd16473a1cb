//! Lets users read a lexer's stack of modes.

use lexgen_engine::format::ModeId;

use crate::driver::Context;
use crate::{Lex, Lexer};

/// A mode on the stack of a lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EnteredMode<M> {
    /// The mode.
    pub mode: M,
    /// Where the token starts that entered it. The `Main` at the bottom of the stack has no such token.
    pub entered_at: Option<usize>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The current mode, and then each mode that a `pop` would return to.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     enum Token;
    ///     Quote = "'" -> push(Text);
    ///     mode Text {
    ///         Chunk = r"[a-z]+";
    ///         Open = "{" -> push(Main);
    ///     }
    /// }
    /// let mut lexer = Token::lexer("'ab{");
    /// lexer.nth(2);
    /// let stack: Vec<_> = lexer.mode_stack().map(|it| (it.mode, it.entered_at)).collect();
    /// assert_eq!(stack, [(TokenMode::Main, Some(3)), (TokenMode::Text, Some(0)), (TokenMode::Main, None)]);
    /// ```
    pub fn mode_stack(&self) -> impl Iterator<Item = EnteredMode<T::Mode>> {
        self.watch.note_mode_stack();
        entered_modes(self.driver.context(), T::mode_at)
    }
}

pub(crate) fn entered_modes<M>(
    context: &Context,
    mode_at: fn(u16) -> M,
) -> impl Iterator<Item = EnteredMode<M>> {
    context.modes.frames().zip((0..=context.modes.depth()).rev()).map(move |(frame, depth)| {
        let was_entered = depth > 0 || frame.mode() != ModeId::MAIN;
        EnteredMode {
            mode: mode_at(frame.mode().0),
            entered_at: was_entered.then(|| frame.entered() as usize),
        }
    })
}
