//! Classes of characters that no pattern tells apart, so that an automaton reads a character in one step.
//!
//! Over UTF-8 bytes, `\p{L}` takes hundreds of states. Over an alphabet it takes one edge.

use std::cmp::Reverse;
use std::collections::HashSet;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::pattern::{Body, Patterns};

/// An ASCII character is its own symbol. The symbols from this one on are the classes of all others.
pub const FIRST_WIDE: u8 = 0x80;

const END_OF_UNICODE: u32 = char::MAX as u32 + 1;

/// The number of a class of characters beyond ASCII. Larger classes come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WideClass(pub u32);

/// The code points from `first` up to the start of the next stretch, which all have one class.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub first: u32,
    pub class: WideClass,
}

#[derive(Debug)]
pub struct Alphabet {
    /// The classes of all code points beyond ASCII, in order.
    pub stretches: Vec<Stretch>,
    /// The first character of each class.
    pub samples: Vec<char>,
}

/// Half-open ranges of code points beyond ASCII.
type Set = Vec<(u32, u32)>;

impl Alphabet {
    /// The fewest classes for these patterns, and for their assertions about words.
    pub fn new(patterns: &Patterns) -> Self {
        let sets = wide_sets(patterns);
        let bounds = sets.iter().flatten().flat_map(|&(start, end)| [start, end]);
        let mut cuts: Vec<_> = bounds.chain([FIRST_WIDE.into(), END_OF_UNICODE]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        // Partition refinement: each set moves its members out of their groups into new ones.
        let (mut groups, mut moved_to) = (vec![0; cuts.len() - 1], vec![0]);
        for set in &sets {
            let first_new = moved_to.len();
            for &(start, end) in set {
                let mut piece = cuts.partition_point(|&cut| cut < start);
                while cuts[piece] < end {
                    if moved_to[groups[piece]] < first_new {
                        moved_to[groups[piece]] = moved_to.len();
                        moved_to.push(0);
                    }
                    groups[piece] = moved_to[groups[piece]];
                    piece += 1;
                }
            }
        }
        Self::from_groups(&cuts, &groups, moved_to.len())
    }

    /// `groups` has a number below `count` for each piece between two cuts.
    fn from_groups(cuts: &[u32], groups: &[usize], count: usize) -> Self {
        // A piece of nothing but surrogates has no character, and joins the one before it.
        let pieces = cuts.windows(2).zip(groups).filter_map(|(bounds, &group)| {
            Some(((bounds[0]..bounds[1]).find_map(char::from_u32)?, bounds[1] - bounds[0], group))
        });
        let (mut sizes, mut firsts) = (vec![0; count], Vec::new());
        for (first, len, group) in pieces.clone() {
            firsts.extend((sizes[group] == 0).then_some((first, group)));
            sizes[group] += len;
        }
        firsts.sort_by_key(|&(_, group)| Reverse(sizes[group]));
        let mut classes = vec![WideClass(0); count];
        (0..).zip(&firsts).for_each(|(number, &(_, group))| classes[group] = WideClass(number));
        let mut stretches: Vec<_> =
            pieces.map(|(first, _, group)| Stretch { first: first.into(), class: classes[group] }).collect();
        stretches.dedup_by_key(|stretch| stretch.class);
        Self { stretches, samples: firsts.into_iter().map(|(first, _)| first).collect() }
    }

    /// Whether every class has a symbol. If not, the automata read UTF-8 bytes.
    pub fn fits(&self) -> bool {
        self.samples.len() <= usize::from(u8::MAX - FIRST_WIDE) + 1
    }

    /// The class of a code point beyond ASCII.
    pub fn class(&self, code_point: u32) -> WideClass {
        self.stretches[self.stretches.partition_point(|it| it.first <= code_point) - 1].class
    }

    pub fn symbol(&self, unit: char) -> u8 {
        if unit.is_ascii() { unit as u8 } else { FIRST_WIDE + self.class(unit.into()).0 as u8 }
    }

    pub fn last_symbol(&self) -> u8 {
        FIRST_WIDE + (self.samples.len() - 1) as u8
    }

    /// One character that a symbol stands for.
    pub fn sample(&self, symbol: u8) -> char {
        symbol.checked_sub(FIRST_WIDE).map_or(symbol.into(), |class| self.samples[usize::from(class)])
    }

    /// All characters that the symbols `first..=last` stand for.
    pub fn characters(&self, first: u8, last: u8) -> ClassUnicode {
        let ascii = (first < FIRST_WIDE).then(|| (first.into(), last.min(FIRST_WIDE - 1).into()));
        let ends = self.stretches[1..].iter().map(|next| next.first).chain([END_OF_UNICODE]);
        let wide = self.stretches.iter().zip(ends).filter_map(|(stretch, end)| {
            let is_meant = (first.into()..=last.into()).contains(&(stretch.class.0 + u32::from(FIRST_WIDE)));
            is_meant.then_some((char::from_u32(stretch.first)?, (0..end).rev().find_map(char::from_u32)?))
        });
        ClassUnicode::new(
            ascii.into_iter().chain(wide).map(|(first, last)| ClassUnicodeRange::new(first, last)),
        )
    }

    /// The symbols of a class that this alphabet was made for, as ranges in order.
    pub fn symbols(&self, class: &ClassUnicode) -> Vec<(u8, u8)> {
        let ascii = class.iter().take_while(|range| range.start().is_ascii());
        let mut symbols: Vec<_> = ascii.map(|it| (it.start() as u8, it.end().min('\x7F') as u8)).collect();
        for (&sample, symbol) in self.samples.iter().zip(FIRST_WIDE..=u8::MAX) {
            match symbols.last_mut() {
                _ if !contains(class, sample) => {}
                Some((_, last)) if *last + 1 == symbol => *last = symbol,
                _ => symbols.push((symbol, symbol)),
            }
        }
        symbols
    }
}

pub fn contains(class: &ClassUnicode, unit: char) -> bool {
    let ranges = class.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < unit)).is_some_and(|range| range.start() <= unit)
}

/// The characters that `\b` and the other Unicode assertions treat as part of a word.
pub fn word_class() -> ClassUnicode {
    match regex_syntax::parse(r"\w").map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => unreachable!("`\\w` is a Unicode class"),
    }
}

/// The distinct sets that the patterns test characters against.
fn wide_sets(patterns: &Patterns) -> Vec<Set> {
    let wide_part = |class: &ClassUnicode| -> Set {
        let wide = class.iter().filter(|range| !range.end().is_ascii());
        wide.map(|it| (u32::from(it.start()).max(FIRST_WIDE.into()), u32::from(it.end()) + 1)).collect()
    };
    let mut parts: Vec<_> = (patterns.iter())
        .filter_map(|it| if let Body::Regex { hir, .. } = &it.body { Some(hir) } else { None })
        .collect();
    let needs_words = parts.iter().any(|hir| hir.properties().look_set().contains_word_unicode());
    let mut sets = HashSet::<Set>::from_iter(needs_words.then(|| wide_part(&word_class())));
    while let Some(hir) = parts.pop() {
        match hir.kind() {
            HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => _ = sets.insert(wide_part(class)),
            HirKind::Literal(literal) if !literal.0.is_ascii() => {
                let text = String::from_utf8_lossy(&literal.0);
                let wide = text.chars().filter(|unit| !unit.is_ascii()).map(u32::from);
                sets.extend(wide.map(|unit| vec![(unit, unit + 1)]));
            }
            kind => parts.extend(kind.subs()),
        }
    }
    sets.into_iter().collect()
}
