//! Gives the items of a `TokenList` as variants of the generated enum of kinds.

use crate::{ListedToken, TokenKind};

impl ListedToken {
    /// The kind as a variant of the enum that `#[lexer(kind = ...)]` generates, or `None` for an error.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     #[lexer(kind = Kind)]
    ///     enum Token;
    ///     Word = r"[a-z]+";
    /// }
    /// let list = lexgen_runtime::TokenList::new(Token::lexer("ab?"));
    /// let kinds: Vec<_> = list.iter().map(|item| item.kind_as::<Kind>()).collect();
    /// assert_eq!(kinds, [Some(Kind::Word), None]);
    /// ```
    pub fn kind_as<K: TokenKind>(&self) -> Option<K> {
        K::try_from(self.kind?.index()).ok()
    }
}
