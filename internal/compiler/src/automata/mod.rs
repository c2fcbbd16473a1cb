//! The automata, and the constructions that lead from one to the next. All of them read bytes.

pub mod alphabet;
pub mod classes;
pub mod closure;
pub mod dfa;
pub mod equivalence;
pub mod interner;
mod label;
pub mod lazy;
pub mod minimize;
pub mod nfa;
pub mod prefilter;
mod simulate;
pub mod static_forks;
pub mod subset;
pub mod tagging;
pub mod thompson;
mod utf8;

pub use dfa::{Dfa, DfaState};
pub use lazy::LazyDfa;
pub use nfa::{Nfa, NfaState};

/// What an accepting state accepts. Where several meet in one state, the lowest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u32);

/// A transition on the bytes `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge<State> {
    pub first: u8,
    pub last: u8,
    pub to: State,
}
