//! The parts of a match that named groups stand for, found after the match is.
//!
//! An end of a group that lies at a fixed distance from an end of the match is just counted off. The
//! others are found by a [`Tagger`], which reads the match once more.

use core::ops::Range;

use lexgen_engine::format::{Edge, Look, Tagger, char_len, is_continuation};

use crate::{Lex, Lexer, Source};

/// The register of a tag that has not been passed.
pub const UNSET: usize = usize::MAX;

/// The groups of a longer match are kept while its action waits for input.
#[cfg(feature = "alloc")]
const LONG_MATCH: usize = 128;

/// A match, and the registers that its tagger left.
pub struct Parts<'s, S: ?Sized, Registers> {
    text: &'s S,
    registers: Registers,
}

impl<'s, S: Source + ?Sized> Parts<'s, S, [usize; 0]> {
    /// In an action whose groups have no tags.
    #[inline(always)]
    pub fn fixed<K: Lex<'s, Source = S>>(lexer: &Lexer<'s, K>) -> Self {
        Self { text: lexer.matched(), registers: [] }
    }
}

impl<'s, S: Source + ?Sized, const N: usize> Parts<'s, S, [usize; N]> {
    /// In an action whose tagger needs `N` registers.
    #[inline(always)]
    pub fn tagged<K: Lex<'s, Source = S>>(lexer: &mut Lexer<'s, K>, tagger: &Tagger<'_>) -> Self {
        #[cfg(feature = "alloc")]
        if !lexer.is_complete && lexer.matched().as_ref().len() > LONG_MATCH {
            let mut registers = [UNSET; N];
            tag_once(lexer, tagger, &mut registers);
            return Self { text: lexer.matched(), registers };
        }
        Self::with_registers(lexer, Some(tagger), [UNSET; N])
    }
}

impl<'s, S: Source + ?Sized, Registers: AsRef<[usize]> + AsMut<[usize]>> Parts<'s, S, Registers> {
    /// In an action, with registers that are all [`UNSET`].
    #[inline(always)]
    pub fn with_registers<K: Lex<'s, Source = S>>(
        lexer: &Lexer<'s, K>,
        tagger: Option<&Tagger<'_>>,
        mut registers: Registers,
    ) -> Self {
        let text = lexer.matched();
        if let Some(tagger) = tagger {
            let holds = |look, at| holds_in_match(lexer, look, at, tagger.words);
            tagger.run(text.as_ref(), registers.as_mut(), &holds);
        }
        Self { text, registers }
    }

    /// Hands itself to `take`, so that generated code is one expression.
    #[inline(always)]
    pub fn map<T>(self, take: impl FnOnce(&Self) -> T) -> T {
        take(&self)
    }

    /// A group that always takes part.
    #[inline(always)]
    pub fn always(&self, start: Edge, end: Edge) -> &'s S {
        &self.text[self.offset(start)..self.offset(end)]
    }

    /// Any other group.
    #[inline(always)]
    pub fn optional(&self, start: Edge, end: Edge) -> Option<&'s S> {
        self.range(start, end).map(|range| &self.text[range])
    }

    /// The bytes of a group in the match.
    #[inline(always)]
    pub fn range(&self, start: Edge, end: Edge) -> Option<Range<usize>> {
        let start = self.offset(start);
        (start != UNSET).then(|| start..self.offset(end))
    }

    #[inline(always)]
    fn offset(&self, edge: Edge) -> usize {
        let bytes = self.text.as_ref();
        let mut starts = (0..bytes.len()).filter(|&at| !is_continuation(bytes[at]));
        match edge {
            Edge::AfterBytes(len) => len as usize,
            Edge::BeforeBytes(len) => bytes.len() - len as usize,
            Edge::AfterChars(count) => starts.nth(count as usize).unwrap_or(bytes.len()),
            Edge::BeforeChars(count) => starts.rev().take(count as usize).last().unwrap_or(bytes.len()),
            Edge::Tag(register) => self.registers.as_ref()[register as usize],
            Edge::Absent => UNSET,
        }
    }
}

/// In an action, whether an assertion holds at an offset of the match. `words` is the table of word characters.
#[inline]
pub fn holds_in_match<'s, K: Lex<'s>>(lexer: &Lexer<'s, K>, look: Look, at: usize, words: &[u8]) -> bool {
    let (input, at) = (lexer.input(), lexer.driver.token().end - lexer.matched().as_ref().len() + at);
    let (before, after) = (&input.bytes[input.origin().min(at)..at], &input.bytes[at..]);
    // A stream must wait for the next character, and an edit of it must run the action again.
    let next_len = after.first().filter(|_| look.is_unicode()).map_or(1, |&first| char_len(first));
    lexer.watch.look_until(at + next_len);
    look.holds(before, after, words)
}

/// A stream may run an action again for every byte that it gets, and must not read the match each time.
#[cfg(feature = "alloc")]
#[cold]
fn tag_once<'s, K: Lex<'s>>(lexer: &mut Lexer<'s, K>, tagger: &Tagger<'_>, registers: &mut [usize]) {
    let place = lexer.watch.recall(registers);
    if place.as_ref().is_none_or(|place| !place.is_known) {
        let Parts { text, .. } = Parts::with_registers(lexer, Some(tagger), &mut *registers);
        lexer.driver.matcher.effort().steps += text.as_ref().len() as u64;
        place.into_iter().for_each(|place| lexer.watch.remember(place, registers));
    }
}
