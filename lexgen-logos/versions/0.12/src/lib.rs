//! **This is not logos.** It is lexgen's stand-in for logos 0.12: the same interface, on lexgen's tables and engine.
//! `docs/from-logos.md` in lexgen's repository lists the differences. Report faults there, and not to logos.
//!
//! ```
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! enum Token {
//!     #[regex("[a-z]+")]
//!     Word,
//!     #[error]
//!     #[regex(" +", logos::skip)]
//!     Error,
//! }
//!
//! let tokens: Vec<_> = Token::lexer("one ?").collect();
//! assert_eq!(tokens, [Token::Word, Token::Error]);
//! ```

#![no_std]

#[cfg(feature = "export_derive")]
pub use derive::Logos0_12 as Logos;
pub use shared::v0_12::*;
