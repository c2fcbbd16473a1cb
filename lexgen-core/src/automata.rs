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

#[doc(inline)]
pub use lexgen_compiler::automata::{Dfa, DfaState, LazyDfa, Nfa, NfaState, Tag};
