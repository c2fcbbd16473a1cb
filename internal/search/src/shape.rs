//! A simpler form of a rule, which matches all that the rule does and perhaps more.
//!
//! It reads bytes, and has no groups, named patterns, assertions, contexts or lazy repetitions.

use lexgen_compiler::grammar::RankedRule;
use lexgen_compiler::pattern::{Body, PatternId, Patterns};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::byte_set::ByteSet;

/// A part that nests deeper is taken to match anything. That bounds every recursion over a shape.
const MAX_DEPTH: usize = 64;

/// The most copies, or the most bytes, of what has no limit.
pub const UNBOUNDED: usize = usize::MAX;

#[derive(Clone)]
pub enum Shape {
    Byte(ByteSet),
    /// None of its parts is a sequence itself.
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Repeat {
        body: Box<Shape>,
        min: usize,
        max: usize,
    },
}

/// Which bytes the matches of a shape may hold, and how long they are.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub bytes: ByteSet,
    pub min: usize,
    pub max: usize,
}

impl Shape {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn of_rule(rule: &RankedRule, patterns: &Patterns) -> Self {
        Self::choice(rule.alternatives.iter().map(|it| Self::of_pattern(it.pattern, patterns, 0)).collect())
    }

    pub fn extent(&self) -> Extent {
        match self {
            &Self::Byte(bytes) => Extent { bytes, min: 1, max: 1 },
            Self::Sequence(parts) => parts.iter().map(Self::extent).fold(Extent::default(), Extent::then),
            Self::Choice(choices) => choices.iter().map(Self::extent).fold(Extent::NEVER, Extent::or),
            Self::Repeat { body, min, max } => body.extent().times(*min, *max),
        }
    }

    /// The bytes with which a match can start.
    pub fn first_bytes(&self) -> ByteSet {
        let union = |parts: &[Self]| parts.iter().fold(ByteSet::NONE, |all, it| all | it.first_bytes());
        match self {
            &Self::Byte(bytes) => bytes,
            Self::Sequence(parts) => {
                let solid = parts.iter().position(|part| part.extent().min > 0);
                union(&parts[..solid.map_or(parts.len(), |at| at + 1)])
            }
            Self::Choice(choices) => union(choices),
            Self::Repeat { body, .. } => body.first_bytes(),
        }
    }

    /// The length of the longest match that takes no unbounded repetition more often than it must.
    pub fn counted_len(&self) -> usize {
        match self {
            Self::Byte(_) => 1,
            Self::Sequence(parts) => parts.iter().map(Self::counted_len).fold(0, usize::saturating_add),
            Self::Choice(choices) => choices.iter().map(Self::counted_len).max().unwrap_or(0),
            &Self::Repeat { ref body, min, max } => {
                body.counted_len().saturating_mul(if max == UNBOUNDED { min } else { max })
            }
        }
    }

    /// Whether it has a repetition such as `.{0,200}` with more to match after it. `is_last` says that nothing
    /// comes after the shape itself.
    pub fn has_counted_gap(&self, is_last: bool) -> bool {
        const WIDE: usize = 16;
        match self {
            Self::Byte(_) => false,
            Self::Sequence(parts) => {
                (1..).zip(parts).any(|(count, part)| part.has_counted_gap(is_last && count == parts.len()))
            }
            Self::Choice(choices) => choices.iter().any(|choice| choice.has_counted_gap(is_last)),
            &Self::Repeat { ref body, min, max } => {
                !is_last && max != UNBOUNDED && max - min >= WIDE || body.has_counted_gap(is_last && max == 1)
            }
        }
    }

    fn of_pattern(pattern: PatternId, patterns: &Patterns, depth: usize) -> Self {
        match &patterns[pattern].body {
            _ if depth > MAX_DEPTH => Self::anything(0),
            Body::Until { .. } => Self::anything(1),
            Body::Choice(choices) => {
                Self::choice(choices.iter().map(|&it| Self::of_pattern(it, patterns, depth + 1)).collect())
            }
            body @ Body::Regex { hir, .. } => Self::of_part(hir, body, patterns, depth),
        }
    }

    fn of_part(hir: &Hir, body: &Body, patterns: &Patterns, depth: usize) -> Self {
        let inner = |hir| Self::of_part(hir, body, patterns, depth + 1);
        match hir.kind() {
            _ if depth > MAX_DEPTH => Self::anything(0),
            HirKind::Empty | HirKind::Look(_) => Self::EMPTY,
            HirKind::Literal(literal) => {
                Self::sequence(literal.0.iter().map(|&byte| Self::Byte(ByteSet::of(byte..=byte))))
            }
            HirKind::Class(Class::Bytes(class)) => Self::Byte(
                class.iter().fold(ByteSet::NONE, |all, it| all | ByteSet::of(it.start()..=it.end())),
            ),
            HirKind::Class(Class::Unicode(class)) => Self::of_class(class),
            HirKind::Capture(group) => match body.reference(group.index) {
                Some(pattern) => Self::of_pattern(pattern, patterns, depth + 1),
                None => inner(&group.sub),
            },
            HirKind::Concat(parts) => Self::sequence(parts.iter().map(inner)),
            HirKind::Alternation(choices) => Self::choice(choices.iter().map(inner).collect()),
            HirKind::Repetition(repetition) => Self::Repeat {
                body: Box::new(inner(&repetition.sub)),
                min: repetition.min as usize,
                max: repetition.max.map_or(UNBOUNDED, |max| max as usize),
            },
        }
    }

    /// One choice for each length that the characters have in UTF-8, with all bytes that occur at each place.
    fn of_class(class: &ClassUnicode) -> Self {
        let mut by_len: [Vec<ByteSet>; 4] = Default::default();
        for encoding in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
            let places = &mut by_len[encoding.len() - 1];
            places.resize(encoding.len(), ByteSet::NONE);
            for (place, range) in places.iter_mut().zip(encoding.as_slice()) {
                *place = *place | ByteSet::of(range.start..=range.end);
            }
        }
        let used = by_len.into_iter().filter(|places| !places.is_empty());
        Self::choice(used.map(|places| Self::sequence(places.into_iter().map(Self::Byte))).collect())
    }

    fn anything(min: usize) -> Self {
        Self::Repeat { body: Box::new(Self::Byte(ByteSet::ALL)), min, max: UNBOUNDED }
    }

    fn sequence(parts: impl Iterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Sequence(inner) => flat.extend(inner),
                part => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Sequence(flat) }
    }

    fn choice(mut choices: Vec<Self>) -> Self {
        if choices.len() == 1 { choices.remove(0) } else { Self::Choice(choices) }
    }
}

impl Extent {
    /// That of a shape with no match.
    pub const NEVER: Self = Self { bytes: ByteSet::NONE, min: UNBOUNDED, max: 0 };

    pub fn then(self, next: Self) -> Self {
        let (min, max) = (self.min.saturating_add(next.min), self.max.saturating_add(next.max));
        Self { bytes: self.bytes | next.bytes, min, max }
    }

    pub fn or(self, other: Self) -> Self {
        Self { bytes: self.bytes | other.bytes, min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn times(self, min: usize, max: usize) -> Self {
        Self { min: self.min.saturating_mul(min), max: self.max.saturating_mul(max), ..self }
    }
}
