//! A scanner as it was read: its definitions, start conditions and rules, with the comments between them.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::pattern::Pattern;

#[derive(Default)]
pub struct Scanner {
    pub options: Options,
    /// `INITIAL` is the first.
    pub conditions: Vec<Condition>,
    pub definitions: Vec<Definition>,
    pub rules: Vec<Rule>,
    /// The C outside actions, with its `%{` and `%}`.
    pub code: Vec<Range<usize>>,
    /// What stands before the `%%`, but after the last definition.
    pub after_definitions: Vec<Gap>,
    pub after_rules: Vec<Gap>,
    /// The offset of the first `%%`.
    pub rules_start: usize,
    /// The offset of the second `%%`, or else the length of the text.
    pub rules_end: usize,
}

/// The options that change what matches.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub ignores_case: bool,
    /// A definition is inserted without parentheses.
    pub lex_compat: bool,
    /// `ab{3}` repeats `ab`, and `(?` has no meaning.
    pub posix_compat: bool,
    pub is_7bit: bool,
    pub has_no_default: bool,
}

pub struct Condition {
    pub name: String,
    pub is_exclusive: bool,
}

/// An index into [`Scanner::conditions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ConditionId(pub usize);

pub type Conditions = BTreeSet<ConditionId>;

/// What stands between two definitions or rules.
#[derive(Clone, PartialEq)]
pub enum Gap {
    Blank,
    /// A comment, with its `/*` and `*/`, or its `//`.
    Comment(Range<usize>),
}

pub struct Definition {
    pub before: Vec<Gap>,
    pub name: String,
    pub text: Range<usize>,
    /// `None` if the text is no pattern by itself. It can still be a part of one, as `^#` can.
    pub pattern: Option<Pattern>,
}

pub struct Rule {
    pub before: Vec<Gap>,
    /// Where its pattern is.
    pub place: Range<usize>,
    pub conditions: Conditions,
    /// `None` for `<<EOF>>`.
    pub expression: Option<Expression>,
    /// Its code, or its `|` with the rest of the line.
    pub action: Range<usize>,
    /// Whether the action is `|`.
    pub is_continued: bool,
    /// The ways in which flex reads it that its author may not expect.
    pub surprises: BTreeSet<&'static str>,
}

/// `^head/tail`, of which only the head is required. `$` is the tail `\n`.
#[derive(Clone)]
pub struct Expression {
    pub is_anchored: bool,
    pub head: Pattern,
    pub tail: Option<Pattern>,
}

/// The places of the C in a scanner.
pub struct Outline {
    /// The scanner up to its second `%%`, with LF as the end of each line.
    pub text: Vec<u8>,
    /// The names of the start conditions, with `INITIAL` first.
    pub conditions: Vec<String>,
    /// The action of each rule.
    pub actions: Vec<Range<usize>>,
    /// The rules for `<<EOF>>`, as indices into `actions`.
    pub ends: Vec<usize>,
    /// All other C.
    pub code: Vec<Range<usize>>,
}

impl ConditionId {
    pub const INITIAL: Self = Self(0);
}

impl Scanner {
    pub fn all_conditions(&self) -> impl Iterator<Item = ConditionId> + use<> {
        (0..self.conditions.len()).map(ConditionId)
    }

    pub fn condition(&self, name: &str) -> Option<ConditionId> {
        self.conditions.iter().position(|it| it.name == name).map(ConditionId)
    }

    pub fn outline(self, text: &[u8]) -> Outline {
        Outline {
            text: text[..self.rules_end].to_vec(),
            conditions: self.conditions.into_iter().map(|it| it.name).collect(),
            ends: (0..self.rules.len()).filter(|&rule| self.rules[rule].expression.is_none()).collect(),
            actions: self.rules.into_iter().map(|it| it.action).collect(),
            code: self.code,
        }
    }
}
