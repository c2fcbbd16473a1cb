//! The ways to match that need no [`Matcher`].
//!
//! A byte-order mark is ordinary input. Lexing stays linear only if the caller keeps each matcher that
//! [has a record](Matcher::has_record), and stays before its [gate](Matcher::gate).

use super::Matcher;
use crate::format::{ModeId, Rules};
use crate::scan::{Input, Match, direct};

impl Matcher {
    /// As [`Self::find_quickly`] on a new matcher.
    #[inline(always)]
    pub fn find_directly(input: &Input<'_>, offset: usize) -> Match {
        direct::find(input, offset, ModeId::MAIN).get()
    }

    /// The same for the common cases alone, all inlined.
    #[inline(always)]
    pub fn find_inline(input: &Input<'_>, offset: usize, rules: Rules<'_>) -> Match {
        match input.bytes.get(offset).and_then(|&byte| rules.singles.get(ModeId::MAIN, byte)) {
            Some(code) => Match { code, start: offset, end: offset + 1 },
            None => direct::find_inline(input, offset, ModeId::MAIN),
        }
    }

    /// Takes the tape's next entry in a grammar without modes. It is no match if its code is none of the grammar's.
    #[inline(always)]
    pub fn take_waiting(&mut self) -> Option<Match> {
        let found = self.lanes().waiting(ModeId::MAIN, None)?;
        self.lanes().pass();
        Some(found)
    }
}
