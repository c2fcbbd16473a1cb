//! The values of Rust's string and integer literals.
//!
//! The text comes from a token, so a lexer has already checked it. Reading it here spares every user of the
//! macros the time to compile `syn`, which the tests compare this module with.

use std::str::Chars;

use crate::diagnostic::Place;

/// A string or a byte string in a grammar or an attribute.
#[derive(Clone, Debug)]
pub struct Literal {
    pub value: Vec<u8>,
    /// Whether it has the prefix `r`, which in a grammar makes it a regex.
    pub is_regex: bool,
    /// Whether it has the prefix `b`.
    pub is_bytes: bool,
    /// The literal as it was written, with its quotes.
    pub source: String,
    pub place: Place,
}

impl Literal {
    /// Returns `None` for any other kind of literal, and for a string with a suffix.
    pub(super) fn parse(source: String, place: &Place) -> Option<Self> {
        let (is_bytes, rest) = source.strip_prefix('b').map_or((false, &*source), |rest| (true, rest));
        let (is_regex, rest) = rest.strip_prefix('r').map_or((false, rest), |rest| (true, rest));
        let body = rest.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?;
        let value = if is_regex { body.into() } else { unescape(body)? };
        Some(Self { value, is_regex, is_bytes, source, place: place.clone() })
    }

    /// The source, cut short so that it fits in one line of a message.
    pub fn abbreviated(&self) -> String {
        const MAX_LEN: usize = 40;
        let shown: String = self.source.chars().take_while(|unit| !unit.is_control()).take(MAX_LEN).collect();
        format!("{shown}{}", if shown.len() < self.source.len() { "..." } else { "" })
    }
}

/// The value of a character literal, as a string.
pub(super) fn character(source: &str) -> Option<String> {
    String::from_utf8(unescape(source.strip_prefix('\'')?.strip_suffix('\'')?)?).ok()
}

/// The value of an integer literal in any base. One that is too large gives the nearest value.
pub(super) fn integer(source: &str) -> Option<i128> {
    // Another macro can make a negative literal as one token.
    let (sign, source) = source.strip_prefix('-').map_or((1, source), |rest| (-1, rest));
    let (radix, rest) = match source.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, source),
    };
    let suffix = rest.trim_start_matches(|unit: char| unit.is_digit(radix) || unit == '_');
    let digits = rest[..rest.len() - suffix.len()].chars().filter_map(|unit| unit.to_digit(radix));
    let append = |value: i128, digit: i128| value.saturating_mul(radix.into()).saturating_add(digit);
    let value = digits.map(i128::from).reduce(append)?;
    (suffix.is_empty() || suffix.starts_with(['i', 'u'])).then_some(sign * value)
}

fn unescape(body: &str) -> Option<Vec<u8>> {
    let (mut value, mut rest) = (Vec::new(), body.chars());
    while let Some(unit) = rest.next() {
        match unit {
            '\\' => push_escape(&mut rest, &mut value)?,
            _ => push_character(unit, &mut value),
        }
    }
    Some(value)
}

/// Reads what follows a backslash.
fn push_escape(rest: &mut Chars<'_>, value: &mut Vec<u8>) -> Option<()> {
    match rest.next()? {
        'n' => value.push(b'\n'),
        'r' => value.push(b'\r'),
        't' => value.push(b'\t'),
        '0' => value.push(0),
        'x' => value.push((rest.next()?.to_digit(16)? * 16 + rest.next()?.to_digit(16)?) as u8),
        'u' => {
            let digits: String =
                rest.take_while(|&unit| unit != '}').filter(char::is_ascii_hexdigit).collect();
            push_character(char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?, value);
        }
        // A backslash at the end of a line joins it to the next, without the white space between.
        '\n' | '\r' => *rest = rest.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars(),
        other => push_character(other, value),
    }
    Some(())
}

fn push_character(unit: char, value: &mut Vec<u8>) {
    value.extend_from_slice(unit.encode_utf8(&mut [0; 4]).as_bytes());
}

#[cfg(test)]
mod tests {
    use syn::Lit;

    use super::*;

    /// Every text made of an opening, up to three pieces and a closing, if it is one literal to `syn`.
    fn literals(ends: &[(&str, &str)], pieces: &[&str]) -> Vec<(String, Lit)> {
        let longer = |texts: Vec<String>, _| {
            texts.iter().flat_map(|text| pieces.iter().map(move |piece| format!("{text}{piece}"))).collect()
        };
        let bodies: Vec<String> = (0..3).fold(vec![String::new()], longer);
        let texts =
            ends.iter().flat_map(|(open, close)| bodies.iter().map(move |it| format!("{open}{it}{close}")));
        texts.filter_map(|text| Some((text.clone(), syn::parse_str(&text).ok()?))).collect()
    }

    #[test]
    fn strings_have_the_values_that_syn_gives_them() {
        let ends =
            [("\"", "\""), ("b\"", "\""), ("r\"", "\""), ("br##\"", "\"##"), ("c\"", "\""), ("\"", "\"x")];
        let pieces = [
            "",
            "a",
            "é",
            " ",
            "#",
            "\"",
            "\n",
            "\\\n",
            r"\\",
            r"\n",
            r"\r",
            r"\t",
            r"\0",
            r"\'",
            "\\\"",
            r"\x41",
            r"\xfF",
            r"\u{1_F600}",
        ];
        let literals = literals(&ends, &pieces);
        assert!(literals.len() > 10_000);
        for (source, literal) in literals {
            let expected = match literal {
                Lit::Str(text) if text.suffix().is_empty() => Some((text.value().into_bytes(), false)),
                Lit::ByteStr(bytes) => Some((bytes.value(), true)),
                _ => None,
            };
            let found = Literal::parse(source.clone(), &Place::default()).map(|it| (it.value, it.is_bytes));
            assert_eq!(found, expected, "{source}");
        }
    }

    #[test]
    fn integers_have_the_values_that_syn_gives_them() {
        let ends =
            [("1", ""), ("-1", ""), ("0x", ""), ("0o", "u8"), ("0b", "_i64"), ("1", ".5"), ("1", "e3")];
        let literals = literals(&ends, &["", "0", "1", "7", "_", "12345678901"]);
        assert!(literals.len() > 1_000);
        for (source, literal) in literals {
            let expected = match literal {
                Lit::Int(number) => Some(number.base10_parse().unwrap_or(i128::MAX)),
                _ => None,
            };
            assert_eq!(integer(&source), expected, "{source}");
        }
        assert_eq!(integer("0xfe_u8"), Some(254));
    }
}
