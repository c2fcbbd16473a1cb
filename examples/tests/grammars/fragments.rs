//! Random source text, glued from the pieces at which lexers go wrong.

use fastrand::Rng;

/// Pieces of Rust. `·` may continue an identifier but not start one, and `ℹ` is a letter and an emoji.
pub const RUST: &[&[&str]] = &[
    &["0", "1", "9", "_", ".", "..", "e", "E", "+", "-", "0x", "0b", "0o", "f", "u8", "é", "·", " ", "😀"],
    &["/*", "*/", "/", "*", "!", "//", "/**", "\n", "\r", "a", "é", "\""],
    &["r", "b", "c", "#", "##", "\"", "\"#", "r#\"", "r##\"", "\"##", "\\", "a", "é", "\n", " "],
    &["'", "'", "b", "r", "r#", "#", "a", "_", "1", "\\", "/", "\n", " ", "é", "·", "ℹ", "😀", "\0"],
    &["k", "r", "#", "x", "变", "·", "ℹ", "😀", "©", "€", "\"", "\u{85}", "\u{200E}", "\u{A0}", "\t", "0"],
    &[";,.", "(){}[]", "@#~?", ":$=!", "<>-&|", "+*/^%", "`", "\\", "a", "1", "'", "\"", " "],
];

/// Pieces of Python.
pub const PYTHON: &[&[&str]] = &[
    &["\n", "\n", "\r\n", " ", "  ", "\t", "\x0C", "a", "é", "if a:\n ", "\n  b", "\n    c", "# d", "\\\n"],
    &["(", ")", "[", "]", "\n", "\n ", "a", ",", "#", "\\", "$"],
    &["'", "''", "'''", "\"", "\"\"\"", "r", "b", "F", "\\", "\n", "\r\n", " ", "é"],
    &["0", "1", "_", ".", "e", "-", "j", "0x", "*", "=", ">", " ", "\n"],
];

/// Up to `most` pieces of one group.
pub fn text(rng: &mut Rng, groups: &[&[&str]], most: usize) -> String {
    let group = groups[rng.usize(..groups.len())];
    (0..rng.usize(..=most)).map(|_| group[rng.usize(..group.len())]).collect()
}
