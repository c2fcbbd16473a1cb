//! The constructions under the generator, for use on their own. All automata read bytes.
//!
//! ```
//! use lexgen_core::automata::Nfa;
//!
//! let nfa = Nfa::from_regex("(a|b)*abb")?;
//! let minimal = nfa.determinize()?.minimize();
//! assert_eq!(minimal.states().len(), 4);
//! assert!(nfa.run("babb").is_some() && minimal.run("babb").is_some());
//!
//! let other = Nfa::from_regex("[ab]*bb")?.determinize()?;
//! assert_eq!(minimal.distinguishing_word(&other), Some(b"bb".to_vec()));
//! # Ok::<(), lexgen_core::Error>(())
//! ```

pub(crate) mod alphabet;
pub(crate) mod classes;
pub(crate) mod closure;
pub(crate) mod dfa;
mod equivalence;
pub(crate) mod foresight;
pub(crate) mod interner;
pub(crate) mod lazy;
pub(crate) mod minimize;
#[cfg(feature = "inspect")]
pub(crate) mod named;
pub(crate) mod nfa;
pub(crate) mod prefilter;
pub(crate) mod subset;
pub(crate) mod tagging;
pub(crate) mod thompson;
mod utf8;

pub use dfa::{Dfa, DfaState};
pub use lazy::LazyDfa;
pub use nfa::{Nfa, NfaState};

/// What an accepting state accepts. Where several meet in one state, the lowest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u32);

/// A transition on the bytes `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge<State> {
    pub first: u8,
    pub last: u8,
    pub to: State,
}
