//! The ways to find the named groups of a rule in its match.

use std::ops::Range;
#[cfg(feature = "search")]
use std::sync::Arc;

use lexgen_compiler::groups::{Extractor, TaggerData};
use lexgen_runtime::internal::UNSET;
use lexgen_runtime::v2::Parts;
use lexgen_runtime::{Lex, Lexer};

use crate::{Error, Grammar};

pub(super) enum Extraction {
    /// By counting and with a tagged DFA, as in generated code.
    Compiled(Extractor),
    /// By running the NFA. `words` is the table of word characters.
    #[cfg(feature = "search")]
    Simulated { finder: lexgen_search::GroupFinder, words: Arc<[u8]> },
}

impl Extraction {
    /// One for each rule. `is_lazy` says that the DFA of the rules is not built ahead.
    #[cfg_attr(not(feature = "search"), allow(unused_variables))]
    pub fn of_rules(grammar: &Grammar, is_lazy: bool) -> Result<Vec<Self>, Error> {
        let compiled =
            |grammar: &Grammar| Ok(Extractor::of_rules(grammar)?.into_iter().map(Self::Compiled).collect());
        #[cfg(feature = "search")]
        if super::search::is_free_to_choose(grammar, is_lazy) {
            let cheap = (!is_lazy).then(|| compiled(&super::search::on_a_budget(grammar)));
            return cheap.filter(Result::is_ok).unwrap_or_else(|| Ok(Self::simulated(grammar)));
        }
        compiled(grammar)
    }

    #[cfg(feature = "search")]
    fn simulated(grammar: &Grammar) -> Vec<Self> {
        let patterns = Arc::new(grammar.patterns.clone());
        let words = Arc::<[u8]>::from(lexgen_compiler::tables::word_ranges());
        let finders =
            grammar.rules.iter().map(|rule| lexgen_search::GroupFinder::new(rule.choices(), &patterns));
        finders.map(|finder| Self::Simulated { finder, words: Arc::clone(&words) }).collect()
    }

    /// In an action, the place of each group in the match, in the order of their names.
    pub fn ranges<'s, T: Lex<'s>>(&self, lexer: &Lexer<'s, T>) -> Vec<Option<Range<usize>>> {
        match self {
            Self::Compiled(Extractor { edges, tagger }) => {
                let registers = vec![UNSET; tagger.as_ref().map_or(0, |tagger| tagger.registers)];
                let parts =
                    Parts::with_registers(lexer, tagger.as_ref().map(TaggerData::view).as_ref(), registers);
                edges.iter().map(|&[start, end]| parts.range(start, end)).collect()
            }
            #[cfg(feature = "search")]
            Self::Simulated { finder, words } => finder.find(lexer.matched().as_ref(), &|look, at| {
                lexgen_runtime::internal::holds_in_match(lexer, look, at, words)
            }),
        }
    }
}
