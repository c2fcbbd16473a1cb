//! The checked form of a grammar, from which all later stages work.
//!
//! Its names are resolved, its patterns are parsed, and its rules are sorted so that an earlier one wins a tie.
//! It holds no Rust tokens, so it can be sent between threads and kept at run time.

pub mod builder;
mod groups;
pub mod kinds;
mod markers;
mod rank;
mod resolve;
mod rule_list;
mod search;
mod suspicious;

use std::fmt;
use std::path::Path;

use lexgen_format::{Command, ModeId};
pub use resolve::{Empty, resolve};
pub use rule_list::Rule;

use crate::automata::Tag;
use crate::diagnostic::{Diagnostic, Place};
use crate::pattern::{PatternId, Patterns};
use crate::syntax::{Lint, Syntax};
use crate::{Error, Limits};

/// The most rules, and the most modes, in a grammar. Variants and rules are numbered together in 15 bits.
const MAX_NAMES: usize = 16_000;

/// A checked grammar, from which a `Lexicon` builds a lexer at run time.
///
/// ```
/// use lexgen_core::{Grammar, Lexicon};
///
/// let grammar = Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+"; Number = r"[0-9]+";"#)?;
/// let lexicon = Lexicon::new(&grammar)?;
/// let spans: Vec<_> = lexicon.lexer("route 66").spanned().map(|(_, span)| span).collect();
/// assert_eq!(spans, [0..5, 6..8]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    #[doc(hidden)]
    pub variants: Vec<Variant>,
    /// The modes, of which `Main` is the first.
    #[doc(hidden)]
    pub modes: Vec<Mode>,
    /// The rules in the order in which they win ties: by priority, then a mode's own before its parent's, then
    /// as written. The index of a rule here is its [`Tag`].
    #[doc(hidden)]
    pub rules: Vec<RankedRule>,
    #[doc(hidden)]
    pub patterns: Patterns,
    #[doc(hidden)]
    pub is_bytes: bool,
    /// Whether a leading byte-order mark is ordinary input.
    #[doc(hidden)]
    pub keeps_bom: bool,
    /// Whether text that no rule matches is passed over.
    #[doc(hidden)]
    pub is_search: bool,
    /// Whether only the current mode's `end` rule matches, and nothing left open is an error.
    #[doc(hidden)]
    pub has_end_per_mode: bool,
    #[doc(hidden)]
    pub limits: Limits,
    /// The warnings that were found without building an automaton.
    #[doc(hidden)]
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone)]
pub struct Variant {
    pub name: String,
    /// The text that it matches, if all its rules are that same literal.
    pub literal: Option<String>,
    /// What messages call it.
    pub label: String,
    /// The rules that mention it, as indices into [`Syntax::rules`].
    pub mentions: Vec<usize>,
}

#[derive(Clone)]
pub struct Mode {
    pub name: String,
    pub place: Place,
    pub parent: Option<ModeId>,
    /// Its rules without the inherited ones, in the order in which they win ties.
    pub rules: Vec<Tag>,
    pub allowed: Vec<Lint>,
}

#[derive(Clone)]
pub struct RankedRule {
    /// Its index in [`Syntax::rules`].
    pub written: usize,
    /// A variant's name, or `skip`, `more` or `error` with the pattern.
    pub name: String,
    pub place: Place,
    /// The modes that it is written for, which all have the same number of ancestors. A rule that is written for
    /// modes at several depths becomes one `RankedRule` for each depth, since the depth is part of the rank.
    pub modes: Vec<ModeId>,
    pub priority: i64,
    pub outcome: Outcome,
    /// The message, if the outcome is an error.
    pub message: Option<String>,
    pub command: Command,
    pub alternatives: Vec<Alternative>,
    pub matches_end: bool,
    /// If it has an action, the modes whose names occur in it.
    pub action: Option<Vec<ModeId>>,
    /// Whether its action might push a mode.
    pub may_push: bool,
    /// The groups that its action asks for, in the order of the parameters.
    pub groups: Vec<Group>,
    pub allowed: Vec<Lint>,
}

#[derive(Clone)]
pub struct Group {
    pub name: String,
    /// Whether the rule can match without it.
    pub is_optional: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Variant(u16),
    Skip,
    More,
    Error,
}

#[derive(Clone)]
pub struct Alternative {
    pub pattern: PatternId,
    /// The pattern of its trailing context, with `true` for `followed_by` and `false` for `not_followed_by`.
    pub context: Option<(PatternId, bool)>,
    /// Whether the context is a `trailed_by`, which counts toward the length of the match.
    pub context_counts: bool,
    /// The alternative as it was written, cut short for messages.
    pub text: String,
    pub place: Place,
}

impl Mode {
    /// A mode with no parent and no rules yet.
    fn new(name: &str, place: Place, allowed: Vec<Lint>) -> Self {
        Self { name: name.to_owned(), place, parent: None, rules: Vec::new(), allowed }
    }
}

impl Alternative {
    /// Whether it has a context or an `until`, which read beyond the token.
    pub fn has_probe(&self, patterns: &Patterns) -> bool {
        self.context.is_some() || patterns[self.pattern].is_until()
    }
}

impl RankedRule {
    /// The patterns of its alternatives.
    pub fn choices(&self) -> Vec<PatternId> {
        self.alternatives.iter().map(|alternative| alternative.pattern).collect()
    }
}

impl Grammar {
    /// Reads a grammar from text, which cannot `include` files.
    ///
    /// ```
    /// use lexgen_core::Grammar;
    ///
    /// let grammar = Grammar::from_text(r#"#[lexer(bytes)] enum Token; Magic = b"\x7FELF";"#)?;
    /// assert!(grammar.is_bytes() && !grammar.has_actions());
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// All mistakes in it.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::checked(&Syntax::from_text(text), Empty::Refused)
    }

    /// Reads a grammar file and the files it includes.
    ///
    /// ```
    /// use lexgen_core::{Grammar, Lexicon};
    ///
    /// # let path = std::env::temp_dir().join(format!("words-{}.lexgen", std::process::id()));
    /// std::fs::write(&path, r#"enum Token; Word = r"[a-z]+";"#).unwrap();
    /// let lexicon = Lexicon::new(&Grammar::from_file(&path)?)?;
    /// assert!(lexicon.kind("Word").is_some());
    /// # std::fs::remove_file(path).unwrap();
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// All mistakes in them, or that one cannot be read.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::checked(&Syntax::from_file(path.as_ref()), Empty::Refused)
    }

    /// Whether it has `#[lexer(bytes)]`.
    pub fn is_bytes(&self) -> bool {
        self.is_bytes
    }

    /// Whether it has actions. A lexer built at run time leaves them out.
    pub fn has_actions(&self) -> bool {
        self.rules.iter().any(|rule| rule.action.is_some())
    }

    /// The limits on building and running a lexer. They start with the values that the grammar gives them.
    ///
    /// ```
    /// use lexgen_core::{Grammar, Lexicon, Rule};
    ///
    /// let mut grammar = Grammar::from_rules([Rule::regex("Word", "[ab]*a[ab]{8}")])?;
    /// grammar.limits_mut().max_states = 100;
    /// assert!(Lexicon::new(&grammar).is_err());
    /// assert!(Lexicon::lazy(&grammar).is_ok());
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.limits
    }

    #[doc(hidden)]
    pub fn checked(syntax: &Syntax, empty: Empty) -> Result<Self, Error> {
        let (grammar, errors) = resolve(syntax, empty);
        if errors.is_empty() { Ok(grammar) } else { Err(Error(errors)) }
    }

    #[doc(hidden)]
    pub fn rule(&self, tag: Tag) -> &RankedRule {
        &self.rules[tag.0 as usize]
    }

    #[doc(hidden)]
    pub fn tags(&self) -> impl Iterator<Item = Tag> + use<> {
        (0..self.rules.len() as u32).map(Tag)
    }

    #[doc(hidden)]
    pub fn mode(&self, mode: ModeId) -> &Mode {
        &self.modes[usize::from(mode.0)]
    }

    #[doc(hidden)]
    pub fn mode_ids(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.modes.len()).map(|number| ModeId(number as u16))
    }

    /// A mode, its parent, and so on.
    #[doc(hidden)]
    pub fn lineage(&self, mode: ModeId) -> impl Iterator<Item = ModeId> {
        std::iter::successors(Some(mode), |&mode| self.mode(mode).parent)
    }

    /// The rule that matches the end of input in a mode.
    #[doc(hidden)]
    pub fn end_rule(&self, mode: ModeId) -> Option<Tag> {
        self.mode(mode).rules.iter().copied().find(|&tag| self.rule(tag).matches_end)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules: Vec<_> = self.rules.iter().map(|rule| &rule.name).collect();
        f.debug_struct("Grammar").field("rules", &rules).finish_non_exhaustive()
    }
}
