//! Lexers built at run time.

mod extraction;
mod groups;
mod on_demand;
#[cfg(feature = "search")]
mod overlapping;
#[cfg(feature = "search")]
mod search;
mod token;

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, PoisonError};

use lexgen_compiler::pipeline::{RuleNfa, compile};
use lexgen_compiler::tables::{Actions, Marks, TableData, word_ranges};
use lexgen_runtime::internal::{Scanner, Tables, TablesV2, Texts};
use lexgen_runtime::{Kind, Lex, Lexer, Source, Stream, Streamable};
use on_demand::Shared;

use crate::{Diagnostic, Error, Grammar};
pub use groups::{GroupLexicon, GroupToken};
#[cfg(feature = "search")]
pub use overlapping::{OverlappingMatch, OverlappingSearch, OverlappingStream};
pub use token::{Mode, Token};

/// A grammar made ready to run, on the same engine as generated code. It follows `->` commands and
/// leaves actions out.
///
/// `S` is `str`, or `[u8]` for a grammar with `#[lexer(bytes)]`.
///
/// ```
/// use lexgen_core::{Grammar, Lexicon, Rule};
///
/// let rules = [Rule::literal("Plus", "+"), Rule::regex("Int", "[0-9]+"), Rule::skip(" +")];
/// let lexicon = Lexicon::new(&Grammar::from_rules(rules)?)?;
/// let names: Vec<_> = lexicon.lexer("1 + 23").flatten().map(|it| lexicon.name(it.kind())).collect();
/// assert_eq!(names, ["Int", "Plus", "Int"]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct Lexicon<S: ?Sized = str> {
    tables: TablesV2,
    lazy: Option<States>,
    grammar: Grammar,
    warnings: Vec<Diagnostic>,
    source: PhantomData<fn(&S)>,
}

/// Where the states come from if the tables have none.
enum States {
    OnDemand(Arc<Shared>),
    #[cfg(feature = "search")]
    ForEachRule(Arc<lexgen_search::Leftmost>),
}

impl Lexicon<str> {
    /// Builds the whole DFA. With the feature `search`, a search whose DFA would be large builds an automaton for
    /// each rule on demand instead.
    ///
    /// # Errors
    /// If that passes the grammar's limits, or the grammar is for bytes.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        Self::build(for_text(grammar)?, Actions::Ignore, false)
    }

    /// Builds states as the input needs them, in a cache of bounded size. The tokens are the same
    /// and no DFA is too large, but lexing is slower and there are no [`warnings`](Self::warnings).
    ///
    /// ```
    /// # use lexgen_core::{Grammar, Lexicon, Rule};
    /// // The whole DFA would have two billion states.
    /// let lexicon = Lexicon::lazy(&Grammar::from_rules([Rule::regex("Bits", "[01]*1[01]{30}")])?)?;
    /// assert_eq!(lexicon.lexer(&"1".repeat(40)).count(), 1);
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the NFA passes its limit, or the grammar is for bytes.
    pub fn lazy(grammar: &Grammar) -> Result<Self, Error> {
        Self::build(for_text(grammar)?, Actions::Ignore, true)
    }
}

impl Lexicon<[u8]> {
    /// As [`Lexicon::new`], for a grammar with `#[lexer(bytes)]`.
    ///
    /// ```
    /// # use lexgen_core::{Grammar, Lexicon};
    /// let grammar = Grammar::from_text(r#"#[lexer(bytes)] enum Token; Magic = b"\xFF\xD8";"#)?;
    /// let lexicon = Lexicon::for_bytes(&grammar)?;
    /// assert!(lexicon.lexer(b"\xFF\xD8").all(|item| item.is_ok()));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the DFA passes the grammar's limits, or the grammar is for text.
    pub fn for_bytes(grammar: &Grammar) -> Result<Self, Error> {
        Self::build(for_bytes(grammar)?, Actions::Ignore, false)
    }

    /// As [`Lexicon::lazy`], for a grammar with `#[lexer(bytes)]`.
    ///
    /// # Errors
    /// If the NFA passes its limit, or the grammar is for text.
    pub fn lazy_for_bytes(grammar: &Grammar) -> Result<Self, Error> {
        Self::build(for_bytes(grammar)?, Actions::Ignore, true)
    }
}

impl<S: Source + ?Sized> Lexicon<S> {
    /// A lexer over `source`.
    #[inline]
    pub fn lexer<'s>(&'s self, source: &'s S) -> Lexer<'s, Token<S>> {
        self.lexer_of(source, ())
    }

    /// A lexer for input that arrives in chunks.
    ///
    /// ```
    /// # use lexgen_core::{Grammar, Lexicon, Rule};
    /// let lexicon = Lexicon::new(&Grammar::from_rules([Rule::regex("Int", "[0-9]+")])?)?;
    /// let mut stream = lexicon.stream();
    /// stream.push("12")?;
    /// stream.push("34")?;
    /// stream.finish()?;
    /// assert_eq!(stream.tokens().next().unwrap().1, 0..4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stream(&self) -> Stream<'_, Token<S>> {
        self.stream_of(())
    }

    /// The name of a kind of token.
    ///
    /// # Panics
    /// If the grammar has no such kind.
    pub fn name(&self, kind: Kind) -> &str {
        &self.grammar.variants[usize::from(kind.index())].name
    }

    /// The text of a kind of token, if it always is one literal.
    pub fn literal(&self, kind: Kind) -> Option<&str> {
        self.grammar.variants.get(usize::from(kind.index()))?.literal.as_deref()
    }

    /// What messages call a kind of token: its label, or else its literal in backticks, or else its name.
    ///
    /// # Panics
    /// If the grammar has no such kind.
    pub fn label(&self, kind: Kind) -> &str {
        &self.grammar.variants[usize::from(kind.index())].label
    }

    /// The kind of token with this name.
    pub fn kind(&self, name: &str) -> Option<Kind> {
        self.grammar.variants.iter().position(|it| it.name == name).map(|index| Kind::new(index as u16))
    }

    /// The mode with this name.
    pub fn mode(&self, name: &str) -> Option<Mode> {
        self.grammar.modes.iter().position(|it| it.name == name).map(|index| Mode(index as u16))
    }

    /// The grammar's warnings.
    ///
    /// ```
    /// # use lexgen_core::{Grammar, Lexicon, Rule};
    /// let rules = [Rule::regex("Word", "[a-z]+"), Rule::literal("If", "if")];
    /// let lexicon = Lexicon::new(&Grammar::from_rules(rules)?)?;
    /// assert!(lexicon.warnings()[0].message().starts_with("`If` never wins"));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    #[doc(hidden)]
    pub fn tables(&self) -> &TablesV2 {
        &self.tables
    }

    #[inline]
    fn lexer_of<'s, T: Lex<'s, Source = S>>(&'s self, source: &'s S, state: T::State) -> Lexer<'s, T> {
        let lexer = Lexer::from_tables(Tables::V2(&self.tables), source, state);
        match self.lazy_scanner() {
            Some(scanner) => lexer.with_scanner(scanner),
            None => lexer,
        }
    }

    fn stream_of<T: Streamable<Source = S, State: Clone>>(&self, state: T::State) -> Stream<'_, T> {
        let stream = Stream::from_tables(Tables::V2(&self.tables), state);
        match self.lazy_scanner() {
            Some(scanner) => stream.with_scanner(scanner),
            None => stream,
        }
    }

    #[inline]
    fn lazy_scanner(&self) -> Option<Box<dyn Scanner>> {
        self.lazy.as_ref().map(|states| match states {
            States::OnDemand(shared) => shared.scanner(Default::default()),
            #[cfg(feature = "search")]
            States::ForEachRule(search) => search.scanner(),
        })
    }

    fn build(grammar: &Grammar, actions: Actions, is_lazy: bool) -> Result<Self, Error> {
        #[cfg(feature = "search")]
        if search::is_free_to_choose(grammar, is_lazy) {
            return Self::for_search(grammar, actions, is_lazy);
        }
        if !is_lazy {
            let compiled = compile(grammar, actions)?;
            return Ok(Self { warnings: compiled.warnings, ..Self::with_tables(grammar, compiled.tables) });
        }
        let (nfa, marks) = (RuleNfa::new(grammar)?.nfa, Marks::new(grammar, actions));
        let mut tables = TableData::without_states(grammar, &marks);
        tables.sections.words = word_ranges();
        let lazy = Shared::new(nfa, marks.of_rule, grammar.limits.max_cache_bytes);
        Ok(Self { lazy: Some(States::OnDemand(Arc::new(lazy))), ..Self::with_tables(grammar, tables) })
    }

    fn with_tables(grammar: &Grammar, mut tables: TableData) -> Self {
        tables.mode_names.extend(grammar.variants.iter().map(|variant| variant.label.clone()));
        Self {
            tables: TablesV2::owned(tables.header, tables.sections, Texts::Owned(tables.mode_names, lasting)),
            lazy: None,
            grammar: grammar.clone(),
            warnings: Vec::new(),
            source: PhantomData,
        }
    }
}

/// An error names its unclosed mode and borrows nothing, so that name must stay for good. Only the names that
/// some error has given are kept, and each only once.
fn lasting(name: &str) -> &'static &'static str {
    static KEPT: Mutex<BTreeMap<&str, &&str>> = Mutex::new(BTreeMap::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.get(name).copied().unwrap_or_else(|| {
        let copy = &*Box::leak(Box::new(&*name.to_owned().leak()));
        kept.insert(copy, copy);
        copy
    })
}

fn for_text(grammar: &Grammar) -> Result<&Grammar, Error> {
    let refusal = "the grammar is for bytes: use `Lexicon::for_bytes` or `Lexicon::lazy_for_bytes`";
    if grammar.is_bytes { Err(Error::plain(refusal.to_owned())) } else { Ok(grammar) }
}

fn for_bytes(grammar: &Grammar) -> Result<&Grammar, Error> {
    let refusal = "the grammar is for text: add `#[lexer(bytes)]`, or use `Lexicon::new` or `Lexicon::lazy`";
    if grammar.is_bytes { Ok(grammar) } else { Err(Error::plain(refusal.to_owned())) }
}

impl<S: ?Sized> fmt::Debug for Lexicon<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexicon")
            .field("names", &Vec::from_iter(self.grammar.variants.iter().map(|it| &it.name)))
            .field("modes", &Vec::from_iter(self.grammar.modes.iter().map(|it| &it.name)))
            .finish_non_exhaustive()
    }
}
