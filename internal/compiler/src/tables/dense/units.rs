//! Sorts the bytes or characters into units. The members of a unit are alike to the DFA and to its assertions.

use lexgen_format::{Column, is_continuation};

use crate::automata::Dfa;
use crate::automata::alphabet::{Alphabet, FIRST_WIDE, contains, word_class};
use crate::automata::classes::ByteClasses;
use crate::automata::dfa::Label;
use crate::automata::static_forks::Side;
use crate::tables::characters::stored;

/// One more column is kept for what does not fit.
const MAX_UNITS: usize = 255 - Column::FIXED;

#[derive(Clone, PartialEq)]
pub(in crate::tables) struct Unit {
    /// The symbols that the DFA reads for it. Empty for the unit of all that did not fit.
    pub spelling: Vec<u8>,
    pub side: Side,
    /// Whether it is a character beyond ASCII, or a space. Runs treat those apart.
    pub sort: Sort,
    /// Whether it lies beyond ASCII and folds to a letter of an extracted keyword.
    pub is_folded: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::tables) enum Sort {
    Space,
    Wide,
    Other,
}

/// Where to find the unit of a byte.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::tables) enum Lead {
    Unit(usize),
    /// It is not the first of its character.
    Tail,
    /// By the class of its character.
    Wide,
}

pub(in crate::tables) struct Units {
    pub list: Vec<Unit>,
    pub of_byte: [Lead; 256],
    /// For each stored class of characters.
    pub of_class: Vec<usize>,
    /// The spellings of all that did not fit.
    pub rare: Vec<Vec<u8>>,
}

impl Units {
    pub fn new(dfa: &Dfa, alphabet: Option<&Alphabet>, folded: &[u8]) -> Self {
        let looks = || {
            dfa.nodes.iter().filter_map(|node| if let Label::Look(it) = node.label { Some(it) } else { None })
        };
        let (has_looks, words) =
            (looks().next().is_some(), looks().any(|it| it.is_unicode()).then(word_class));
        let (classes, mut list) = (ByteClasses::of_dfa(dfa), Vec::<Unit>::new());
        let mut rare = Vec::new();
        let mut add = |symbols: &[u8], side| {
            let is_folded = matches!(symbols, [symbol] if folded.contains(symbol));
            let sort = match symbols {
                b" " => Sort::Space,
                [FIRST_WIDE..=u8::MAX, ..] if alphabet.is_some() => Sort::Wide,
                _ => Sort::Other,
            };
            let spelling = symbols.iter().map(|&symbol| classes.samples[classes.class(symbol)]).collect();
            let mut unit =
                Unit { spelling, side: if has_looks { side } else { Side::Other }, sort, is_folded };
            if list.len() >= MAX_UNITS && !list.contains(&unit) {
                rare.extend(Some(unit.spelling).filter(|it| !it.is_empty()));
                unit = Unit { spelling: Vec::new(), side: Side::Other, sort: Sort::Wide, is_folded: false };
            }
            list.iter().rposition(|known| *known == unit).unwrap_or_else(|| {
                list.push(unit);
                list.len() - 1
            })
        };
        let mut of_byte = [Lead::Tail; 256];
        for byte in 0..=if alphabet.is_some() { FIRST_WIDE - 1 } else { u8::MAX } {
            of_byte[usize::from(byte)] = Lead::Unit(add(&[byte], Side::of_byte(byte)));
        }
        let Some(alphabet) = alphabet else { return Self { list, of_byte, of_class: Vec::new(), rare } };
        let unit_of = |(class, &sample): (usize, &char)| {
            let is_word = words.as_ref().is_some_and(|words| contains(words, sample));
            let side = if is_word { Side::WideWord } else { Side::Other };
            match dfa.alphabet {
                Some(_) => add(&[alphabet.symbol(sample)], side),
                // The last stored class stands for many.
                None if class == usize::from(u8::MAX) => add(&[], side),
                None => add(sample.encode_utf8(&mut [0; 4]).as_bytes(), side),
            }
        };
        let of_class: Vec<_> = alphabet.samples.iter().take(256).enumerate().map(unit_of).collect();
        for byte in (FIRST_WIDE..=u8::MAX).filter(|&byte| !is_continuation(byte)) {
            let (first, end) = code_points(byte);
            let from = alphabet.stretches.partition_point(|it| it.first <= first) - 1;
            let stretches = alphabet.stretches[from..].iter().take_while(|it| it.first < end);
            let mut units = stretches.map(|it| of_class[usize::from(stored(it.class))]);
            let sole = units.next().filter(|&unit| units.all(|other| other == unit));
            of_byte[usize::from(byte)] = sole.map_or(Lead::Wide, Lead::Unit);
        }
        let unstored = alphabet.samples.iter().skip(usize::from(u8::MAX));
        rare.extend(unstored.map(|sample| sample.to_string().into_bytes()));
        Self { list, of_byte, of_class, rare }
    }

    /// The sort of the unit that a byte is, or starts.
    pub fn sort_of(&self, byte: u8) -> Sort {
        self.of_ascii(byte).map_or(Sort::Wide, |unit| self.list[unit].sort)
    }

    pub fn of_ascii(&self, byte: u8) -> Option<usize> {
        if let Lead::Unit(unit) = self.of_byte[usize::from(byte)] { Some(unit) } else { None }
    }
}

/// The code points whose UTF-8 starts with a byte. One that no text has gets those of a neighbour.
fn code_points(lead: u8) -> (u32, u32) {
    let (bits, shift, least) = match lead {
        ..0xE0 => (lead.max(0xC2) & 0x1F, 6, 0x80),
        0xE0..0xF0 => (lead & 0x0F, 12, 0x800),
        0xF0.. => (lead.min(0xF4) & 0x07, 18, 0x1_0000),
    };
    ((u32::from(bits) << shift).max(least), (u32::from(bits) + 1) << shift)
}
