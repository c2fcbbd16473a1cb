//! Says why no rule matched. The lexer keeps nothing for this, so it repeats the scan when it is asked.

mod scan;

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Range, RangeInclusive};

use lexgen_engine::format::Effect;

use self::scan::{FailedScan, Progress};
use crate::kinds::{distinct, write_choices};
use crate::printable::is_printable;
use crate::{ColumnUnit, Kind, Lex, LexError, Lexer, Locator, Source};

/// The message names at most this many tokens.
const MAX_LABELS: usize = 3;
/// The message lists at most this many characters, in at most [`MAX_RANGES`] ranges.
const MAX_UNITS: u32 = 64;
const MAX_RANGES: usize = 10;

/// Why no rule matched: how far the scan got, and what could have followed. Get one from [`Lexer::explain`].
///
/// It displays as one line for the user. That line lists the characters that could have followed if they are few,
/// and otherwise those that would have completed a token.
pub struct Mismatch<'s, S: Source + ?Sized = str> {
    source: &'s S,
    start: usize,
    scan: FailedScan<'s>,
    possible: Vec<Kind>,
    /// The first labels of those kinds: one more than the message names, if there are so many.
    labels: Vec<&'s str>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Says why no rule matched, for an error of the kind `NoMatch` that a lexer gave for this text. This lexer may
    /// stand anywhere. The call takes time in proportion to the failed scan and to the size of the DFA.
    ///
    /// Returns `None` for any other error, in a stream, and for a lazy `Lexicon`, which has no whole DFA.
    ///
    /// ```
    /// lexgen_macro::lexer! {
    ///     enum Token;
    ///     skip r"\s+";
    ///     #[lexer(label = "a string")] Text = r#""[^"\n]*""#;
    /// }
    /// let mut lexer = Token::lexer("\n  \"abc\n");
    /// let error = lexer.find_map(Result::err).unwrap();
    /// let mismatch = lexer.explain(&error).unwrap();
    /// assert_eq!((error.span(), mismatch.span(), mismatch.found()), (3..4, 3..7, Some('\n')));
    /// assert_eq!(mismatch.expected(), ['\0'..='\t', '\x0B'..=char::MAX]);
    /// let message = "in a string that starts at 2:3: expected `\"`, found the end of the line";
    /// assert_eq!(mismatch.to_string(), message);
    /// ```
    pub fn explain(&self, error: &LexError) -> Option<Mismatch<'s, T::Source>> {
        let (input, (mode, at), start) = (self.input(), error.failed_scan()?, error.span().start);
        let is_in_text = self.source.part(start..at).is_some() && at < input.bytes.len();
        let is_whole_text = input.base == 0 && input.is_complete;
        // The tables of a lazy `Lexicon` hold only the dead state.
        let has_dfa = input.tables.packed().state_count() > 1;
        if !(is_in_text && is_whole_text && has_dfa) {
            return None;
        }
        let scan = FailedScan::new(input, mode, at);
        let kinds = scan.possible().into_iter().filter_map(|code| match input.tables.rule(code).effect {
            Effect::Emit(kind) => Some(kind),
            Effect::Act(action) => T::action_kind(action, self),
            _ => None,
        });
        let mut possible = Vec::from_iter(kinds.map(Kind::new));
        possible.sort();
        possible.dedup();
        let label = |kind: &Kind| {
            T::LABELS.get(usize::from(kind.index())).copied().or(input.tables.label(kind.index()))
        };
        let labels = distinct(possible.iter().filter_map(label)).take(MAX_LABELS + 1).collect();
        Some(Mismatch { source: self.source, start, scan, possible, labels })
    }
}

impl<S: Source<Unit: TryFrom<u32>> + ?Sized> Mismatch<'_, S> {
    /// The text that began like a token, with any kept text before it. It ends where the scan stopped.
    pub fn span(&self) -> Range<usize> {
        self.start..self.scan.stop
    }

    /// The character or byte that the scan stopped at, or `None` at the end of input.
    pub fn found(&self) -> Option<S::Unit> {
        Some(self.source.unit_at(self.scan.stop)?.0)
    }

    /// The tokens that the text could still have become, in order. It assumes that each assertion and context ahead
    /// could go either way.
    pub fn possible(&self) -> &[Kind] {
        &self.possible
    }

    /// The characters or bytes with which the scan would have gone on, in order.
    pub fn expected(&self) -> Vec<RangeInclusive<S::Unit>> {
        let convert =
            |it: RangeInclusive<u32>| Some((*it.start()).try_into().ok()?..=(*it.end()).try_into().ok()?);
        self.scan.ranges(Progress::GoesOn).into_iter().filter_map(convert).collect()
    }
}

impl<S: Source + ?Sized> Mismatch<'_, S> {
    /// The characters that the message lists.
    fn listed(&self) -> Option<impl Iterator<Item = Choice>> {
        let is_short = |ranges: &Vec<RangeInclusive<u32>>| {
            let units = ranges.iter().map(|range| range.end() - range.start() + 1).sum::<u32>();
            (1..=MAX_RANGES).contains(&ranges.len()) && units <= MAX_UNITS
        };
        let ranges = [Progress::GoesOn, Progress::Completes]
            .into_iter()
            .map(|it| self.scan.ranges(it))
            .find(is_short)?;
        let choices = |range: RangeInclusive<u32>| {
            let [first, last] =
                [range.start(), range.end()].map(|&value| Unit { value, is_text: S::IS_TEXT });
            match last.value - first.value {
                0 => [Some(Choice::One(first)), None],
                1 => [Some(Choice::One(first)), Some(Choice::One(last))],
                _ => [Some(Choice::Range(first, last)), None],
            }
        };
        Some(ranges.into_iter().flat_map(choices).flatten())
    }

    fn write_found(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (stop, bytes) = (self.scan.stop, self.source.bytes());
        let Some((_, len)) = self.source.unit_at(stop) else { return f.write_str("the end of input") };
        let character = str::from_utf8(&bytes[stop..stop + len]).ok().and_then(|it| it.chars().next());
        match character.map_or(bytes[stop].into(), u32::from) {
            0x0A | 0x0D => f.write_str("the end of the line"),
            value => write!(f, "{}", Unit { value, is_text: S::IS_TEXT }),
        }
    }

    fn write_start(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((before, rest), mut locator) = (self.source.bytes().split_at(self.start), Locator::new());
        locator.advance(before);
        let position = locator.advance(&rest[..1]);
        let unit = if S::IS_TEXT { ColumnUnit::Chars } else { ColumnUnit::Bytes };
        write!(f, "{}:{}", position.line(), position.column(unit))
    }
}

impl<S: Source + ?Sized> fmt::Display for Mismatch<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.start == self.scan.stop {
            f.write_str("no token starts with ")?;
            self.write_found(f)?;
            f.write_str(" at ")?;
            return self.write_start(f);
        }
        f.write_str("in ")?;
        match self.labels.len() {
            1..=MAX_LABELS => write_choices(f, &self.labels)?,
            _ => f.write_str("the text")?,
        }
        f.write_str(" that starts at ")?;
        self.write_start(f)?;
        match self.listed() {
            Some(choices) => {
                f.write_str(": expected ")?;
                write_choices(f, choices)?;
                f.write_str(", found ")?;
            }
            None => f.write_str(": did not expect ")?,
        }
        self.write_found(f)
    }
}

impl<S: Source + ?Sized> fmt::Debug for Mismatch<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Mismatch");
        fields
            .field("span", &(self.start..self.scan.stop))
            .field("possible", &self.possible)
            .finish_non_exhaustive()
    }
}

/// A character, or a byte.
#[derive(Clone, Copy)]
struct Unit {
    value: u32,
    is_text: bool,
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match char::from_u32(self.value).filter(|unit| self.is_text || unit.is_ascii()) {
            Some(' ') => f.write_str("a space"),
            Some(unit @ ('\t' | '\n' | '\r')) => write!(f, "`{}`", unit.escape_debug()),
            Some(unit) if is_printable(unit) => write!(f, "`{unit}`"),
            _ if self.is_text => write!(f, "U+{:04X}", self.value),
            _ => write!(f, "0x{:02X}", self.value),
        }
    }
}

/// An item in the list of expected characters.
enum Choice {
    One(Unit),
    Range(Unit, Unit),
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(unit) => unit.fmt(f),
            Self::Range(first, last) => write!(f, "{first} to {last}"),
        }
    }
}
