//! **This is not logos.** It is lexgen's stand-in for logos 0.13: the same interface, on lexgen's tables and engine.
//! `docs/from-logos.md` in lexgen's repository lists the differences. Report faults there, and not to logos.
//!
//! ```
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip " +")]
//! enum Token {
//!     #[regex("[a-z]+")]
//!     Word,
//! }
//!
//! let items: Vec<_> = Token::lexer("one ?").collect();
//! assert_eq!(items, [Ok(Token::Word), Err(())]);
//! ```

#![no_std]

#[cfg(feature = "export_derive")]
pub use derive::Logos0_13 as Logos;
pub use shared::v0_13::*;
