//! Finds one match.
//!
//! The `textbook` scanner defines the tokens, and keeps the time linear. The `fast` scanner finds nearly all of
//! them, and says when it is unsure. It keeps no state, and never reads far past a match that it reports.

mod automaton;
mod counter;
#[cfg_attr(not(feature = "alloc"), path = "no_failures.rs")]
mod failures;
pub(crate) mod fast;
pub(crate) mod run;
mod textbook;
pub(crate) mod unoptimized;

pub use automaton::Automaton;
pub(crate) use automaton::{StateKey, TableDfa};
pub(crate) use counter::count_walk;
pub use counter::walked_bytes;
#[cfg(feature = "alloc")]
pub use textbook::Scanner;
pub use textbook::{Effort, Textbook};

/// The fast scanner may read this many bytes past a match. Scans that waste more go to the textbook scanner,
/// which records them so that they are not repeated.
const MAX_WASTE: usize = 128;
