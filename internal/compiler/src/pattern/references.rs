//! Finds the uses of named patterns in the text of a regex, before it is parsed.

use std::ops::Range;

/// Where `(?&name)` occurs without a backslash before it.
pub(super) fn references(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(&byte) = text.as_bytes().get(at) {
        if let Some(rest) = text.get(at..).and_then(|rest| rest.strip_prefix("(?&")) {
            let len = rest.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(rest.len());
            if len > 0 && rest[len..].starts_with(')') {
                found.push(at..at + len + 4);
            }
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    found
}

/// The text with each `(?&name)` replaced by a capture group of the same length, which `regex-syntax` can parse.
pub(super) fn masked(text: &str) -> String {
    let mut masked = text.to_owned();
    for range in references(text) {
        masked.replace_range(range.start + 1..range.end - 1, &"_".repeat(range.len() - 2));
    }
    masked
}
