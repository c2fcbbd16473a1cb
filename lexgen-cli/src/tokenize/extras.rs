//! What `--skipped` and `--modes` add to the output.
//!
//! Both run a lexer in which skipped text is a token. So each item starts where the one before it ended, in the
//! mode that it left.

use std::collections::HashMap;

use lexgen_core::{Grammar, Lexicon, Mode};
use lexgen_inspect::SKIP_NAME;
use lexgen_runtime::{ErrorKind, Kind, LexError, Source};

use crate::args::Tokenize;

pub struct Extras {
    pub shows_skipped: bool,
    /// The name of each mode. It is empty without `--modes`.
    mode_names: HashMap<Mode, String>,
    skip: Option<Kind>,
    is_search: bool,
}

impl Extras {
    /// The grammar to build the lexer from.
    pub fn grammar(grammar: &Grammar, args: &Tokenize) -> Grammar {
        let grammar = grammar.clone();
        if args.skipped || args.modes { lexgen_inspect::with_skips_as_tokens(grammar) } else { grammar }
    }

    /// `grammar` is the original, and `lexicon` is built from [`Self::grammar`].
    pub fn new<S: Source + ?Sized>(grammar: &Grammar, lexicon: &Lexicon<S>, args: &Tokenize) -> Option<Self> {
        let modes = grammar.modes.iter().filter(|_| args.modes);
        (args.skipped || args.modes).then(|| Self {
            shows_skipped: args.skipped,
            mode_names: modes.filter_map(|it| Some((lexicon.mode(&it.name)?, it.name.clone()))).collect(),
            skip: lexicon.kind(SKIP_NAME),
            is_search: grammar.is_search,
        })
    }

    /// The name of a mode, or nothing if modes are not shown.
    pub fn mode_name(&self, mode: Mode) -> &str {
        self.mode_names.get(&mode).map_or("", String::as_str)
    }

    /// Whether the original grammar would have skipped the item.
    pub fn is_skipped(&self, item: Result<Kind, &LexError>) -> bool {
        match item {
            Ok(kind) => Some(kind) == self.skip,
            Err(error) => self.is_search && error.kind() == ErrorKind::NoMatch,
        }
    }
}
