//! Lexers that must compile without a warning. `cargo clippy` is half of this test.
//!
//! The crate is of edition 2018. These blocks compile the same code in later ones.
//!
//! ```edition2021
//! #![deny(warnings)]
//! pub mod lexers { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/lexers.rs")); }
//! fn main() { assert_eq!(lexers::built::count_private("a"), 1); }
//! ```
//!
//! ```edition2024
//! #![deny(warnings)]
//! pub mod lexers { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/lexers.rs")); }
//! fn main() { assert_eq!(lexers::expanded::count_private("a"), 1); }
//! ```

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, rust_2018_idioms, unused_qualifications, unused_lifetimes)]
#![deny(single_use_lifetimes, clippy::pedantic)]

pub mod from_macro_rules;
/// Every file of `grammars`, through `build.rs` and through the macro.
pub mod lexers;
