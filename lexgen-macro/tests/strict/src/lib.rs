//! Lexers that must compile without a warning. `cargo clippy` is half of this test.
//!
//! The crate is of edition 2018. These blocks compile the same code in the others.
//!
//! ```edition2015
//! #![deny(warnings)]
//! include!(concat!(env!("OUT_DIR"), "/empty.rs"));
//! fn main() { assert_eq!(Empty::lexer("ab").count(), 2); }
//! ```
//!
//! ```edition2015
//! #![deny(warnings)]
//! extern crate lexgen_macro;
//! extern crate lexgen_runtime;
//! pub mod lexers { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/hostile.rs")); }
//! fn main() { assert_eq!(lexers::bare::built::Tags::lexer("a<b>").count(), 4); }
//! ```
//!
//! ```edition2024
//! #![deny(warnings)]
//! pub mod lexers { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/hostile.rs")); }
//! fn main() { assert_eq!(lexers::shadowed::expanded::Tags::lexer("a<b>").count(), 4); }
//! ```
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
#![deny(warnings, missing_docs, rust_2018_idioms, clippy::pedantic)]
#![forbid(dead_code, single_use_lifetimes, unused_lifetimes, unused_qualifications)]
#![forbid(clippy::inline_always, clippy::too_many_lines, clippy::elidable_lifetime_names)]
#![forbid(clippy::match_single_binding)]

pub mod from_macro_rules;
/// One grammar in scopes that are empty, misleading, or full of the runtime's names.
pub mod hostile;
/// Every file of `grammars`, through `build.rs` and through the macro.
pub mod lexers;
