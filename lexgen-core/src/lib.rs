//! A lexer generator as a library.
//!
//! - [`build`] generates a lexer from a build script.
//! - [`Lexicon`] builds one at run time, from a [`Grammar`].
//! - [`automata`] has the constructions underneath: NFA, DFA, minimization and the lazy DFA.
//!
//! For the `lexer!` macro, see the crate `lexgen-macro`.

#![forbid(unsafe_code)]

pub mod automata;
mod build_script;
mod diagnostic;
mod emit;
mod grammar;
mod groups;
#[cfg(feature = "inspect")]
mod inspect;
mod lexicon;
mod limits;
mod lints;
#[cfg(feature = "logos")]
mod logos;
mod pattern;
mod pipeline;
mod syntax;
mod tables;

pub use build_script::build;
pub use diagnostic::{Diagnostic, Error};
pub use grammar::{Grammar, Rule};
pub use lexicon::{GroupLexicon, GroupToken, Lexicon, Mode, Token};
pub use limits::Limits;

/// What the macro and the command line share with this crate. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::diagnostic::{Excerpt, Place, SourceFile};
    pub use crate::emit::Generated;
    #[cfg(feature = "inspect")]
    pub use crate::inspect::*;
    #[cfg(feature = "logos")]
    pub use crate::logos::derive_logos;
}
