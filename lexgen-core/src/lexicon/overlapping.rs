//! A search in which every rule has its own matches.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use lexgen_compiler::grammar::Outcome;
use lexgen_compiler::tables::{Actions, Marks};
use lexgen_runtime::Kind;
use lexgen_runtime::internal::{Input, MAX_CHAR_LEN, Tables, TablesV2, Texts};
use lexgen_search::{GroupFinder, Overlapping, RuleMatch, Search};

use super::search::tables_without_states;
use crate::{Diagnostic, Error, Grammar};

/// Finds for each rule what a search with that rule alone finds. It needs the feature `search`.
///
/// The matches come in the order of their starts, and at one start in the order in which the rules win ties. Rules
/// that give no token, such as `skip`, hide nothing. The input is bytes for any grammar, and a byte that is not UTF-8 is no character.
///
/// ```
/// use lexgen_core::{Grammar, OverlappingSearch, Rule};
///
/// let rules = [Rule::regex("Generic", r"token *= *\w+"), Rule::regex("Vendor", "zq_[0-9]{8}")];
/// let search = OverlappingSearch::new(&Grammar::from_rules(rules)?)?;
/// let found: Vec<_> = search.matches("token = zq_12345678").map(|(it, span)| (it.name(), span)).collect();
/// assert_eq!(found, [("Generic", 0..19), ("Vendor", 8..19)]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct OverlappingSearch {
    search: Arc<Search>,
    /// They tell assertions what a word is, and whether a byte-order mark counts.
    tables: TablesV2,
    rules: Vec<Rule>,
    is_text: bool,
}

struct Rule {
    kind: Kind,
    name: String,
    /// One for each alternative.
    groups: Vec<GroupFinder>,
}

/// A match from an [`OverlappingSearch`]. Its groups are looked for only when you ask for them.
///
/// ```
/// use lexgen_core::{Grammar, OverlappingSearch, Rule};
///
/// let search = OverlappingSearch::new(&Grammar::from_rules([Rule::regex("Port", ":(?<number>[0-9]+)")])?)?;
/// let (found, _) = search.matches("localhost:8080").next().unwrap();
/// assert_eq!((found.text(), found.group("number")), (&b":8080"[..], Some(&b"8080"[..])));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone)]
pub struct OverlappingMatch<'a> {
    rule: &'a Rule,
    alternative: usize,
    input: Input<'a>,
    span: Range<usize>,
}

/// An [`OverlappingSearch`] through input that arrives in chunks. Every way of splitting it gives the same matches.
///
/// ```
/// use lexgen_core::{Grammar, OverlappingSearch, Rule};
///
/// let search = OverlappingSearch::new(&Grammar::from_rules([Rule::regex("Key", "key[0-9]+")])?)?;
/// let mut stream = search.stream();
/// stream.push("key1 ke");
/// assert!(stream.matches().map(|(_, span)| span).eq([0..4]));
/// stream.push("y22");
/// stream.finish();
/// assert!(stream.matches().map(|(_, span)| span).eq([5..10]));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct OverlappingStream<'g> {
    search: &'g OverlappingSearch,
    progress: Overlapping,
    buffer: Vec<u8>,
    /// Where the buffer starts in the whole input.
    base: u64,
    is_complete: bool,
}

impl OverlappingSearch {
    /// Prepares the rules of a grammar, whether or not it has `#[lexer(search)]`.
    ///
    /// # Errors
    /// If the grammar has modes or a `trailed_by`, or a rule passes the limit `max_nfa_states`.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        if let Some(mode) = grammar.modes.get(1) {
            let message = format!("an overlapping search cannot have the mode `{}`", mode.name);
            let help =
                "each rule searches alone, so none can change the mode for another; write them all in `Main`";
            return Err(Diagnostic::error(&mode.place, message).with_help(help).into());
        }
        let (mut tokens, patterns, mut rules) =
            (grammar.clone(), Arc::new(grammar.patterns.clone()), Vec::new());
        tokens.rules.retain(|rule| {
            let Outcome::Variant(kind) = rule.outcome else { return false };
            let groups = rule.choices().into_iter().map(|it| GroupFinder::new(vec![it], &patterns)).collect();
            rules.push(Rule { kind: Kind::new(kind), name: rule.name.clone(), groups });
            true
        });
        let data = tables_without_states(grammar, &Marks::new(grammar, Actions::Ignore));
        let tables = TablesV2::owned(data.header, data.sections, Texts::Owned(data.mode_names, |_| &"Main"));
        Ok(Self { search: Arc::new(Search::new(&tokens)?), tables, rules, is_text: !grammar.is_bytes })
    }

    /// The matches in a text, with their byte ranges.
    pub fn matches<'a, T: AsRef<[u8]> + ?Sized>(
        &'a self,
        text: &'a T,
    ) -> impl Iterator<Item = (OverlappingMatch<'a>, Range<usize>)> {
        let (input, mut progress) = (self.input(text.as_ref(), 0, true), Overlapping::new(&self.search));
        std::iter::from_fn(move || self.next(&mut progress, input).map(|found| (found.clone(), found.span)))
    }

    /// A search for input that arrives in chunks.
    pub fn stream(&self) -> OverlappingStream<'_> {
        let progress = Overlapping::new(&self.search);
        OverlappingStream { search: self, progress, buffer: Vec::new(), base: 0, is_complete: false }
    }

    fn input<'a>(&'a self, bytes: &'a [u8], base: u64, is_complete: bool) -> Input<'a> {
        let tables = Tables::V2(&self.tables);
        Input { tables, bytes, base, is_text: self.is_text, is_complete, is_reach_tracked: false }
    }

    fn next<'a>(&'a self, progress: &mut Overlapping, input: Input<'a>) -> Option<OverlappingMatch<'a>> {
        let RuleMatch { rule, alternative, span } = progress.find(&input)?;
        Some(OverlappingMatch { rule: &self.rules[rule.index()], alternative, input, span })
    }
}

impl<'a> OverlappingMatch<'a> {
    /// Which token the rule gives. A [`Lexicon`](super::Lexicon) for the same grammar has the same kinds.
    pub fn kind(&self) -> Kind {
        self.rule.kind
    }

    /// The name of that token.
    pub fn name(&self) -> &'a str {
        &self.rule.name
    }

    /// The matched text. It is UTF-8 unless the grammar is for bytes.
    pub fn text(&self) -> &'a [u8] {
        &self.input.bytes[self.span.clone()]
    }

    /// The text of a group, if the rule has one of this name and it took part in the match.
    pub fn group(&self, name: &str) -> Option<&'a [u8]> {
        self.groups().find(|&(it, _)| it == name).map(|(_, text)| text)
    }

    /// The name and the text of each group that took part, in the order of their names.
    pub fn groups(&self) -> impl Iterator<Item = (&'a str, &'a [u8])> + use<'a> {
        let (finder, text) = (&self.rule.groups[self.alternative], self.text());
        // An assertion that a stream cannot decide yet has played no part in the match.
        let ranges =
            finder.find(text, &|look, at| self.input.holds(look, self.span.start + at) == Some(true));
        finder
            .names()
            .iter()
            .zip(ranges)
            .filter_map(move |(name, range)| Some((name.as_str(), &text[range?])))
    }
}

impl OverlappingStream<'_> {
    /// Adds a chunk. It may end anywhere, also inside a character.
    ///
    /// # Panics
    /// If it comes after [`finish`](Self::finish).
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) {
        assert!(!self.is_complete, "input was pushed after the stream was finished");
        // Assertions may look back at one character. Waiting for half the buffer keeps the copying linear.
        let unneeded = (self.buffer.len() - self.pending_len()).saturating_sub(MAX_CHAR_LEN);
        if unneeded >= self.buffer.len() / 2 {
            self.buffer.drain(..unneeded);
            self.base += unneeded as u64;
        }
        self.buffer.extend_from_slice(chunk.as_ref());
    }

    /// Says that the input has ended, which lets the last matches out.
    pub fn finish(&mut self) {
        self.is_complete = true;
    }

    /// The matches that no further input can change or precede, with their offsets in the whole input.
    pub fn matches(&mut self) -> impl Iterator<Item = (OverlappingMatch<'_>, Range<u64>)> {
        let (search, progress) = (self.search, &mut self.progress);
        let input = search.input(&self.buffer, self.base, self.is_complete);
        std::iter::from_fn(move || {
            let found = search.next(progress, input)?;
            let span = input.absolute(found.span.start)..input.absolute(found.span.end);
            Some((found, span))
        })
    }

    /// How many bytes at the end of the input so far may still be part of a match. The stream holds them, so a
    /// caller who must bound its memory stops when this is too large.
    pub fn pending_len(&self) -> usize {
        self.buffer.len() - (self.progress.offset() - self.base) as usize
    }
}

impl fmt::Debug for OverlappingSearch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules = Vec::from_iter(self.rules.iter().map(|rule| &rule.name));
        f.debug_struct("OverlappingSearch").field("rules", &rules).finish_non_exhaustive()
    }
}

impl fmt::Debug for OverlappingMatch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OverlappingMatch")
            .field(&self.name())
            .field(&String::from_utf8_lossy(self.text()))
            .finish()
    }
}

impl fmt::Debug for OverlappingStream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OverlappingStream").field("offset", &self.progress.offset()).finish_non_exhaustive()
    }
}
