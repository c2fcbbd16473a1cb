//! Splits C into tokens, which is enough to recognize the few statements that steer a scanner.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'c> {
    /// A name, a keyword or a number.
    Word(&'c str),
    /// What stands between the quotes of a character constant.
    Character(&'c [u8]),
    String,
    /// A line for the preprocessor, without its `#`.
    Directive(&'c [u8]),
    Comment,
    Punct(u8),
}

/// The tokens in a range of a text, with their places.
pub fn tokens(text: &[u8], range: Range<usize>) -> impl Iterator<Item = (Token<'_>, Range<usize>)> {
    let mut at = range.start;
    std::iter::from_fn(move || {
        let rest = text[at..range.end].trim_ascii_start();
        let (token, len) = token(rest)?;
        at = range.end - rest.len() + len;
        Some((token, at - len..at))
    })
}

/// The tokens in a range of a text, without comments.
pub fn code(text: &[u8], range: Range<usize>) -> Vec<Token<'_>> {
    tokens(text, range).map(|it| it.0).filter(|&it| it != Token::Comment).collect()
}

fn token(text: &[u8]) -> Option<(Token<'_>, usize)> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    Some(match *text {
        [] => return None,
        [b'/', b'*', ..] => (Token::Comment, comment_len(text).unwrap_or(text.len())),
        [b'/', b'/', ..] => (Token::Comment, stop(text, b'\n')),
        [b'#', ..] => {
            let len = stop(text, b'\n');
            (Token::Directive(&text[1..len]), len)
        }
        [b'"', ..] => (Token::String, quoted_len(text)),
        [b'\'', ..] => (Token::Character(&text[1..stop(text, b'\'')]), quoted_len(text)),
        [first, ..] if is_word(&first) => {
            let len = text.iter().take_while(|it| is_word(it)).count();
            (Token::Word(str::from_utf8(&text[..len]).ok()?), len)
        }
        [other, ..] => (Token::Punct(other), 1),
    })
}

/// The length of the `/* */` comment at the start of a text, if it is closed.
pub fn comment_len(text: &[u8]) -> Option<usize> {
    text[2..].windows(2).position(|it| it == b"*/").map(|len| len + 4)
}

/// The length of the string or character constant at the start of a text. An unclosed one ends with its line.
pub fn quoted_len(text: &[u8]) -> usize {
    let len = stop(text, text[0]);
    len + usize::from(text.get(len) == Some(&text[0]))
}

/// The first `closer` or line end after the first byte that no backslash escapes.
fn stop(text: &[u8], closer: u8) -> usize {
    let mut at = 1;
    while let Some(&byte) = text.get(at).filter(|&&byte| byte != closer && byte != b'\n') {
        at += 1 + usize::from(byte == b'\\');
    }
    at.min(text.len())
}

/// The byte that a backslash stands for, given the text after it, and how much of that text it takes.
pub fn unescape(text: &[u8]) -> Option<(u8, usize)> {
    let number = |skipped: usize, radix: u32| {
        let digits = text.iter().take(3).skip(skipped).map_while(|&it| char::from(it).to_digit(radix));
        digits.fold((0_u8, skipped), |(sum, len), it| (sum.wrapping_mul(radix as u8) + it as u8, len + 1))
    };
    Some(match *text.first()? {
        b'0'..=b'7' => number(0, 8),
        b'x' => number(1, 16),
        other => (b"abtnvfr".iter().zip(7..).find(|it| *it.0 == other).map_or(other, |it| it.1), 1),
    })
}

impl<'c> Token<'c> {
    pub fn word(self) -> Option<&'c str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}
