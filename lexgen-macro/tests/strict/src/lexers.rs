use core::num::ParseIntError;

use lexgen_runtime::{Lex, LexError, Lexer};

/// The input.
pub type Text = str;

/// How many brackets were opened.
#[derive(Default)]
pub struct Depth(pub usize);

/// The last word.
pub struct Last<'s>(pub &'s str);

/// An error type without a default.
#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// From the lexer.
    Lex,
    /// From an action.
    Number,
}

impl From<LexError> for Fault {
    fn from(_: LexError) -> Self {
        Self::Lex
    }
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

fn deeper<'s, T: Lex<'s, State = Depth>>(lex: &mut Lexer<'s, T>) {
    lex.state.0 += 1;
}

mod reexport {
    pub use lexgen_runtime as runtime;
}

macro_rules! lexers {
    ($module:ident, $file:literal) => {
        /// All lexers in one module, in which the prelude's names mean something else.
        pub mod $module {
            include!(concat!(env!("OUT_DIR"), $file));

            lexers!(Result Option Some None Ok Err Default From Into FnOnce Lexer Lex Tables Grammar);

            /// How many tokens the private lexer finds.
            #[must_use]
            pub fn count_private(text: &str) -> usize {
                Private::lexer(text).flatten().count()
            }
        }
    };
    ($($name:ident)+) => {$(
        /// Hides another item of this name.
        pub struct $name;
    )+};
}

lexers!(built, "/all_built.rs");
lexers!(expanded, "/all_expanded.rs");
