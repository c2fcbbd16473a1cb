//! Searches with rules whose common DFA would be too large.
//!
//! Every match of a rule contains its *factor*, a literal in which classes may stand for characters. One pass over a
//! block of text finds the factors of all rules. Each factor tells where a match of its rule may start, and only at
//! those *candidates* does the rule's own lazy DFA run. So no rule can multiply the states of another.
//!
//! | step | modules |
//! |---|---|
//! | Choose the factors. | `shape`, `factor` |
//! | Find them, and list the candidates. | `finder`, `candidates`, `screen` |
//! | Try a rule at a candidate. | `automaton`, `attempt` |
//! | Choose the matches to report. | `leftmost`, `overlapping` |
//! | Find the named groups of a match. | `groups` |
//!
//! This crate is internal to lexgen, and may change in any release.

#![forbid(unsafe_code)]

mod attempt;
mod automaton;
mod byte_set;
mod candidates;
mod factor;
mod finder;
mod groups;
mod leftmost;
mod overlapping;
mod screen;
mod search;
mod shape;

pub use groups::GroupFinder;
pub use leftmost::Leftmost;
pub use overlapping::{Overlapping, RuleMatch};
pub use search::{Search, has_counted_gap};

/// The index of a rule in the grammar. Among matches of one length, the lowest wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(u32);

impl RuleId {
    /// The index itself.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
