//! Packs a minimal DFA into the runtime's table format.

mod characters;
mod fused;
mod keyword_hash;
pub mod keywords;
mod marks;
mod packed;
mod search;
mod singles;

use lexgen_runtime::internal::{Code, Header, ModeId, ModeRecord, Row, Sections, StateId, TablesV2};

pub use self::fused::{Shortfalls, estimated_bytes};
use self::keywords::Extracted;
pub use self::marks::{Actions, Marks, code_of};
use crate::automata::Dfa;
use crate::automata::alphabet::{Alphabet, word_class};
use crate::automata::classes::ByteClasses;
use crate::automata::dfa::Label;
use crate::grammar::Grammar;

/// The tables of a grammar, as they are stored.
#[derive(Debug)]
pub struct TableData {
    pub header: Header,
    pub sections: Sections<Vec<u8>>,
    pub mode_names: Vec<String>,
    /// What cannot run on the fast paths.
    pub shortfalls: Shortfalls,
}

impl TableData {
    /// `alphabet` is that of a grammar for text, whether or not the DFA reads it.
    pub fn new(
        grammar: &Grammar,
        marks: &Marks,
        dfa: &Dfa,
        alphabet: Option<&Alphabet>,
        keywords: Option<&Extracted>,
    ) -> Self {
        let (mut sections, classes) = (Sections::<Vec<u8>>::default(), ByteClasses::of_dfa(dfa));
        let target_width = packed::write(dfa, &classes, &mut sections);
        let fused =
            fused::write(keywords.map_or(dfa, |it| &it.dfa), marks, alphabet, keywords, &mut sections);
        if let Some(alphabet) = alphabet {
            characters::write(alphabet, &mut sections);
        }
        let keyword_seed = keywords.map_or(0, |it| keyword_hash::write(&it.keywords, &mut sections));
        let mode = |id: ModeId| ModeRecord {
            start: dfa.starts.get(usize::from(id.0)).map_or(StateId::DEAD, |&start| packed::id(start)),
            row: fused.starts.get(usize::from(id.0)).copied().unwrap_or(Row::VOID),
            end: match grammar.end_rule(id).map(|tag| marks.of_rule[tag.0 as usize]) {
                Some(Code::SKIP) => marks.last_code(),
                end => end.unwrap_or(Code::NONE),
            },
        };
        sections.modes = grammar.mode_ids().flat_map(|id| mode(id).encode()).collect();
        sections.rules = marks.records.iter().flat_map(|record| record.encode()).collect();
        if dfa.nodes.iter().any(|node| matches!(node.label, Label::Look(look) if look.is_unicode())) {
            sections.words = word_ranges();
        }
        sections.singles = singles::section(dfa);
        sections.prefilters = search::section(grammar);
        let header = Header {
            kinds: grammar.variants.len() as u16,
            codes: Code(marks.last_code().0 + 1),
            max_depth: grammar.limits.max_depth,
            target_width,
            stride: fused.stride,
            name: keywords.map_or(Code::NONE, |it| it.name),
            keyword_seed,
            first_hashed_mode: keywords.map_or(ModeId::MAIN, Extracted::first_mode),
            reads_characters: dfa.alphabet.is_some(),
            keeps_bom: grammar.keeps_bom,
            is_search: grammar.is_search,
        };
        let mode_names = grammar.modes.iter().map(|mode| mode.name.clone()).collect();
        Self { header, sections, mode_names, shortfalls: fused.shortfalls }
    }

    /// The modes and rules alone. They match nothing, unless a lazy DFA supplies the states.
    pub fn without_states(grammar: &Grammar, marks: &Marks) -> Self {
        Self::new(grammar, marks, &Dfa::default(), None, None)
    }

    /// The form that the runtime reads.
    pub fn into_tables(self) -> TablesV2 {
        TablesV2::owned(self.header, self.sections, lasting(self.mode_names))
    }
}

/// Errors name modes and borrow nothing, so the names must stay for good. Each list is kept once.
fn lasting(names: Vec<String>) -> &'static [&'static str] {
    use std::collections::BTreeSet;
    use std::sync::{Mutex, PoisonError};
    static KEPT: Mutex<BTreeSet<&[&str]>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let known = kept.iter().copied().find(|known| known.iter().eq(&names));
    known.unwrap_or_else(|| {
        let list = &*Vec::from_iter(names.into_iter().map(|name| &*name.leak())).leak();
        kept.insert(list);
        list
    })
}

/// The section `words`.
pub fn word_ranges() -> Vec<u8> {
    let class = word_class();
    class
        .iter()
        .flat_map(|range| [range.start(), range.end()])
        .flat_map(|it| u32::from(it).to_le_bytes())
        .collect()
}
