//! Tells a search where a match may start, so that the scanners need not try every byte.
//!
//! `sieve` judges a block of text with vectors, or else `block` does so with an automaton. `candidates` keeps
//! the resulting `hits` ahead of a lexer. A place that is not a hit is sure to start no match.

mod block;
mod candidates;
mod hits;
mod sieve;

pub(crate) use candidates::Candidates;
use lexgen_format::ModeId;

use crate::input::Input;
use crate::vector::Width;

/// The type of [`Candidates::next`].
pub(crate) type NextCandidate =
    fn(&mut Candidates, &[u8], &Input<'_>, Option<Width>, usize, ModeId) -> Option<usize>;
