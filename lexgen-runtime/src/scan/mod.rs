//! Finds one match.
//!
//! The `textbook` scanner defines the tokens. The others are short cuts that give up in its favour:
//! `direct` for a token that ends where its scan stops, `backtracking` for one that needs a short
//! fall back or a longer probe, and `format_1` for old tables.

mod automaton;
pub(crate) mod backtracking;
pub(crate) mod direct;
pub(crate) mod fork;
pub(crate) mod format_1;
mod input;
mod keyword;
#[cfg_attr(not(feature = "alloc"), path = "no_memo.rs")]
mod memo;
pub(crate) mod run;
#[cfg(feature = "alloc")]
mod sharing;
mod textbook;

pub use automaton::Automaton;
pub use input::Input;
pub use textbook::{Effort, Textbook};

use crate::format::{Code, ModeId};

/// A match. Plain skips may lie between it and the offset that it was looked for at.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Match {
    pub code: Code,
    pub start: usize,
    pub end: usize,
}

impl Match {
    /// For a code that is none of the grammar's. One from the tape says nothing, and one from the
    /// direct scanner where the skips end.
    #[inline(always)]
    #[must_use]
    pub fn or_nothing_at(self, offset: usize) -> Self {
        match self.code {
            Code::NONE | Code::FAIL => self,
            _ => Self { code: Code::NONE, start: offset, end: offset },
        }
    }
}

/// A [`Match`] in two registers, for calls that are not inlined. One returned through memory is written
/// in pieces and copied whole, which stalls the processor for as long as a token takes.
#[derive(Clone, Copy)]
pub(crate) struct MatchBits {
    start_and_code: u64,
    end: usize,
}

impl MatchBits {
    #[inline(always)]
    pub fn empty(code: Code, at: usize) -> Self {
        Match { code, start: at, end: at }.into()
    }

    #[inline(always)]
    pub fn get(self) -> Match {
        Match {
            code: Code(self.start_and_code as u16),
            start: (self.start_and_code >> 16) as usize,
            end: self.end,
        }
    }

    /// The inverse of [`Self::of_outcome`].
    #[inline(always)]
    pub fn outcome(self) -> Outcome {
        match self.get() {
            Match { code: Code::FAIL, .. } => Err(Miss::NoMatch),
            Match { code: Code::NONE, .. } => Err(Miss::Starved),
            found => Ok(found),
        }
    }

    #[inline(always)]
    pub fn of_outcome(outcome: Outcome) -> Self {
        outcome.map_or_else(
            |miss| Self::empty(if miss == Miss::NoMatch { Code::FAIL } else { Code::NONE }, 0),
            Self::from,
        )
    }
}

impl From<Match> for MatchBits {
    #[inline(always)]
    fn from(Match { code, start, end }: Match) -> Self {
        Self { start_and_code: (start as u64) << 16 | u64::from(code.0), end }
    }
}

/// Why there is no match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// No rule matches.
    NoMatch,
    /// The answer depends on input that a stream has not received yet.
    Starved,
}

/// The longest match at an offset.
pub type Outcome = Result<Match, Miss>;

/// A scanner with an automaton of its own, in place of the one in the tables.
#[cfg(feature = "alloc")]
pub trait Scanner: Send + Sync + core::panic::UnwindSafe + core::panic::RefUnwindSafe {
    /// The longest match at `start`, which is inside the input.
    fn find(&mut self, input: &Input<'_>, start: usize, mode: ModeId, effort: &mut Effort) -> Outcome;

    /// Another scanner for the same grammar. Given the input, it shares the record of failed scans.
    fn duplicate(&self, input: Option<&Input<'_>>) -> alloc::boxed::Box<dyn Scanner>;

    /// Follows a stream that dropped its first `len` bytes.
    fn shift(&mut self, len: usize);
}

/// What a scan began with, which is all that its result depends on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Origin {
    pub offset: usize,
    pub mode: ModeId,
}
