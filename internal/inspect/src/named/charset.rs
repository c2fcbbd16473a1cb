//! Sets of characters, with the operations that alphabets and class names need.
//!
//! `ClassUnicode` has two forms for a range across the surrogates, and negates one of them wrongly. Here
//! characters are numbered without that gap, so equal sets are equal values.

use std::collections::HashMap;

use lexgen_compiler::automata::dfa::legibility;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

use super::{Symbol, sorted};

const FIRST_SURROGATE: u32 = 0xD800;
const SURROGATES: u32 = 0x800;
const CHARACTERS: u32 = char::MAX as u32 + 1 - SURROGATES;

/// A set of characters, stored as the sorted bounds of its half-open ranges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<u32>);

impl CharSet {
    pub(crate) fn of(unit: char) -> Self {
        Self::from_ranges([(unit, unit)])
    }

    pub(crate) fn from_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut bounds = Vec::new();
        for (first, last) in sorted(ranges.into_iter().collect()) {
            match bounds.last_mut() {
                Some(end) if *end >= number(first) => *end = (number(last) + 1).max(*end),
                _ => bounds.extend([number(first), number(last) + 1]),
            }
        }
        Self(bounds)
    }

    pub(crate) fn from_class(class: &ClassUnicode) -> Self {
        Self::from_ranges(class.iter().map(|range| (range.start(), range.end())))
    }

    /// The set of a regex that is one character or one class of characters.
    pub(crate) fn from_hir(hir: &Hir) -> Option<Self> {
        match hir.kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self::from_class(class)),
            HirKind::Class(Class::Bytes(class)) => Some(Self::from_class(&class.to_unicode_class()?)),
            HirKind::Literal(literal) => Some(Self::of(str::from_utf8(&literal.0).ok()?.parse().ok()?)),
            _ => None,
        }
    }

    pub(crate) fn union_of<'s>(sets: impl IntoIterator<Item = &'s Self>) -> Self {
        Self::from_ranges(sets.into_iter().flat_map(Self::ranges))
    }

    /// The first and the last character of each range, in order.
    pub(crate) fn ranges(&self) -> impl ExactSizeIterator<Item = (char, char)> + '_ {
        self.0.chunks(2).map(|bounds| (character(bounds[0]), character(bounds[1] - 1)))
    }

    pub(crate) fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.ranges().flat_map(|(first, last)| first..=last)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.chunks(2).map(|bounds| (bounds[1] - bounds[0]) as usize).sum()
    }

    /// Its character, if it has just one.
    pub fn only(&self) -> Option<char> {
        matches!(self.0[..], [start, end] if start + 1 == end).then(|| character(self.0[0]))
    }

    /// The character that reads best in an example. The set must have one.
    pub(crate) fn sample(&self) -> char {
        let rank = |unit: &char| match unit.is_ascii() {
            true => (unit.is_control(), legibility(*unit as u8)),
            false => (!unit.is_alphanumeric(), u8::MAX),
        };
        self.chars().take(256).min_by_key(rank).expect("a symbol has a character")
    }

    pub(crate) fn contains(&self, unit: char) -> bool {
        self.0.partition_point(|&bound| bound <= number(unit)) % 2 == 1
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.chunks(2).all(|bounds| {
            let next = other.0.partition_point(|&bound| bound <= bounds[0]);
            next % 2 == 1 && bounds[1] <= other.0[next]
        })
    }

    pub(crate) fn complement(&self) -> Self {
        Self(vec![0, CHARACTERS]).difference(self)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours || theirs)
    }

    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours && !theirs)
    }

    fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Self {
        let (mut bounds, mut ours, mut theirs) = (Vec::new(), 0, 0);
        while ours < self.0.len() || theirs < other.0.len() {
            let next = (*self.0.get(ours).unwrap_or(&u32::MAX), *other.0.get(theirs).unwrap_or(&u32::MAX));
            ours += usize::from(next.0 <= next.1);
            theirs += usize::from(next.1 <= next.0);
            if keep(ours % 2 == 1, theirs % 2 == 1) != (bounds.len() % 2 == 1) {
                bounds.push(next.0.min(next.1));
            }
        }
        Self(bounds)
    }
}

/// Some sets split into the fewest disjoint parts, so that each set is a union of parts.
pub(super) struct Partition {
    /// In the order of their first characters.
    pub alphabet: Vec<CharSet>,
    /// The parts of each given set, in order.
    pub parts: Vec<Vec<Symbol>>,
}

impl Partition {
    pub fn new(sets: &[&CharSet]) -> Self {
        let cuts = sorted(sets.iter().flat_map(|set| &set.0).copied().collect());
        let mut owners = vec![Vec::new(); cuts.len().saturating_sub(1)];
        for (owner, set) in sets.iter().enumerate() {
            for bounds in set.0.chunks(2) {
                let [start, end] = [0, 1].map(|side| cuts.partition_point(|&cut| cut < bounds[side]));
                owners[start..end].iter_mut().for_each(|piece| piece.push(owner));
            }
        }
        let mut partition = Self { alphabet: Vec::new(), parts: vec![Vec::new(); sets.len()] };
        let mut places = HashMap::new();
        for (bounds, owners) in cuts.windows(2).zip(&owners).filter(|(_, owners)| !owners.is_empty()) {
            let place = *places.entry(owners).or_insert(partition.alphabet.len());
            if place == partition.alphabet.len() {
                partition.alphabet.push(CharSet::default());
                owners.iter().for_each(|&owner| partition.parts[owner].push(Symbol(place as u32)));
            }
            // At every cut some set starts or stops, so this piece does not touch the part's last.
            partition.alphabet[place].0.extend(bounds);
        }
        partition
    }
}

fn number(unit: char) -> u32 {
    u32::from(unit) - if u32::from(unit) < FIRST_SURROGATE { 0 } else { SURROGATES }
}

fn character(number: u32) -> char {
    let code_point = number + if number < FIRST_SURROGATE { 0 } else { SURROGATES };
    char::from_u32(code_point).expect("the numbers leave out the surrogates")
}
