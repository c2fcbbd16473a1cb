//! Sets of bytes, and how a regex spells them.

use std::fmt::Write;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{self, HirKind};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ByteSet([u128; 2]);

/// A set together with a regex for it. The regex is right only where case is treated as it was in the scanner.
#[derive(Clone, PartialEq, Eq)]
pub struct Class {
    pub set: ByteSet,
    pub regex: String,
}

impl ByteSet {
    pub fn from_fn(test: impl Fn(u8) -> bool) -> Self {
        (0..=u8::MAX).filter(|&byte| test(byte)).collect()
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub fn union(self, other: Self) -> Self {
        Self([0, 1].map(|half| self.0[half] | other.0[half]))
    }

    pub fn minus(self, other: Self) -> Self {
        Self([0, 1].map(|half| self.0[half] & !other.0[half]))
    }

    pub fn complement(self) -> Self {
        Self(self.0.map(|half| !half))
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.minus(other) != self
    }

    /// The members as ranges, for the inside of a class.
    fn ranges(self) -> String {
        let bytes: Vec<_> = (0..=u8::MAX).filter(|&byte| self.contains(byte)).collect();
        bytes.chunk_by(|a, b| b - a == 1).map(|run| range(run[0], run[run.len() - 1])).collect()
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 128)] |= 1 << (byte % 128));
        set
    }
}

impl Class {
    /// Keeps the spelling of the scanner if a regex reads it as the same set, and lists the members if not.
    pub fn new(set: ByteSet, spelling: String, ignores_case: bool) -> Self {
        let is_right = |regex: &String| meaning(regex, ignores_case) == Some(set);
        let listed = || {
            let forms = [format!("[{}]", set.ranges()), format!("[^{}]", set.complement().ranges())];
            let forms = forms.into_iter().filter(|it| it != "[]" && it != "[^]");
            let shortest = forms.min_by_key(String::len).unwrap_or_default();
            if is_right(&shortest) { shortest } else { format!("(?-i:{shortest})") }
        };
        Self { set, regex: if is_right(&spelling) { spelling } else { listed() } }
    }
}

fn meaning(regex: &str, ignores_case: bool) -> Option<ByteSet> {
    let mut parser = ParserBuilder::new().unicode(false).utf8(false).case_insensitive(ignores_case).build();
    match parser.parse(regex).ok()?.into_kind() {
        HirKind::Class(hir::Class::Bytes(class)) => {
            Some(class.iter().flat_map(|it| it.start()..=it.end()).collect())
        }
        HirKind::Literal(literal) => Some(literal.0.iter().copied().collect()),
        _ => None,
    }
}

/// A range, or one byte, as it is written inside a class.
pub fn range(first: u8, last: u8) -> String {
    let member = |byte| escaped(byte, br"\[]^-");
    if first == last { member(first) } else { format!("{}-{}", member(first), member(last)) }
}

/// A byte as a regex or a Rust literal writes it, with a backslash if it is among `special`.
pub fn escaped(byte: u8, special: &[u8]) -> String {
    let mut text = String::new();
    _ = match byte {
        b'\n' | b'\r' | b'\t' => write!(text, "{}", byte.escape_ascii()),
        _ if special.contains(&byte) => write!(text, "\\{}", char::from(byte)),
        b' '..=b'~' => text.write_char(byte.into()),
        _ => write!(text, "\\x{byte:02X}"),
    };
    text
}
