//! Compares a text with the literal of a rule, as the rule would.

/// In which case a literal matches.
#[derive(Clone, Copy)]
pub enum Case {
    /// As it is written.
    Exact,
    /// With its ASCII letters in either case.
    AnyAscii,
    /// In any case, by Unicode's simple case folding.
    Any,
}

impl Case {
    /// Whether the literal matches all of the text.
    #[inline]
    pub fn matches(self, literal: &str, text: &str) -> bool {
        match self {
            Self::Exact => literal == text,
            Self::AnyAscii => literal.eq_ignore_ascii_case(text),
            Self::Any => literal.chars().map(fold).eq(text.chars().map(fold)),
        }
    }
}

/// One character for all that differ only in case.
#[inline]
fn fold(unit: char) -> char {
    fn single(mut units: impl ExactSizeIterator<Item = char>) -> Option<char> {
        units.next().filter(|_| units.len() == 0)
    }
    // The capital of the dotless `ı` is `I`, but only Turkish rules make the two one letter.
    if unit.is_ascii() || unit == 'ı' {
        return unit.to_ascii_lowercase();
    }
    let capital = single(unit.to_uppercase()).unwrap_or(unit);
    single(capital.to_lowercase()).unwrap_or(capital)
}
