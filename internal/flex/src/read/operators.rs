//! The parts of a pattern that need no definitions: quotes, repetitions and flags, and the errors for an operator
//! in the wrong place.

use super::classes;
use super::cursor::{Cursor, is_blank};
use crate::pattern::{Count, Pattern};
use crate::source::{Mistake, Parsed};

/// The highest number in `{n,m}`.
const MAX_COUNT: usize = 100_000;

/// What `(?isx:...)` sets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Flags {
    pub ignores_case: bool,
    pub dot_matches_all: bool,
    pub skips_space: bool,
}

pub fn ends_pattern(byte: u8) -> bool {
    is_blank(byte) || byte == b'\n'
}

/// `$` is an operator only before white space.
pub fn ends_sequence(cursor: &Cursor<'_>) -> bool {
    match cursor.peek() {
        None | Some(b'|' | b')' | b'/') => true,
        Some(b'$') => cursor.ahead().nth(1).is_some_and(ends_pattern),
        Some(other) => ends_pattern(other),
    }
}

/// Whether the text ends in a backslash that would escape the next byte.
pub fn ends_in_escape(text: &[u8]) -> bool {
    text.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// Whether the text starts with `{n`.
pub fn starts_count(mut text: impl Iterator<Item = u8>) -> bool {
    text.next() == Some(b'{') && text.next().is_some_and(|it| it.is_ascii_digit())
}

/// Takes `*`, `+`, `?` or a count in braces, if one is next.
pub fn repetition(cursor: &mut Cursor<'_>) -> Parsed<Option<Count>> {
    let start = cursor.at();
    for (operator, min, max) in [("*", 0, None), ("+", 1, None), ("?", 0, Some(1))] {
        if cursor.eat(operator) {
            return Ok(Some(Count { min, max }));
        }
    }
    if !starts_count(cursor.ahead()) {
        return Ok(None);
    }
    let number = |cursor: &mut Cursor<'_>| {
        let digits = cursor.take_while(|byte| byte.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    };
    cursor.advance(1);
    let min = number(cursor).unwrap_or(0);
    let max = if cursor.eat(",") { number(cursor) } else { Some(min) };
    let problem = match max.unwrap_or(min) {
        _ if !cursor.eat("}") => "a count is written `{2}`, `{2,}` or `{2,5}`".to_owned(),
        0 => "flex allows neither `{0}` nor `{0,}`".to_owned(),
        most if most < min => "this count ends before it starts".to_owned(),
        most if most > MAX_COUNT => format!("a count may be at most {MAX_COUNT}"),
        _ => return Ok(Some(Count { min, max })),
    };
    Err(cursor.mistake_from(start, problem))
}

pub fn quoted(cursor: &mut Cursor<'_>, ignores_case: bool) -> Parsed<Pattern> {
    let (start, mut bytes) = (cursor.at(), Vec::new());
    cursor.advance(1);
    while !cursor.eat("\"") {
        if cursor.peek().is_none_or(|next| next == b'\n') {
            let mistake = cursor.mistake_from(start, "this quote is never closed");
            return Err(mistake.with_help("end it on the same line, or write `\\\"` to match a quote"));
        }
        bytes.push(Pattern::byte(classes::byte(cursor), ignores_case));
    }
    Ok(Pattern::sequence(bytes))
}

/// Reads from after `(?` through the `:`.
pub fn group_flags(cursor: &mut Cursor<'_>, mut flags: Flags) -> Parsed<Flags> {
    let mut is_on = true;
    while !cursor.eat(":") {
        match cursor.peek().map(|it| it.to_ascii_lowercase()) {
            Some(b'i') => flags.ignores_case = is_on,
            Some(b's') => flags.dot_matches_all = is_on,
            Some(b'x') => flags.skips_space = is_on,
            Some(b'-') if is_on => is_on = false,
            _ => {
                return Err(cursor
                    .mistake("expected `i`, `s`, `x` or `:`")
                    .with_help("write flags as in `(?i-s:...)`"));
            }
        }
        cursor.advance(1);
    }
    Ok(flags)
}

/// The error for the next byte, which cannot stand where it does.
pub fn misplaced(cursor: &Cursor<'_>) -> Mistake {
    let (message, help) = match cursor.peek() {
        Some(b'/' | b'$') => (
            "trailing context cannot stand here",
            "a rule may have one `/` or `$`, outside parentheses and definitions; to match the character, quote it",
        ),
        Some(b')') => ("this `)` closes no group", "to match it, put it in quotes"),
        Some(b'{') if cursor.sees("{-}") || cursor.sees("{+}") => (
            "`{-}` and `{+}` need a class in brackets on each side",
            "a definition is not one, so write it out",
        ),
        Some(b'{' | b'}') => ("this brace belongs to no name and no count", "to match it, put it in quotes"),
        _ => (
            "a definition cannot hold white space",
            "put the space in quotes, or move a comment to a line of its own",
        ),
    };
    cursor.mistake(message).with_help(help)
}

pub fn check_size(pattern: &Pattern, cursor: &Cursor<'_>, start: usize) -> Parsed<()> {
    if pattern.is_too_large() {
        return Err(cursor
            .mistake_from(start, "with its definitions written out, this pattern is too large or too deep"));
    }
    Ok(())
}
