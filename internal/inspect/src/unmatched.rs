//! Finds a shortest input that the rules of a mode cannot split into matches.
//!
//! Without assertions and contexts, trying single characters gives a certain answer. With them it tries short
//! words, and [`Coverage::Searched`] says how far it got.

use std::cell::LazyCell;
use std::collections::HashSet;

use lexgen_compiler::automata::classes::ByteClasses;
use lexgen_compiler::automata::dfa::{Label, legibility};
use lexgen_compiler::automata::{Dfa, DfaState};
use regex_syntax::utf8::Utf8Sequences;

use super::walk::Walker;

/// How many words of one length are tried.
const MOST_WORDS: usize = 100_000;

/// The largest alphabet whose pairs are within [`MOST_WORDS`].
const MOST_UNITS: usize = MOST_WORDS.isqrt();

const LONGEST_WORD: u32 = 8;

/// What a mode cannot match. Lengths count characters, or bytes in a grammar for bytes.
#[derive(Clone, Debug, PartialEq)]
pub enum Coverage {
    /// It matches every input.
    Total,
    /// It cannot match this input, the shortest found.
    Gap(Vec<u8>),
    /// It matches every single character. Assertions or contexts might fail on a longer input.
    Searched {
        /// The longest inputs tried.
        len: u32,
        /// Whether they stand for all inputs up to that length, or are a sample.
        is_exhaustive: bool,
    },
}

/// A character in UTF-8, or a byte.
type Unit = Vec<u8>;

/// The coverage of each mode.
pub(super) fn coverage(dfa: &Dfa, is_bytes: bool) -> Vec<Coverage> {
    let (walker, common) = (Walker::new(dfa), common_units(is_bytes));
    let classes = classes(dfa);
    let alphabet = LazyCell::new(|| match &dfa.alphabet {
        Some(alphabet) => {
            let ascii = representatives(&classes, true).into_iter().filter(|unit| unit.is_ascii());
            ascii.chain(alphabet.samples.iter().map(|sample| sample.to_string().into_bytes())).collect()
        }
        None => representatives(&classes, is_bytes),
    });
    let distinct = LazyCell::new(|| distinct_units(dfa, &alphabet));
    // A Unicode assertion can tell apart characters whose bytes have the same classes.
    let is_exact = dfa.alphabet.is_some() || !walker.has_unicode_assertions();
    let all = LazyCell::new(|| representatives(&ByteClasses::by_key(|byte| byte), is_bytes));
    let of_mode = |&start: &Option<DfaState>| {
        let fails = |word: &&Unit| !splits(&walker, start, word);
        let rare = || if is_exact { alphabet.iter().find(fails) } else { all.iter().find(fails) };
        if let Some(unit) = common.iter().find(fails).or_else(rare) {
            return Coverage::Gap(unit.clone());
        }
        // With no fork, a rule that matches a character matches it wherever it stands.
        if !dfa.shortest_words(start.into_iter()).order.iter().any(|&state| dfa.label(state).is_fork()) {
            return Coverage::Total;
        }
        let (units, is_complete) = &*distinct;
        let len = MOST_WORDS.ilog(units.len().max(2)).min(LONGEST_WORD);
        let gap = (2..=len).flat_map(|len| words(units, len)).find(|word| fails(&word));
        let is_exhaustive = is_exact && *is_complete;
        gap.map_or(Coverage::Searched { len, is_exhaustive }, Coverage::Gap)
    };
    dfa.starts.iter().map(of_mode).collect()
}

/// Whether longest matches cover all of `word`, assuming that the mode never changes.
fn splits(walker: &Walker<'_>, start: Option<DfaState>, word: &[u8]) -> bool {
    let walk = walker.on(word);
    let next = |&at: &usize| walk.longest(start, at).map(|it| it.end).filter(|&end| end > at);
    std::iter::successors(Some(0), next).any(|at| at == word.len())
}

/// All bytes, or the characters of up to two bytes, the most legible first.
fn common_units(is_bytes: bool) -> Vec<Unit> {
    let mut units: Vec<Unit> = match is_bytes {
        true => (0..=u8::MAX).map(|byte| vec![byte]).collect(),
        false => ('\0'..'\u{800}').map(|unit| unit.to_string().into_bytes()).collect(),
    };
    units.sort_by_cached_key(|unit| rank(unit));
    units
}

/// Lower is more legible.
fn rank(unit: &[u8]) -> (u8, bool, usize) {
    let first = str::from_utf8(unit).ok().and_then(|text| text.chars().next());
    (legibility(unit[0]), !first.is_some_and(|it| it.is_alphanumeric() || it == '\n'), unit.len())
}

/// Bytes that neither the transitions nor the ASCII assertions tell apart.
fn classes(dfa: &Dfa) -> ByteClasses {
    let classes = ByteClasses::of_dfa(dfa);
    let has_assertions = dfa.states().any(|state| matches!(dfa.label(state), Label::Look(_)));
    let side = |byte: u8| (byte == b'_' || byte.is_ascii_alphanumeric(), byte == b'\n', byte == b'\r');
    ByteClasses::by_key(|byte| (classes.class(byte), has_assertions.then(|| side(byte))))
}

/// One unit for each sequence of classes, the short ones first.
fn representatives(classes: &ByteClasses, is_bytes: bool) -> Vec<Unit> {
    let samples = |first: u8, last: u8| {
        let (mut bytes, mut seen): (Vec<_>, _) = ((first..=last).collect(), [false; 256]);
        bytes.sort_by_key(|&byte| legibility(byte));
        bytes.retain(|&byte| !std::mem::replace(&mut seen[classes.class(byte)], true));
        bytes
    };
    if is_bytes {
        return samples(0, u8::MAX).into_iter().map(|byte| vec![byte]).collect();
    }
    let mut units = Vec::new();
    for sequence in Utf8Sequences::new('\0', char::MAX) {
        units.extend(sequence.as_slice().iter().fold(vec![Unit::new()], |heads, range| {
            let bytes = samples(range.start, range.end);
            heads
                .iter()
                .flat_map(|head| bytes.iter().map(move |&byte| [head, &[byte][..]].concat()))
                .collect()
        }));
    }
    units
}

/// At most [`MOST_UNITS`] units that differ in some state, and whether every other unit behaves like one of
/// them.
fn distinct_units(dfa: &Dfa, alphabet: &[Unit]) -> (Vec<Unit>, bool) {
    const MOST_RUNS: usize = 1_000_000;
    let examined = alphabet.len().min(MOST_UNITS.max(MOST_RUNS / dfa.states().len()));
    let effect = |unit: &Unit| -> Vec<_> {
        let read = |from| match dfa.alphabet {
            Some(_) => dfa.read(from, unit)?.0,
            None => unit.iter().try_fold(from, |state, &byte| dfa.next(state, byte)),
        };
        dfa.states().map(read).collect()
    };
    // Single symbols all stay, since assertions tell apart some that transitions do not.
    let mut seen = HashSet::new();
    let is_symbol = |unit: &Unit| unit.len() == 1 || dfa.alphabet.is_some();
    let mut kept = alphabet[..examined].iter().filter(|unit| is_symbol(unit) || seen.insert(effect(unit)));
    let units = kept.by_ref().take(MOST_UNITS).cloned().collect();
    (units, examined == alphabet.len() && kept.next().is_none())
}

/// All words of `len` units.
fn words(units: &[Unit], len: u32) -> impl Iterator<Item = Vec<u8>> {
    let base = units.len();
    (0..base.pow(len)).map(move |number| {
        (0..len).rev().flat_map(|place| &units[number / base.pow(place) % base]).copied().collect()
    })
}
