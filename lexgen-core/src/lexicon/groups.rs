//! Lexers built at run time whose tokens come with their named groups.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use lexgen_compiler::grammar::Outcome;
use lexgen_compiler::tables::Actions;
use lexgen_runtime::v2::{Acted, Features};
use lexgen_runtime::{Kind, Lex, LexError, Lexer, Source, Stream, Streamable};

use super::extraction::Extraction;
use super::{Lexicon, Mode};
use crate::{Error, Grammar};

/// From [`Lexicon::with_groups`]. It gives the same tokens, with the same kinds and modes.
///
/// ```
/// # use lexgen_core::{Grammar, Lexicon, Rule};
/// let rules = [Rule::regex("Tag", "#(?<name>[a-z]+)"), Rule::skip(" ")];
/// let lexicon = Lexicon::new(&Grammar::from_rules(rules)?)?.with_groups()?;
/// let names = lexicon.lexer("#to #do").flatten().filter_map(|token| token.group("name"));
/// assert_eq!(Vec::from_iter(names), ["to", "do"]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct GroupLexicon<S: ?Sized = str> {
    /// In these tables each rule with a named group has an action, which finds the groups.
    lexicon: Lexicon<S>,
    rules: GroupState,
}

/// A token from a [`GroupLexicon`].
///
/// ```
/// # use lexgen_core::{Grammar, Lexicon, Rule};
/// let rules = [Rule::regex("Pair", "(?<key>[a-z]+)=(?<value>[0-9]+)")];
/// let lexicon = Lexicon::new(&Grammar::from_rules(rules)?)?.with_groups()?;
/// let token = lexicon.lexer("x=1").next().unwrap()?;
/// assert_eq!(Vec::from_iter(token.groups()), [("key", "x"), ("value", "1")]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct GroupToken<'s, S: ?Sized = str> {
    kind: Kind,
    /// `None` if its rule has no named group.
    groups: Option<Groups<'s, S>>,
}

/// The state of a [`GroupLexicon`]'s lexers.
#[doc(hidden)]
#[derive(Clone)]
pub struct GroupState(Arc<[Option<Rule>]>);

struct Rule {
    kind: Kind,
    names: Arc<[String]>,
    extraction: Extraction,
}

struct Groups<'s, S: ?Sized> {
    matched: &'s S,
    names: Arc<[String]>,
    ranges: Vec<Option<Range<usize>>>,
}

impl<S: Source + ?Sized> Lexicon<S> {
    /// Builds a lexicon whose tokens hold the text of each `(?<name>...)` in their rules.
    ///
    /// ```
    /// use lexgen_core::{Grammar, Lexicon, Rule};
    ///
    /// let rules = [Rule::regex("Size", "(?<digits>[0-9]+)(?<unit>[a-z]+)?")];
    /// let lexicon = Lexicon::new(&Grammar::from_rules(rules)?)?.with_groups()?;
    /// let token = lexicon.lexer("12").next().unwrap().unwrap();
    /// assert_eq!((token.group("digits"), token.group("unit")), (Some("12"), None));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the automaton that finds a rule's groups passes the grammar's limits. It is never lazy. With the
    /// feature `search`, a search finds such groups without an automaton.
    pub fn with_groups(&self) -> Result<GroupLexicon<S>, Error> {
        let grammar = asking_for_all_groups(&self.grammar)?;
        let extractions = Extraction::of_rules(&grammar, self.lazy.is_some())?;
        let rules = grammar.rules.iter().zip(extractions).map(|(rule, extraction)| {
            let Outcome::Variant(kind) = rule.outcome else { return None };
            let names = rule.groups.iter().map(|group| group.name.clone()).collect();
            Some(Rule { kind: Kind::new(kind), names, extraction })
        });
        let rules = GroupState(rules.collect());
        Ok(GroupLexicon { lexicon: Self::build(&grammar, Actions::Run, self.lazy.is_some())?, rules })
    }
}

/// The grammar with an action on each token rule that has named groups, and on no other.
fn asking_for_all_groups(grammar: &Grammar) -> Result<Grammar, Error> {
    let (mut asking, patterns) = (grammar.clone(), &grammar.patterns);
    for rule in &mut asking.rules {
        let is_token = matches!(rule.outcome, Outcome::Variant(_));
        let names = if is_token { patterns.group_names(&rule.choices()) } else { Vec::new() };
        rule.groups = names.into_iter().filter_map(|name| rule.group(name, patterns)).collect();
        rule.action = (!rule.groups.is_empty()).then(Vec::new);
    }
    asking.split_for_groups()?;
    Ok(asking)
}

impl<S: Source + ?Sized> GroupLexicon<S> {
    /// A lexer over `source`.
    pub fn lexer<'s>(&'s self, source: &'s S) -> Lexer<'s, GroupToken<'s, S>> {
        self.lexicon.lexer_of(source, self.rules.clone())
    }

    /// A lexer for input that arrives in chunks.
    pub fn stream(&self) -> Stream<'_, GroupToken<'static, S>> {
        self.lexicon.stream_of(self.rules.clone())
    }
}

impl<'s, S: Source + ?Sized> GroupToken<'s, S> {
    /// Which token it is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The text of a group, if the token's rule has one of this name and it took part in the match.
    pub fn group(&self, name: &str) -> Option<&'s S> {
        self.groups().find(|&(it, _)| it == name).map(|(_, text)| text)
    }

    /// The name and the text of each group that took part, in the order of their names.
    pub fn groups(&self) -> impl Iterator<Item = (&str, &'s S)> {
        self.groups.iter().flat_map(|&Groups { matched, ref names, ref ranges }| {
            names
                .iter()
                .zip(ranges)
                .filter_map(move |(name, range)| Some((name.as_str(), &matched[range.clone()?])))
        })
    }
}

impl<'s, S: Source + ?Sized> Lex<'s> for GroupToken<'s, S> {
    type Source = S;
    type State = GroupState;
    type Error = LexError;
    type Mode = Mode;

    const FEATURES: &'static Features = &Features::ALL;
    const TAKES_ANY_INDEX: bool = true;

    #[inline(always)]
    fn plain(index: u16, _: impl FnOnce() -> &'s S) -> Option<Self> {
        Some(Self { kind: Kind::new(index), groups: None })
    }

    fn act(number: u16, lexer: &mut Lexer<'s, Self>) -> Acted<Self, LexError> {
        let Some(Some(Rule { kind, names, extraction })) = lexer.state.0.get(usize::from(number)) else {
            return Acted::Rejected;
        };
        let ranges = extraction.ranges(lexer);
        let groups = Groups { matched: lexer.matched(), names: Arc::clone(names), ranges };
        Acted::Item(Ok(Self { kind: *kind, groups: Some(groups) }))
    }

    fn action_kind(number: u16, lexer: &Lexer<'s, Self>) -> Option<u16> {
        Some(lexer.state.0.get(usize::from(number))?.as_ref()?.kind.index())
    }

    fn index(&self) -> u16 {
        self.kind.index()
    }

    fn mode_index(mode: Mode) -> u16 {
        mode.0
    }

    fn mode_at(index: u16) -> Mode {
        Mode(index)
    }
}

impl<S: Source + ?Sized> Streamable for GroupToken<'_, S> {
    type Source = S;
    type State = GroupState;
    type Token<'a> = GroupToken<'a, S>;
}

// Deriving this would ask the same of `S`.
impl<S: ?Sized> Clone for GroupToken<'_, S> {
    fn clone(&self) -> Self {
        let groups = self.groups.as_ref().map(|it| Groups {
            names: Arc::clone(&it.names),
            ranges: it.ranges.clone(),
            ..*it
        });
        Self { kind: self.kind, groups }
    }
}

impl<S: Source + fmt::Debug + ?Sized> fmt::Debug for GroupToken<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GroupToken").field(&self.kind.index()).field(&Vec::from_iter(self.groups())).finish()
    }
}

impl<S: ?Sized> fmt::Debug for GroupLexicon<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GroupLexicon").field(&self.lexicon).finish()
    }
}
