//! Turns a grammar into a search, which passes over the text that no rule matches.

use super::Grammar;

impl Grammar {
    /// The grammar with `#[lexer(search)]`: text that no rule matches is passed over, and is no error.
    ///
    /// ```
    /// use lexgen_core::{Grammar, Lexicon, Rule};
    ///
    /// let grammar = Grammar::from_rules([Rule::regex("Year", "[12][0-9]{3}")])?.into_search();
    /// let lexicon = Lexicon::new(&grammar)?;
    /// let spans: Vec<_> = lexicon.lexer("from 1959 to 1968").spanned().map(|(_, span)| span).collect();
    /// assert_eq!(spans, [5..9, 13..17]);
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    #[must_use]
    pub fn into_search(self) -> Self {
        Self { is_search: true, ..self }
    }
}
