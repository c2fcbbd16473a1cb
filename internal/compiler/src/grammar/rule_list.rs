//! The public way to give a grammar as a list of [`Rule`] values.
//!
//! Each becomes the rule that a user could have written, so it gets the same checks and messages.

use super::{Empty, Grammar};
use crate::Error;
use crate::diagnostic::{Excerpt, Place};
use crate::syntax::{self, Alternative, Head, Lint, Literal, Name, Syntax};

/// A rule for [`Grammar::from_rules`]. Modes and contexts need the grammar language.
///
/// ```
/// use lexgen_core::{Grammar, Lexicon, Rule};
///
/// let rules = [
///     Rule::skip(r"\s+"),
///     Rule::regex("Name", "[A-Za-z]+"),
///     Rule::literal("Select", "select").ignore_case().priority(1),
/// ];
/// let lexicon = Lexicon::new(&Grammar::from_rules(rules)?)?;
/// let names: Vec<_> = lexicon.lexer("SELECT x").map(|token| lexicon.name(token.unwrap().kind())).collect();
/// assert_eq!(names, ["Select", "Name"]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rule {
    /// The name of the token, or `None` if the match is skipped.
    name: Option<String>,
    pattern: String,
    is_regex: bool,
    priority: i64,
    ignore_case: bool,
}

impl Rule {
    /// A token that is exactly `text`.
    pub fn literal(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { is_regex: false, ..Self::regex(name, text) }
    }

    /// A token that matches `regex`.
    pub fn regex(name: impl Into<String>, regex: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..Self::skip(regex) }
    }

    /// Drops what matches `regex`.
    pub fn skip(regex: impl Into<String>) -> Self {
        Self { name: None, pattern: regex.into(), is_regex: true, priority: 0, ignore_case: false }
    }

    /// Sets the priority, as `#[priority = N]` does. Among matches of one length, the highest priority wins.
    #[must_use]
    pub fn priority(self, priority: i64) -> Self {
        Self { priority, ..self }
    }

    /// Makes the pattern match in any case, as `#[ignore_case]` does.
    #[must_use]
    pub fn ignore_case(self) -> Self {
        Self { ignore_case: true, ..self }
    }

    fn into_syntax(self) -> syntax::Rule {
        let source =
            if self.is_regex { format!("r\"{}\"", self.pattern) } else { format!("{:?}", self.pattern) };
        let place = Place { anchor: None, excerpt: Some(Excerpt::whole(&source)) };
        let head = match self.name {
            Some(text) => Head::Token { name: Name { text, place: place.clone() }, payload: None },
            None => Head::Skip,
        };
        let value = self.pattern.into_bytes();
        let literal =
            Literal { value, is_regex: self.is_regex, is_bytes: false, source, place: place.clone() };
        syntax::Rule {
            priority: self.priority,
            ignore_case: self.ignore_case,
            // The caller chose between `literal` and `regex`, so no `r` can have been forgotten.
            allowed: vec![Lint::RegexAsLiteral],
            alternatives: vec![Alternative::Pattern { literal, context: None }],
            ..syntax::Rule::new(head, place)
        }
    }
}

impl Grammar {
    /// A grammar of these rules, in this order. A name may be any string, and may be used again.
    ///
    /// ```
    /// use lexgen_core::{Grammar, Lexicon, Rule};
    ///
    /// let operators = ["+", "-", "+="].map(|text| Rule::literal(text, text));
    /// let lexicon = Lexicon::new(&Grammar::from_rules(operators)?)?;
    /// assert_eq!(lexicon.lexer("+=-+").count(), 3);
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// All mistakes in the patterns.
    pub fn from_rules(rules: impl IntoIterator<Item = Rule>) -> Result<Self, Error> {
        Self::checked(&syntax_of(rules, false), Empty::Refused)
    }

    /// As [`from_rules`](Self::from_rules), with `#[lexer(bytes)]`. In a regex, `(?-u)` turns Unicode off.
    ///
    /// ```
    /// use lexgen_core::{Grammar, Lexicon, Rule};
    ///
    /// let grammar = Grammar::from_byte_rules([Rule::regex("High", r"(?-u)[\x80-\xFF]+")])?;
    /// let lexicon = Lexicon::for_bytes(&grammar)?;
    /// assert_eq!(lexicon.lexer(b"\xFF\xFE").map(|token| token.is_ok()).collect::<Vec<_>>(), [true]);
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// All mistakes in the patterns.
    pub fn from_byte_rules(rules: impl IntoIterator<Item = Rule>) -> Result<Self, Error> {
        Self::checked(&syntax_of(rules, true), Empty::Refused)
    }

    /// A grammar with one rule named `Match`. The regex may match the empty string, and bytes that are not
    /// UTF-8.
    #[doc(hidden)]
    pub fn for_inspection(regex: &str) -> Result<Self, Error> {
        let rules = || [Rule::regex("Match", regex)];
        Self::checked(&syntax_of(rules(), false), Empty::Allowed)
            .or_else(|_| Self::checked(&syntax_of(rules(), true), Empty::Allowed))
    }
}

fn syntax_of(rules: impl IntoIterator<Item = Rule>, bytes: bool) -> Syntax {
    let options = syntax::Options { bytes, ..Default::default() };
    Syntax { options, rules: rules.into_iter().map(Rule::into_syntax).collect(), ..Syntax::default() }
}
