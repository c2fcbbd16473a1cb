//! The symbols of a search for inputs: the sets of characters, or of bytes, that no grammar in question tells apart.

use std::collections::HashMap;

use lexgen_compiler::Grammar;
use lexgen_compiler::automata::alphabet::Alphabet;
use lexgen_compiler::automata::classes::ByteClasses;
use lexgen_compiler::automata::dfa::{Label, legibility};
use lexgen_format::Look;

use crate::run::{BYTE_ORDER_MARK, skips_mark};
use crate::walk::Walker;

/// Characters that read better than the first one of their range.
const FAMILIAR: [char; 4] = ['é', '€', '中', '🦀'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unit(pub u32);

pub struct Units {
    /// Some members of each unit, as bytes. Both lists have the most legible first.
    members: Vec<Vec<Vec<u8>>>,
    /// For each unit, the first one that all assertions treat alike.
    alike: Vec<Unit>,
}

impl Units {
    /// The grammars must all be for text, or all for bytes.
    pub fn new(lexers: &[(&Grammar, &Walker<'_>)]) -> Self {
        let is_bytes = lexers[0].0.is_bytes;
        let alphabets: Vec<_> = lexers.iter().map(|(grammar, _)| Alphabet::new(&grammar.patterns)).collect();
        let columns: Vec<_> = lexers.iter().map(|(_, walker)| ByteClasses::of_dfa(walker.dfa)).collect();
        let column =
            |side: usize, text: &[u8]| match str::from_utf8(text).ok().and_then(|it| it.chars().next()) {
                Some(unit) if lexers[side].1.dfa.alphabet.is_some() => {
                    columns[side].class(alphabets[side].symbol(unit))
                }
                Some(unit) if !unit.is_ascii() => 256 + alphabets[side].class(unit.into()).0 as usize,
                _ => columns[side].class(text[0]),
            };
        let assertions: Vec<_> = lexers.iter().map(|&(_, walker)| (walker, assertions_of(walker))).collect();
        let to_assertions = |text: &[u8]| -> Vec<bool> {
            // What an assertion says with these on its other side is all that it can say about a character.
            let others: [&[u8]; 5] = [b"", b"a", b" ", b"\r", b"\n"];
            let looks =
                assertions.iter().flat_map(|(walker, looks)| looks.iter().map(move |&look| (walker, look)));
            let answers = looks.flat_map(|(walker, look)| {
                others.map(|other| [walker.holds(look, text, other), walker.holds(look, other, text)])
            });
            answers.flatten().collect()
        };
        let mark_matters = lexers.iter().any(|(grammar, _)| skips_mark(grammar) != skips_mark(lexers[0].0));
        let (mut numbers, mut firsts) = (HashMap::new(), HashMap::new());
        let mut units = Self { members: Vec::new(), alike: Vec::new() };
        for text in candidates(is_bytes, &alphabets) {
            let columns: Vec<_> = (0..lexers.len()).map(|side| column(side, &text)).collect();
            // Under `bytes`, Unicode assertions are decided only between ASCII characters.
            let answers = (
                to_assertions(&text),
                is_bytes && text.is_ascii() && lexers.iter().any(|it| it.1.has_unicode_assertions()),
            );
            let (is_mark, new) = (text == BYTE_ORDER_MARK, Unit(units.members.len() as u32));
            let unit = *numbers.entry((columns, answers.clone(), is_mark && mark_matters)).or_insert(new);
            if unit == new {
                units.members.push(vec![text]);
                units.alike.push(*firsts.entry(answers).or_insert(new));
            } else if !is_mark && is_legible(&text) == is_legible(units.text(unit)) {
                units.members[unit.0 as usize].push(text);
            }
        }
        units
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = Unit> + Clone + use<> {
        (0..self.members.len() as u32).map(Unit)
    }

    pub fn members(&self, unit: Unit) -> &[Vec<u8>] {
        &self.members[unit.0 as usize]
    }

    /// The most legible member.
    pub fn text(&self, unit: Unit) -> &[u8] {
        &self.members(unit)[0]
    }

    /// The unit that stands for this one once it has been read, and only assertions can see it.
    pub fn as_before(&self, unit: Unit) -> Unit {
        self.alike[unit.0 as usize]
    }
}

fn assertions_of(walker: &Walker<'_>) -> Vec<Look> {
    let is_asked = |&look: &Look| walker.dfa.nodes.iter().any(|node| node.label == Label::Look(look));
    Look::ALL.into_iter().filter(is_asked).collect()
}

/// Every byte, or a character of each range that the alphabets do not divide. The most legible come first, and a
/// byte-order mark comes last, so that it stands for a unit only if nothing else can.
fn candidates(is_bytes: bool, alphabets: &[Alphabet]) -> Vec<Vec<u8>> {
    let mut texts: Vec<Vec<u8>> =
        (0..=if is_bytes { u8::MAX } else { 0x7F }).map(|byte| vec![byte]).collect();
    if !is_bytes {
        let firsts = alphabets.iter().flat_map(|it| &it.stretches).filter_map(|it| char::from_u32(it.first));
        let mut wide: Vec<_> =
            firsts.chain(['\u{FEFF}', '\u{FF00}']).filter(|it| !FAMILIAR.contains(it)).collect();
        wide.sort_unstable();
        wide.dedup();
        texts.extend(FAMILIAR.iter().chain(&wide).map(|unit| unit.to_string().into_bytes()));
    }
    texts.sort_by_cached_key(|text| (text == BYTE_ORDER_MARK, !is_legible(text), legibility(text[0])));
    texts
}

fn is_legible(text: &[u8]) -> bool {
    let is_plain = |unit: char| {
        unit.is_alphanumeric() || FAMILIAR.contains(&unit) || matches!(unit, ' '..='~' | '\n' | '\t')
    };
    str::from_utf8(text).is_ok_and(|text| text.chars().all(is_plain))
}
