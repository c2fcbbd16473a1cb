//! The automata, and the constructions that lead from one to the next.
//!
//! Patterns become an NFA in `thompson`, a DFA in `subset` and a minimal DFA in `minimize`. An edge reads a
//! byte, or a symbol of an [`alphabet`] if the automaton has one. Nothing here knows about modes, actions or
//! tables.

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
mod trailing;
mod utf8;

pub use dfa::{Dfa, DfaState};
pub use lazy::LazyDfa;
pub use nfa::{Nfa, NfaState};

/// What an accepting state accepts. Where several meet in one state, the lowest wins.
///
/// ```
/// use lexgen_core::automata::{Nfa, Tag};
///
/// let mut nfa = Nfa::new();
/// for tag in [Tag(7), Tag(3)] {
///     let state = nfa.add_state();
///     nfa.add_start(state);
///     nfa.set_accept(state, tag);
/// }
/// assert_eq!(nfa.run(""), Some(Tag(3)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u32);

/// A transition on the bytes `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge<State> {
    pub first: u8,
    pub last: u8,
    pub to: State,
}
