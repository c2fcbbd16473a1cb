//! A lexer generator as a library.
//!
//! - [`build`] generates a lexer from a build script.
//! - [`Lexicon`] builds one at run time, from a [`Grammar`].
//! - [`automata`] has the constructions underneath: NFA, DFA, minimization and the lazy DFA.
//! - `course`, with the cargo feature of that name, has automata with named states, and the steps of each construction.
//!
//! With the default feature `search`, a [`Lexicon`] searches with rule sets whose DFA would be too large, and
//! `OverlappingSearch` finds the matches of every rule.
//!
//! For the `lexer!` macro, see the crate `lexgen-macro`.

#![forbid(unsafe_code)]

pub mod automata;
mod build_script;
#[cfg(feature = "course")]
pub mod course;
mod lexicon;

pub use build_script::build;
#[doc(inline)]
pub use lexgen_compiler::{Diagnostic, Error, Grammar, Limits, Rule};
pub use lexicon::{GroupLexicon, GroupToken, Lexicon, Mode, Token};
#[cfg(feature = "search")]
pub use lexicon::{OverlappingMatch, OverlappingSearch, OverlappingStream};

/// What the tests share with this crate. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use lexgen_compiler::diagnostic::{Excerpt, Place, SourceFile};
    pub use lexgen_compiler::emit::Generated;
}

/// Tests the code of the manual's page on automata, which needs the feature.
#[cfg(all(doctest, feature = "course"))]
#[doc = include_str!("../../docs/automata.md")]
struct Manual;
