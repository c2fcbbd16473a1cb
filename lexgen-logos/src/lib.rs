//! The interface of logos, on the tables and the engine of lexgen.
//!
//! ```
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip r"\s+")]
//! enum Token<'s> {
//!     #[token("let")]
//!     Let,
//!     #[regex("[a-z]+")]
//!     Name(&'s str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Int(u64),
//! }
//!
//! let tokens: Result<Vec<_>, ()> = Token::lexer("let x 42").collect();
//! assert_eq!(tokens, Ok(vec![Token::Let, Token::Name("x"), Token::Int(42)]));
//! ```
//!
//! `docs/from-logos.md` in the repository lists the differences.
//!
//! | feature | adds |
//! |---|---|
//! | `export_derive` (default) | `#[derive(Logos)]` |
//! | `std` (default) | `alloc`, and vector kernels chosen by CPU detection |
//! | `alloc` | the lanes, and the linear-time guarantee |
//! | `forbid_unsafe` | leaves out all `unsafe` code |
//! | `debug` | prints each rule's priority while compiling, and obeys `export_dir` |
//! | `state_machine_codegen` | nothing, since no input can overflow the stack anyway |

#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

mod callback;
mod lexer;
mod machine;
pub mod source;
mod spanned;

pub use callback::{Filter, FilterResult, Skip, skip};
pub use lexer::{Lexer, Logos, Span};
#[cfg(feature = "export_derive")]
pub use lexgen_logos_derive::Logos;
pub use source::Source;
pub use spanned::SpannedIter;

/// Everything else that generated code names. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use core::convert::Into;
    pub use core::option::Option::{None, Some};
    pub use core::primitive::{bool, str, u8, u8 as u8_};
    pub use core::result::Result::Ok;

    pub use lexgen_engine::{Aligned, Features, TablesV2};

    pub use crate::callback::{
        CallbackResult, Minor, Next, Returned, call, item, reject, returned, skipped, unit,
    };
    pub use crate::lexer::{advance, is_partial, refuse_bump, set_span, steps};
    pub use crate::machine::Machine;
    pub use crate::source::{bytes, is_text};
}
