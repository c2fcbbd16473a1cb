//! Chooses the bytes or characters to try: one for each way in which the tables can treat them.

use std::collections::{HashMap, HashSet};

use lexgen_runtime::internal::{Look, Packed, Tables, TablesV2, Uses};

/// The number of a unit that stands for all those that look the same to an assertion after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Behind(usize);

/// A byte, or in a grammar for text a character. The empty one is an end of the input.
#[derive(Clone)]
pub struct Unit {
    pub bytes: Vec<u8>,
    /// What the DFA reads for it.
    pub symbols: Vec<u8>,
    /// What lies behind the position after it.
    pub behind: Behind,
    /// The same for all units that the DFA and the rows of both tables treat alike.
    pub kind: usize,
}

pub struct Units {
    /// One of each kind, with the empty one first.
    pub distinct: Vec<Unit>,
    /// One of each kind for each first byte, without the empty one.
    pub by_first_byte: Vec<Unit>,
    /// All that can lie behind a position.
    pub behinds: Vec<Behind>,
}

impl Units {
    pub fn new(tables: &TablesV2, is_text: bool, spec: &str) -> Self {
        let (dfa, has_forks) = (Tables::V2(tables).packed(), tables.parts().0.uses.has(Uses::FORKS));
        let mut units = Self { distinct: Vec::new(), by_first_byte: Vec::new(), behinds: Vec::new() };
        let (mut kinds, mut sides, mut firsts) = (HashMap::new(), HashMap::new(), HashSet::new());
        for bytes in [Vec::new()].into_iter().chain(samples(is_text, spec)) {
            let (symbols, next) = (symbols(&dfa, &bytes), units.distinct.len());
            let side = has_forks.then(|| side(tables, &bytes));
            let classes = Vec::from_iter(symbols.iter().map(|&symbol| dfa.classes[usize::from(symbol)]));
            let kind = *kinds.entry((columns(tables, &bytes), classes, side)).or_insert(next);
            let unit = Unit { bytes, symbols, behind: *sides.entry(side).or_insert(Behind(next)), kind };
            if unit.bytes.first().is_some_and(|&first| firsts.insert((first, kind))) {
                units.by_first_byte.push(unit.clone());
            }
            if kind == next {
                units.behinds.extend((unit.behind == Behind(next)).then_some(unit.behind));
                units.distinct.push(unit);
            }
        }
        units
    }

    /// A text that ends in a way that `behind` stands for.
    pub fn before(&self, behind: Behind) -> &[u8] {
        &self.distinct[behind.0].bytes
    }

    /// Names a position for a message.
    pub fn describe(&self, behind: Behind, text: &[u8], unit: &Unit) -> String {
        let [before, text, next] = [self.before(behind), text, &unit.bytes].map(<[u8]>::escape_ascii);
        format!("in the token \"{text}\", between \"{before}\" and \"{next}\"")
    }
}

fn samples(is_text: bool, spec: &str) -> Vec<Vec<u8>> {
    if !is_text {
        return (0..=u8::MAX).map(|byte| vec![byte]).collect();
    }
    let spread = (0x80..0x800).step_by(7).chain((0x800..0x2_0000).step_by(509)).filter_map(char::from_u32);
    let rare = "é×€ſ\u{212A}中🦀\u{40000}\u{80000}\u{E0100}\u{10FFFF}".chars();
    let characters =
        ('\0'..='\x7F').chain(spec.chars().filter(|it| !it.is_ascii())).chain(rare).chain(spread);
    characters.map(|character| character.to_string().into_bytes()).collect()
}

fn symbols(dfa: &Packed<'_>, mut unit: &[u8]) -> Vec<u8> {
    let mut symbols = Vec::new();
    while !unit.is_empty() {
        let (symbol, len) = dfa.symbol(unit);
        symbols.push(symbol);
        unit = &unit[len..];
    }
    symbols
}

/// For each dense table, the column of the unit's first byte, and that of its character.
fn columns(tables: &TablesV2, unit: &[u8]) -> [(Option<u8>, Option<u8>); 2] {
    [tables.step_table().columns, tables.lane_table().columns].map(|columns| {
        (
            unit.first().map(|&byte| columns.byte(byte).0),
            (unit.len() > 1).then(|| columns.character(unit).0.0),
        )
    })
}

/// What assertions can tell of a unit.
fn side(tables: &TablesV2, unit: &[u8]) -> ([bool; 5], bool) {
    let looks = [Look::Start, Look::StartLf, Look::StartCrlf, Look::WordAscii, Look::Word];
    (looks.map(|look| look.holds(unit, b"", Tables::V2(tables).words())), unit.is_ascii())
}
