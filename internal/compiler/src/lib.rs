//! The compiler inside lexgen. It turns a grammar into automata, tables and Rust code.
//!
//! Depend on `lexgen-macro` or `lexgen-core`, not on this crate. Only the names that `lexgen-core`
//! exports again are stable. Their other members are `#[doc(hidden)]`, because its manual shows these types.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "most items are public only for lexgen's other crates")]

pub mod automata;
pub mod diagnostic;
pub mod emit;
pub mod grammar;
pub mod groups;
pub mod limits;
mod lints;
pub mod pattern;
pub mod pipeline;
pub mod syntax;
pub mod tables;
pub mod tokens;

pub use diagnostic::{Diagnostic, Error};
pub use grammar::{Grammar, Rule};
pub use limits::Limits;
