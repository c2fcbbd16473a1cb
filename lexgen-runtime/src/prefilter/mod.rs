//! Tells a search where a match may start, so that the scanners need not try every byte.
//!
//! `table` is what is stored. `sieve` judges a stretch of text, or else `block` does with the automaton, and
//! `candidates` keeps the `hits` ahead of a lexer.
//!
//! All of it is reached through a [`Leap`], which only the tables of a search hold.

mod block;
mod candidates;
mod hits;
mod sieve;
mod table;

pub(crate) use candidates::Candidates;
pub use table::Prefilter;

use crate::vector::Width;

/// The part of the input that is in memory.
pub(crate) struct Haystack<'a> {
    pub bytes: &'a [u8],
    /// Where `bytes` starts in the whole input.
    pub base: u64,
    pub is_text: bool,
    /// Whether the input ends with `bytes`.
    pub is_complete: bool,
    /// The largest vectors to read it with.
    pub widest: Option<Width>,
}

/// [`Candidates::next`]
pub(crate) type Leap = fn(&mut Candidates, &[u8], &Haystack<'_>, usize, u16) -> Option<usize>;

/// Generated tables are constants, so a program that does not search is linked without this module.
pub(crate) const fn leap_for(section: &[u8]) -> Option<Leap> {
    if section.is_empty() { None } else { Some(Candidates::next) }
}
