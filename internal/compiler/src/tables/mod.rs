//! Turns a minimal DFA into the stored tables, whose layout the crate `lexgen-format` defines.
//!
//! `packed` writes the whole DFA for the textbook scanner. `steps` and `lanes` write the two dense tables, from the
//! smaller DFA that is left when `keywords` are taken out. Those tables may be unsure of a match, but never wrong.

mod characters;
mod dense;
mod keyword_hash;
pub mod keywords;
mod lanes;
mod marks;
mod packed;
mod search;
mod shortfalls;
mod steps;

use lexgen_format::{Code, Command, Effect, Header, ModeId, ModeRecord, Row, Sections, StateId, Uses};

use self::dense::{Mover, Units};
use self::keywords::Extracted;
pub use self::marks::{Actions, Marks, code_of};
pub use self::shortfalls::Shortfalls;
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
    /// The names of the modes, and then the messages of the `error` rules.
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
        let mut sections = Sections::<Vec<u8>>::default();
        let target_width = packed::write(dfa, &ByteClasses::of_dfa(dfa), &mut sections);
        sections.prefilters = search::section(grammar);
        sections.rules = marks.records.iter().flat_map(|record| record.encode()).collect();
        if let Some(alphabet) = alphabet {
            characters::write(alphabet, &mut sections);
        }
        if dfa.nodes.iter().any(|node| matches!(node.label, Label::Look(look) if look.is_unicode())) {
            sections.words = word_ranges();
        }

        let name = keywords.map_or(Code::NONE, |it| it.name);
        let keyword_seed = keywords.map_or(0, |it| keyword_hash::write(&it.keywords, &mut sections));
        let dense_dfa = keywords.map_or(dfa, |it| &it.dfa);
        let units = Units::new(dense_dfa, alphabet, keywords.map_or(&[], |it| &it.folded));
        let mover = Mover { dfa: dense_dfa, units: &units, keywords };
        let gaps = steps::write(&mover, name, &mut sections);
        // A search goes from candidate to candidate, which the lanes cannot do.
        let has_lanes = sections.prefilters.is_empty() && !dfa.starts.is_empty();
        let keeps_keywords = has_lanes && keywords.is_some() && lanes::has_room_for(dfa);
        let whole_units = keeps_keywords.then(|| Units::new(dfa, alphabet, &[]));
        let lane_mover = whole_units.as_ref().map(|units| Mover { dfa, units, keywords: None });
        let lane_mover = lane_mover.as_ref().unwrap_or(&mover);
        let lanes = if has_lanes {
            lanes::write(lane_mover, marks, &mut sections)
        } else {
            lanes::Written::default()
        };
        let on_tape = if has_lanes && lane_mover.keywords.is_some() { Uses::KEYWORDS_ON_TAPE.0 } else { 0 };

        let mode = |id: ModeId| ModeRecord {
            start: dfa.starts.get(usize::from(id.0)).map_or(StateId::DEAD, |&start| packed::id(start)),
            row: lanes.starts.get(usize::from(id.0)).copied().unwrap_or(Row::VOID),
            end: match grammar.end_rule(id).map(|tag| marks.of_rule[tag.0 as usize]) {
                Some(Code::SKIP) => marks.last_code(),
                end => end.unwrap_or(Code::NONE),
            },
        };
        sections.modes = grammar.mode_ids().flat_map(|id| mode(id).encode()).collect();
        let header = Header {
            kinds: grammar.variants.len() as u16,
            max_depth: grammar.limits.max_depth,
            target_width,
            stride: lanes::stride(marks),
            name,
            keyword_seed,
            reads_characters: dfa.alphabet.is_some(),
            keeps_bom: grammar.keeps_bom,
            is_search: grammar.is_search,
            has_end_per_mode: grammar.has_end_per_mode,
            uses: Uses(uses(grammar, marks, dfa, keywords, &sections).0 | on_tape),
        };
        let mode_names =
            grammar.modes.iter().map(|mode| &mode.name).chain(&marks.messages).cloned().collect();
        Self {
            header,
            sections,
            mode_names,
            shortfalls: Shortfalls::new([dense_dfa, lane_mover.dfa], marks, gaps, lanes),
        }
    }

    /// The modes and rules alone. They match nothing, unless a lazy DFA supplies the states.
    pub fn without_states(grammar: &Grammar, marks: &Marks) -> Self {
        Self::new(grammar, marks, &Dfa::default(), None, None)
    }
}

/// Which parts of the engine the tables need.
fn uses(
    grammar: &Grammar,
    marks: &Marks,
    dfa: &Dfa,
    keywords: Option<&Extracted>,
    sections: &Sections<Vec<u8>>,
) -> Uses {
    let parts = [
        (Uses::STEPS, true),
        (Uses::MODES, grammar.modes.len() > 1),
        (Uses::COMMANDS, marks.records.iter().any(|record| record.command != Command::Stay)),
        (Uses::ACTIONS, marks.records.iter().any(|record| matches!(record.effect, Effect::Act(_)))),
        (Uses::ERRORS, !marks.messages.is_empty()),
        (Uses::FORKS, dfa.nodes.iter().any(|node| node.label.is_fork())),
        (Uses::KEYWORDS, keywords.is_some()),
        (
            Uses::KEYWORDS_IN_ANY_CASE,
            keywords.is_some_and(|it| it.keywords.iter().any(|slot| slot.ignores_case)),
        ),
        (Uses::PREFILTER, !sections.prefilters.is_empty()),
        (Uses::LANES, !sections.lane_entries.is_empty()),
    ];
    Uses(parts.into_iter().filter(|&(_, is_used)| is_used).fold(0, |all, (part, _)| all | part.0))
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
