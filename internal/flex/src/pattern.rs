//! A pattern of flex as a tree. A use of a definition shares that definition's tree.

use std::ops::Deref;
use std::rc::Rc;

use crate::class::{ByteSet, Class};

/// How deep a tree may be. The functions on trees recurse.
pub const MAX_DEPTH: usize = 300;

/// How many nodes a tree may have when its definitions are written out.
pub const MAX_SIZE: usize = 200_000;

#[derive(Clone, PartialEq, Eq)]
pub struct Pattern(Rc<Node>);

#[derive(PartialEq, Eq)]
pub struct Node {
    pub kind: Kind,
    /// The length of its matches.
    pub len: Count,
    /// The bytes with which a match can start.
    pub first: ByteSet,
    /// The bytes that a match can hold.
    pub bytes: ByteSet,
    /// Whether it has a choice or a repetition. Flex then takes its length to vary.
    pub has_operator: bool,
    pub size: usize,
    pub depth: usize,
}

#[derive(PartialEq, Eq)]
pub enum Kind {
    /// `folds` says whether it is a letter that also matches in the other case.
    Byte {
        byte: u8,
        folds: bool,
    },
    Class(Class),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Pattern, Count),
    /// `(?i:...)` or `(?-i:...)`.
    Case {
        is_ignored: bool,
        body: Pattern,
    },
    /// A use of the definition with this number.
    Named {
        definition: usize,
        body: Pattern,
    },
}

/// A range of numbers, which may have no upper end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub min: usize,
    pub max: Option<usize>,
}

impl Count {
    pub fn exactly(count: usize) -> Self {
        Self { min: count, max: Some(count) }
    }

    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }

    /// What is left when `count` have been taken.
    pub fn minus(self, count: usize) -> Self {
        Self { min: self.min.saturating_sub(count), max: self.max.map(|max| max - count) }
    }

    fn combine(self, other: Self, min: fn(usize, usize) -> usize, max: fn(usize, usize) -> usize) -> Self {
        Self { min: min(self.min, other.min), max: self.max.zip(other.max).map(|(a, b)| max(a, b)) }
    }
}

impl Kind {
    fn parts(&self) -> &[Pattern] {
        match self {
            Self::Byte { .. } | Self::Class(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(body, _) | Self::Case { body, .. } | Self::Named { body, .. } => {
                std::slice::from_ref(body)
            }
        }
    }
}

impl Pattern {
    pub fn new(kind: Kind) -> Self {
        let (parts, lens) = (kind.parts(), kind.parts().iter().map(|it| it.len));
        let len = match &kind {
            Kind::Byte { .. } | Kind::Class(_) => Some(Count::exactly(1)),
            Kind::Choice(_) => lens.reduce(|a, b| a.combine(b, usize::min, usize::max)),
            Kind::Repeat(body, count) => {
                Some(body.len.combine(*count, usize::saturating_mul, usize::saturating_mul))
            }
            _ => lens.reduce(|a, b| a.combine(b, usize::saturating_add, usize::saturating_add)),
        };
        let own = match kind {
            Kind::Byte { byte, folds } => {
                [byte, if folds { byte ^ 0x20 } else { byte }].into_iter().collect()
            }
            Kind::Class(Class { set, .. }) => set,
            _ => ByteSet::default(),
        };
        let solid =
            parts.iter().position(|it| !it.is_nullable()).filter(|_| matches!(kind, Kind::Sequence(_)));
        Self(Rc::new(Node {
            len: len.unwrap_or(Count::exactly(0)),
            first: solid
                .map_or(parts, |last| &parts[..=last])
                .iter()
                .fold(own, |set, it| set.union(it.first)),
            bytes: parts.iter().fold(own, |set, it| set.union(it.bytes)),
            has_operator: matches!(kind, Kind::Choice(_) | Kind::Repeat(..))
                || parts.iter().any(|it| it.has_operator),
            size: parts.iter().fold(1, |size, it| it.size.saturating_add(size)),
            depth: 1 + parts.iter().map(|it| it.depth).max().unwrap_or(0),
            kind,
        }))
    }

    pub fn byte(byte: u8, ignores_case: bool) -> Self {
        Self::new(Kind::Byte { byte, folds: ignores_case && byte.is_ascii_alphabetic() })
    }

    /// The pattern that matches only the empty string.
    pub fn empty() -> Self {
        Self::new(Kind::Sequence(Vec::new()))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<_> = parts.into_iter().filter(|it| !it.is_empty()).collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::new(Kind::Sequence(parts)) }
    }

    /// There must be at least one choice.
    pub fn choice(mut choices: Vec<Self>) -> Self {
        if choices.len() == 1 { choices.remove(0) } else { Self::new(Kind::Choice(choices)) }
    }

    pub fn repeat(self, count: Count) -> Self {
        match count.fixed() {
            _ if self.is_empty() => self,
            Some(0) => Self::empty(),
            Some(1) => self,
            _ => Self::new(Kind::Repeat(self, count)),
        }
    }

    pub fn with_case(self, is_ignored: bool) -> Self {
        Self::new(Kind::Case { is_ignored, body: self })
    }

    /// Whether it can match the empty string.
    pub fn is_nullable(&self) -> bool {
        self.len.min == 0
    }

    /// Whether it matches nothing but the empty string.
    pub fn is_empty(&self) -> bool {
        self.len.max == Some(0)
    }

    pub fn is_too_large(&self) -> bool {
        self.size > MAX_SIZE || self.depth > MAX_DEPTH
    }

    /// Its text, if it is nothing but bytes in a row.
    pub fn literal(&self) -> Option<Vec<u8>> {
        match &self.kind {
            Kind::Byte { byte, .. } => Some(vec![*byte]),
            Kind::Sequence(parts) => {
                Some(parts.iter().map(Self::literal).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }
}

impl Deref for Pattern {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}
