//! Reads a character class, with the operators `{-}` and `{+}` after it.

use std::collections::BTreeSet;

use super::cursor::Cursor;
use crate::c;
use crate::class::{self, ByteSet, Class};
use crate::source::Parsed;

const NEGATED_UNION: &str = "flex ignores the `^` of a class beside `{+}`, and so does this pattern";
const CASELESS_NEGATION: &str =
    "where case is ignored, flex reads `[:^lower:]` and `[:^upper:]` as empty, and so does this pattern";
const MIXED_RANGE: &str = "flex does not ignore case throughout this class, and neither does this pattern";

/// One `[...]`, or the result of an operator.
#[derive(Default)]
struct Bracket {
    is_negated: bool,
    members: ByteSet,
    /// What stands between the brackets of a regex, after any `^`.
    spelling: String,
}

pub struct Reader<'r, 's> {
    pub cursor: &'r mut Cursor<'s>,
    pub ignores_case: bool,
    pub surprises: &'r mut BTreeSet<&'static str>,
}

/// Takes one byte of a pattern, which may be an escape. There must be one.
pub fn byte(cursor: &mut Cursor<'_>) -> u8 {
    let next: Vec<_> = cursor.ahead().take(4).collect();
    let escape = next.strip_prefix(b"\\").filter(|rest| !rest.starts_with(b"\n")).and_then(c::unescape);
    let (byte, len) = escape.unwrap_or((next[0], 0));
    cursor.advance(1 + len);
    byte
}

impl Bracket {
    fn set(&self) -> ByteSet {
        if self.is_negated { self.members.complement() } else { self.members }
    }

    /// How it is written on one side of `--`.
    fn operand(&self) -> String {
        let is_plain = !self.is_negated && !self.spelling.starts_with('-') && !self.spelling.ends_with('-');
        if is_plain { self.spelling.clone() } else { self.regex() }
    }

    fn regex(&self) -> String {
        format!("[{}{}]", if self.is_negated { "^" } else { "" }, self.spelling)
    }
}

impl Reader<'_, '_> {
    /// `skip_space` passes what may stand around an operator.
    pub fn class(&mut self, skip_space: impl Fn(&mut Cursor<'_>) -> Parsed<()>) -> Parsed<Class> {
        let mut left = self.bracket()?;
        loop {
            skip_space(self.cursor)?;
            let is_union = self.cursor.eat("{+}");
            if !is_union && !self.cursor.eat("{-}") {
                return Ok(Class::new(left.set(), left.regex(), self.ignores_case));
            }
            skip_space(self.cursor)?;
            if !self.cursor.sees("[") {
                return Err(self.cursor.mistake("expected a class in brackets after `{-}` or `{+}`"));
            }
            let right = self.bracket()?;
            let (members, spelling) = if is_union {
                self.surprises.extend((left.is_negated || right.is_negated).then_some(NEGATED_UNION));
                (left.members.union(right.members), left.spelling + &right.spelling)
            } else {
                (left.set().minus(right.set()), format!("{}--{}", left.operand(), right.operand()))
            };
            left = Bracket { is_negated: false, members, spelling };
        }
    }

    fn bracket(&mut self) -> Parsed<Bracket> {
        let start = self.cursor.at();
        self.cursor.advance(1);
        let mut bracket = Bracket { is_negated: self.cursor.eat("^"), ..Bracket::default() };
        while bracket.spelling.is_empty() || !self.cursor.eat("]") {
            if self.cursor.peek().is_none_or(|next| next == b'\n') {
                let mistake = self.cursor.mistake_from(start, "this class is never closed");
                return Err(mistake.with_help("end it with `]`, or write `\\[` to match a bracket"));
            }
            let is_first = bracket.spelling.is_empty();
            let (members, spelling) = match self.posix_name() {
                Some(name) => self.posix_class(&name)?,
                None => self.range(is_first)?,
            };
            // `&&` and `~~` are operators in a regex, and `(?&` starts the name of a pattern.
            let is_joined = spelling.starts_with(['&', '~']) && bracket.spelling.ends_with(['&', '~', '?']);
            bracket.spelling.extend([if is_joined { "\\" } else { "" }, &spelling]);
            bracket.members = bracket.members.union(members);
        }
        Ok(bracket)
    }

    fn sees_range_dash(&self) -> bool {
        self.cursor.sees("-") && self.cursor.ahead().nth(1).is_some_and(|next| next != b']' && next != b'\n')
    }

    /// A range, or one byte.
    fn range(&mut self, is_first: bool) -> Parsed<(ByteSet, String)> {
        let misplaced_dash = |cursor: &Cursor<'_>| {
            cursor
                .mistake("a range needs one character on each side")
                .with_help("write `\\-` to match a dash")
        };
        if !is_first && self.sees_range_dash() {
            return Err(misplaced_dash(self.cursor));
        }
        let (start, first) = (self.cursor.at(), byte(self.cursor));
        let mut last = first;
        if self.sees_range_dash() {
            self.cursor.advance(1);
            if self.sees_range_dash() || self.posix_name().is_some() {
                return Err(misplaced_dash(self.cursor));
            }
            last = byte(self.cursor);
        }
        if last < first {
            let mistake = self.cursor.mistake_from(start, "this range ends before it starts");
            return Err(mistake.with_help("swap its ends, or write `\\-` to match a dash"));
        }
        let mut members: ByteSet = (first..=last).collect();
        if self.ignores_case && first.is_ascii_alphabetic() && last.is_ascii_alphabetic() {
            members = members.union((first ^ 0x20..=last ^ 0x20).collect());
        }
        if self.ignores_case && (b'a'..=b'z').any(|it| members.contains(it) != members.contains(it ^ 0x20)) {
            self.surprises.insert(MIXED_RANGE);
        }
        let is_plain_dash = (first, last) == (b'-', b'-') && (is_first || self.cursor.sees("]"));
        Ok((members, if is_plain_dash { "-".to_owned() } else { class::range(first, last) }))
    }

    /// The `^alpha` of `[:^alpha:]`, if such a thing is next.
    fn posix_name(&self) -> Option<String> {
        let inside = self.cursor.sees("[:").then(|| self.cursor.ahead().skip(2))?;
        let is_in_name = |&(at, byte): &(usize, u8)| byte.is_ascii_alphabetic() || (at, byte) == (0, b'^');
        let name: String =
            inside.clone().enumerate().take_while(is_in_name).map(|it| char::from(it.1)).collect();
        let is_closed = inside.skip(name.len()).take(2).eq(*b":]");
        (is_closed && !matches!(&*name, "" | "^")).then(|| name.to_ascii_lowercase())
    }

    fn posix_class(&mut self, written: &str) -> Parsed<(ByteSet, String)> {
        let (start, name) = (self.cursor.at(), written.trim_start_matches('^'));
        self.cursor.advance(written.len() + 4);
        let is_folded = self.ignores_case && matches!(name, "lower" | "upper");
        let test: fn(&u8) -> bool = match if is_folded { "alpha" } else { name } {
            "alnum" => u8::is_ascii_alphanumeric,
            "alpha" => u8::is_ascii_alphabetic,
            "blank" => |byte| b" \t".contains(byte),
            "cntrl" => u8::is_ascii_control,
            "digit" => u8::is_ascii_digit,
            "graph" => u8::is_ascii_graphic,
            "lower" => u8::is_ascii_lowercase,
            "print" => |byte| matches!(byte, b' '..=b'~'),
            "punct" => u8::is_ascii_punctuation,
            "space" => |byte| matches!(byte, b' ' | b'\t'..=b'\r'),
            "upper" => u8::is_ascii_uppercase,
            "xdigit" => u8::is_ascii_hexdigit,
            _ => {
                let help = "the classes are alnum, alpha, blank, cntrl, digit, graph, lower, print, punct, space, \
                    upper and xdigit";
                return Err(self
                    .cursor
                    .mistake_from(start, format!("unknown class `{name}`"))
                    .with_help(help));
            }
        };
        let is_negated = name != written;
        let is_void = is_negated && is_folded;
        self.surprises.extend(is_void.then_some(CASELESS_NEGATION));
        Ok((ByteSet::from_fn(|byte| !is_void && test(&byte) != is_negated), format!("[:{written}:]")))
    }
}
