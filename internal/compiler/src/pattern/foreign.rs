//! Explains the errors that come from writing a regex in the syntax of flex, JFlex, ANTLR or PCRE.
//!
//! The regex parser sees only that a character is out of place. The text around that place shows the construct.

use std::ops::Range;

use regex_syntax::ast::{self, ErrorKind};

use super::hints::{Hint, name_in_braces};

const USE_GROUPS: &str = "match the opener, and find its closer in an action with `lex.consume_through(...)`";

/// Escapes of other tools: the letter, what it stands for there, and what to do here.
const ESCAPES: &[(char, &str, &str)] = &[
    ('C', "any byte", "write `(?s-u:.)`, in a grammar with `#[lexer(bytes)]`"),
    ('E', "the end of quoted text", "put a backslash before each sign, or use a literal \"...\""),
    ('G', "the end of the previous match", "remove it, since each token starts where the last one ended"),
    ('H', "all but horizontal white space", r"write `[^\t\p{Zs}]`"),
    ('K', "the start of the reported match", "make the part before it a rule of its own, or name a group"),
    ('N', "all but a newline", r"write `[^\n]`"),
    ('Q', "the start of quoted text", "put a backslash before each sign, or use a literal \"...\""),
    ('R', "any line end", r"write `(?:\r\n|[\n\v\f\r\u{85}\u{2028}\u{2029}])`"),
    ('V', "all but vertical white space", r"write `[^\n\v\f\r\u{85}\u{2028}\u{2029}]`"),
    ('X', "a grapheme cluster", r"`\P{M}\p{M}*` matches a character with its marks"),
    ('Z', "the end of input, or a last newline", r#"write `\z`, or the context `followed_by r"\n?\z"`"#),
    ('e', "the escape character", r"write `\x1B`"),
    ('g', "a reference to a group", USE_GROUPS),
    ('h', "horizontal white space", r"write `[\t\p{Zs}]`"),
    ('k', "a reference to a group", USE_GROUPS),
];

/// Groups of other tools: how they start, what they are, and what to do here.
const GROUPS: &[(&str, &str, &str)] = &[
    ("(?>", "atomic groups", "write `(?:...)`, since the lexer never backtracks; it takes the longest match"),
    ("(?#", "comments of this form", "start the regex with `(?x)`, and a comment with `#`"),
    ("(?|", "groups that reset their numbers", "write `(?:...)`, since only named groups capture"),
    ("(?(", "conditional groups", "write a choice for each case, or use a mode"),
    ("(?'", "names of groups in quotes", "write `(?<name>...)`"),
    ("(?P=", "references to a group", USE_GROUPS),
    ("(?P>", "calls of a group", "name the pattern with `let`, and write `(?&name)`"),
    ("(?C", "callouts", "give the rule an action with `=>`"),
];

pub(super) fn explain(regex: &str, error: &ast::Error) -> Option<Hint> {
    let place = error.span().start.offset..error.span().end.offset;
    let at = place.start;
    match error.kind() {
        ErrorKind::EscapeUnexpectedEof if (regex.len() - regex.trim_end_matches('\\').len()) % 2 == 1 => {
            Some(Hint::new(
                regex.len() - 1..regex.len(),
                "this regex ends in a backslash, which does not escape the quote",
                "for a quote, write r#\"...\"#; for a backslash, write `\\\\`",
            ))
        }
        ErrorKind::EscapeUnexpectedEof | ErrorKind::EscapeHexInvalidDigit => short_hex(regex, at),
        ErrorKind::EscapeHexInvalid => surrogate(regex, place),
        ErrorKind::EscapeUnrecognized => escape(regex, at),
        ErrorKind::UnsupportedBackreference => octal(regex, at),
        ErrorKind::FlagUnrecognized => group(regex, at),
        ErrorKind::RepetitionMissing if regex[..at].ends_with("(?R)") => Some(Hint::recursion(at - 4..at)),
        ErrorKind::RepetitionMissing if regex[..at].ends_with('(') && is_verb(&regex[at..]) => {
            Some(Hint::new(
                at - 1..at + 1,
                "a regex has no verbs such as `(*SKIP)`, since the lexer never backtracks",
                "remove it; to pass over some text, give that a `skip` rule",
            ))
        }
        ErrorKind::RepetitionMissing
        | ErrorKind::RepetitionCountDecimalEmpty
        | ErrorKind::RepetitionCountUnclosed
        | ErrorKind::SpecialWordBoundaryUnrecognized => braces(regex, at),
        ErrorKind::ClassUnclosed => unclosed_class(regex, at),
        ErrorKind::ClassEscapeInvalid => escape_in_class(&regex[place.clone()], place),
        ErrorKind::ClassRangeLiteral => Some(Hint::new(
            place.clone(),
            format!("`{}` is a class, so it cannot be an end of a range", &regex[place]),
            "write `\\-` for the character, or `--` to subtract a class",
        )),
        _ => None,
    }
}

fn is_verb(text: &str) -> bool {
    text.strip_prefix('*').is_some_and(|name| name.bytes().take_while(u8::is_ascii_uppercase).count() > 1)
}

fn escape(regex: &str, at: usize) -> Option<Hint> {
    let mut rest = regex[at + 1..].chars();
    let letter = rest.next()?;
    let (meaning, help) = match (ESCAPES.iter().find(|it| it.0 == letter), rest.next()) {
        (Some(&(_, meaning, help)), _) => (meaning, help.to_owned()),
        (None, Some(key @ ('@'..='_' | 'a'..='z'))) if letter == 'c' => {
            ("a control character", format!("write `\\x{:02X}`", key as u8 % 32))
        }
        (None, Some('{')) if letter == 'o' => {
            ("an octal number", r"write it in hex, as `\x{...}`".to_owned())
        }
        _ => {
            let help = format!("write `{letter}` without a backslash, or `\\\\{letter}` to match both");
            return Some(Hint::new(
                at..at + 1 + letter.len_utf8(),
                format!("`\\{letter}` is not an escape"),
                help,
            ));
        }
    };
    Some(Hint::new(
        at..at + 2,
        format!("a regex here has no `\\{letter}`, which elsewhere is {meaning}"),
        help,
    ))
}

/// A single digit other than 0 is a back-reference, if the regex has a group before it.
fn octal(regex: &str, at: usize) -> Option<Hint> {
    let digits = &regex[at + 1..];
    let digits = &digits[..digits.bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count()];
    let code = u32::from_str_radix(digits, 8).ok()?;
    let is_in_class = regex[..at].rfind('[') > regex[..at].rfind(']');
    if digits.len() == 1 && code > 0 && regex[..at].contains('(') && !is_in_class {
        return None;
    }
    let help = match code {
        ..0x80 => format!("write `\\x{code:02X}`"),
        0x80..0x100 => format!("write `\\x{code:02X}`, which is a single byte in br\"...\""),
        _ => format!("write `\\u{{{code:X}}}`"),
    };
    Some(Hint::new(
        at..at + 1 + digits.len(),
        format!("a regex has no octal escapes such as `\\{digits}`"),
        help,
    ))
}

/// flex's `\xA` and JFlex's `\U01F980`, which have fewer digits than ours.
fn short_hex(regex: &str, end: usize) -> Option<Hint> {
    let at = regex[..end].rfind('\\')?;
    let digits =
        regex[at..end].get(2..).filter(|it| !it.is_empty() && it.bytes().all(|it| it.is_ascii_hexdigit()))?;
    let (count, cure) = match regex.as_bytes()[at + 1] {
        b'x' => ("two", format!("\\x0{digits}")),
        b'u' => ("four", format!("\\u{{{digits}}}")),
        _ => ("eight", format!("\\u{{{digits}}}")),
    };
    Some(Hint::new(
        at..end,
        format!("`{}` takes {count} hex digits", &regex[at..at + 2]),
        format!("write `{cure}`"),
    ))
}

fn surrogate(regex: &str, digits: Range<usize>) -> Option<Hint> {
    let code = u32::from_str_radix(&regex[digits.clone()], 16).ok()?;
    let help = r"a regex matches whole characters: write one as `\u{1F980}`, and all beyond U+FFFF as `[\u{10000}-\u{10FFFF}]`";
    (0xD800..0xE000)
        .contains(&code)
        .then(|| Hint::new(digits, format!("U+{code:X} is half of a surrogate pair"), help))
}

fn group(regex: &str, at: usize) -> Option<Hint> {
    let open = regex[..at].rfind("(?")?;
    let rest = &regex[open..];
    if let Some((opener, what, help)) = GROUPS.iter().find(|it| rest.starts_with(it.0)) {
        return Some(Hint::new(open..open + opener.len(), format!("a regex has no {what}"), *help));
    }
    let flag = regex[at..].chars().next()?;
    let (message, help) = match flag {
        '0'..='9' | '+' => (
            "a regex cannot call a group".to_owned(),
            "name the pattern with `let`, and write `(?&name)`; for nesting, use a mode with `push` and `pop`",
        ),
        '&' => (
            "this is not the name of a pattern".to_owned(),
            "write `(?&name)`, where the name has only letters, digits and `_`",
        ),
        _ => (format!("`{flag}` is not a flag"), "the flags are `i`, `m`, `s`, `u`, `x`, `R` and `U`"),
    };
    Some(Hint::new(at..at + flag.len_utf8(), message, help))
}

/// What is wrong with the braces that open at the error, or just before it.
fn braces(regex: &str, at: usize) -> Option<Hint> {
    let open =
        if regex[at..].starts_with('{') { at } else { regex[..at].trim_end().strip_suffix('{')?.len() };
    let rest = &regex[open..];
    if let Some(name) = name_in_braces(rest) {
        let help = format!("write `(?&{})`, or `\\{{` for a brace", name.replace('-', "_"));
        return Some(Hint::new(
            open..open + name.len() + 2,
            format!("`{{{name}}}` does not use a named pattern"),
            help,
        ));
    }
    let most = rest.strip_prefix("{,").and_then(|it| it.split_once('}')?.0.parse::<u32>().ok());
    let (len, message, help) = match (rest.get(..3), most) {
        (Some("{-}"), _) => (
            3,
            "`{-}` is not the difference of two classes here",
            "write `[[a-z]--[aeiou]]` for `[a-z]{-}[aeiou]`".into(),
        ),
        (Some("{+}"), _) => (
            3,
            "`{+}` is not the union of two classes here",
            "write `[[a-z][0-9]]` for `[a-z]{+}[0-9]`".into(),
        ),
        (_, Some(most)) => (2, "this count has no minimum", format!("write `{{0,{most}}}`")),
        _ if rest[1..].starts_with(|it: char| it.is_ascii_digit()) => return None,
        _ => (1, "this `{` does not start a count such as `{2,5}`", "write `\\{` for the character".into()),
    };
    Some(Hint::new(open..open + len, message, help))
}

fn unclosed_class(regex: &str, at: usize) -> Option<Hint> {
    if let Some(bracket) = bracket_in_class(regex) {
        return Some(Hint::nested_class(bracket));
    }
    let empty = ["[^]", "[]"].into_iter().find(|it| regex[at..].starts_with(it))?;
    let message = format!("in `{empty}`, the `]` is a member of the class, so the class never ends");
    let help = if empty == "[]" {
        r"write `\[\]` to match the two brackets"
    } else {
        "write `(?s:.)` for any character"
    };
    Some(Hint::new(at..at + empty.len(), message, help))
}

fn escape_in_class(escape: &str, place: Range<usize>) -> Option<Hint> {
    let help = match escape {
        r"\b" => r"write `\x08` for a backspace".to_owned(),
        r"\<" | r"\>" => format!("write `{}` without a backslash", &escape[1..]),
        _ => "move it out of the class, as a choice: `(?:[...]|...)`".to_owned(),
    };
    Some(Hint::new(place, format!("`{escape}` is an assertion, which a class cannot hold"), help))
}

/// The first `[` that most other tools would take for a member of a class.
fn bracket_in_class(regex: &str) -> Option<usize> {
    let (mut members_from, mut at) = (None, 0);
    while let Some(&byte) = regex.as_bytes().get(at) {
        match (byte, members_from) {
            (b'\\', _) => at += 1,
            (b'[', None) => members_from = Some(at + 1 + usize::from(regex[at..].starts_with("[^"))),
            (b'[', Some(_)) => match regex[at..].find(":]").filter(|_| regex[at..].starts_with("[:")) {
                Some(len) => at += len + 1,
                None => return Some(at),
            },
            (b']', Some(first)) if at > first => members_from = None,
            _ => {}
        }
        at += 1;
    }
    None
}
