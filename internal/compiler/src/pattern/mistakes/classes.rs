//! Mistakes between `[` and `]`.

use regex_syntax::ast::{self, ClassBracketed, ClassSet, ClassSetBinaryOpKind, ClassSetItem, LiteralKind};

use super::{Regex, range};
use crate::pattern::hints::{Hint, members, name_in_braces};

const POSIX_NAMES: [&str; 14] = [
    "alnum", "alpha", "ascii", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space",
    "upper", "word", "xdigit",
];

/// The classes that only JFlex has, with the nearest that we have.
const JFLEX_NAMES: [(&str, &str); 5] = [
    ("jletter", r"[\p{XID_Start}_$]"),
    ("jletterdigit", r"[\p{XID_Continue}$]"),
    ("letter", r"\p{Letter}"),
    ("lowercase", r"\p{Lowercase}"),
    ("uppercase", r"\p{Uppercase}"),
];

pub(super) fn in_outermost(regex: Regex<'_>, class: &ClassBracketed) -> Option<Hint> {
    let only_member = if let ClassSet::Item(item) = &class.kind { Some(item) } else { None };
    posix_name(regex, class, false)
        .or_else(|| needless_nesting(regex, only_member?))
        .or_else(|| bars(class))
        .or_else(|| ignored_space(regex, class))
}

pub(super) fn in_item(regex: Regex<'_>, item: &ClassSetItem) -> Option<Hint> {
    match item {
        ClassSetItem::Bracketed(class) => posix_name(regex, class, true),
        ClassSetItem::Union(union) => union.items.iter().find_map(|item| needless_nesting(regex, item)),
        ClassSetItem::Literal(literal) => braced_name(regex, literal).or_else(|| high_byte(regex, literal)),
        ClassSetItem::Range(characters) => odd_range(regex, characters),
        _ => None,
    }
}

/// In `[+--]` and `[&&||]`, other tools see only characters. An operation on sets has a set on its left.
pub(super) fn in_operation(operation: &ast::ClassSetBinaryOp) -> Option<Hint> {
    let is_empty = |set: &ClassSet| matches!(set, ClassSet::Item(ClassSetItem::Empty(_)));
    if !(is_empty(&operation.lhs) || is_empty(&operation.rhs) || has_only_characters(&operation.lhs)) {
        return None;
    }
    let (sign, meaning) = match operation.kind {
        ClassSetBinaryOpKind::Intersection => ('&', "intersection"),
        ClassSetBinaryOpKind::Difference => ('-', "difference"),
        ClassSetBinaryOpKind::SymmetricDifference => ('~', "symmetric difference"),
    };
    let message = format!("inside a class, `{sign}{sign}` is the {meaning} of two sets");
    Some(Hint::new(range(&operation.span), message, format!("write `\\{sign}` for the character")))
}

fn has_only_characters(set: &ClassSet) -> bool {
    members(set).is_some_and(|items| items.iter().all(|item| matches!(item, ClassSetItem::Literal(_))))
}

/// A name between colons that the parser has not taken for a POSIX class, as in `[:digit:]` and `[[:digits:]]`.
fn posix_name(regex: Regex<'_>, class: &ClassBracketed, is_nested: bool) -> Option<Hint> {
    let plain = |item: &ClassSetItem| match item {
        ClassSetItem::Literal(literal) if literal.kind == LiteralKind::Verbatim => literal.c,
        _ => ' ',
    };
    let text: String = members(&class.kind)?.iter().map(plain).collect();
    let parts: Vec<_> = text.split(':').map(|part| part.trim_start_matches('^')).collect();
    let name = match parts[..] {
        ["", name @ ("<" | ">"), ""] if is_nested => name,
        ["", name, ""] if name.len() > 2 && name.chars().all(|it| it.is_ascii_alphabetic() || it == '_') => {
            name
        }
        ["", name] | [name, ""] if POSIX_NAMES.contains(&name) => name,
        [_, ref inner @ .., _] => inner.iter().find(|name| POSIX_NAMES.contains(name))?,
        _ => return None,
    };
    let lowercase = name.to_ascii_lowercase();
    let similar =
        POSIX_NAMES.iter().find(|known| lowercase.get(..3).is_some_and(|start| known.starts_with(start)));
    let help = match (JFLEX_NAMES.iter().find(|it| it.0 == name), similar) {
        (Some((_, ours)), _) => format!("for JFlex's `[:{name}:]`, write `{ours}`"),
        _ if name.len() == 1 => {
            r"for the start or the end of a word, write `\b{start}` or `\b{end}`".to_owned()
        }
        (_, Some(known)) => {
            format!("write `[:{known}:]` inside a class, as in `[[:{known}:]]` or `[^[:{known}:]]`")
        }
        _ => format!("the POSIX classes are `{}`, as in `[[:digit:]]`", POSIX_NAMES.join("`, `")),
    };
    let message =
        format!("`{}` is not a POSIX class, but matches the characters of `:{name}:`", regex.at(&class.span));
    Some(Hint::new(range(&class.span), message, help))
}

/// Nobody nests a class of single characters on purpose, except beside `--` or `&&`. So the `[` was meant as a
/// character, or starts a form of POSIX such as `[=e=]`.
fn needless_nesting(regex: Regex<'_>, item: &ClassSetItem) -> Option<Hint> {
    let ClassSetItem::Bracketed(class) = item else { return None };
    let at = class.span.start.offset;
    let is_needless = !class.negated && has_only_characters(&class.kind);
    posix_name(regex, class, true).or_else(|| is_needless.then(|| Hint::nested_class(at)))
}

/// `[e|E]` and `[a|b|c]`.
fn bars(class: &ClassBracketed) -> Option<Hint> {
    let character =
        |item: &ClassSetItem| if let ClassSetItem::Literal(it) = item { Some(it.c) } else { None };
    let is_bar = |item: &&ClassSetItem| matches!(item, ClassSetItem::Literal(it) if it.c == '|' && it.kind == LiteralKind::Verbatim);
    let items = members(&class.kind)?;
    let mut bars = items.iter().filter(is_bar);
    let first = bars.next()?;
    let separates_two_cases = match items {
        [before, _, after] => {
            character(before).zip(character(after)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(&b))
        }
        _ => false,
    };
    let message = "inside a class, `|` is a character like any other, and does not separate choices";
    let help = "remove each `|`, or write `\\|` to match it";
    (separates_two_cases || bars.next().is_some()).then(|| Hint::new(range(first.span()), message, help))
}

/// flex and PCRE keep the space of `(?x)[ \t]`. Several spaces are taken for layout.
fn ignored_space(regex: Regex<'_>, class: &ClassBracketed) -> Option<Hint> {
    let (before, after) = regex.at(&class.span).split_once(' ').filter(|_| regex.flags.ignore_whitespace)?;
    let is_member = ["[", "[^", r"\t", r"\n", r"\r"].iter().any(|it| before.ends_with(it))
        || ["]", r"\t", r"\n", r"\r"].iter().any(|it| after.starts_with(it));
    let at = class.span.start.offset + before.len();
    (is_member && !before.ends_with('\\') && !after.contains([' ', '\n'])).then(|| {
        Hint::new(at..at + 1, "under `(?x)`, a space is ignored even inside a class", "write `\\x20`")
    })
}

/// flex's `{name}`. A name that the grammar does not define counts only if it looks like a word, unlike `{a-z}`.
fn braced_name(regex: Regex<'_>, brace: &ast::Literal) -> Option<Hint> {
    let at = brace.span.start.offset;
    let name = name_in_braces(&regex.text[at..])?;
    let ours = name.replace('-', "_");
    let is_defined = regex.syntax.lets.iter().any(|it| it.name.plain().eq_ignore_ascii_case(&ours));
    let message =
        format!("inside a class, `{{{name}}}` is just these characters, and does not use a named pattern");
    let help =
        format!("write out the characters of `{name}` here, or use it outside the class as `(?&{ours})`");
    (is_defined || name.len() > 2 && !name.contains('-'))
        .then(|| Hint::new(at..at + name.len() + 2, message, help))
}

/// A range that holds more or less than it seems to.
fn odd_range(regex: Regex<'_>, characters: &ast::ClassSetRange) -> Option<Hint> {
    let (ast::ClassSetRange { span, start, end }, written) = (characters, regex.at(&characters.span));
    if written == "A-z" {
        let message = "the range `A-z` also has the six signs between `Z` and `a`";
        return Some(Hint::new(range(span), message, "write `A-Za-z`"));
    }
    let in_bytes = high_byte(regex, start).or_else(|| high_byte(regex, end));
    let is_all_high_bytes = regex.flags.unicode && written.eq_ignore_ascii_case(r"\x80-\xFF");
    in_bytes.or(is_all_high_bytes.then(|| {
        let message =
            format!("`{written}` is the characters U+0080 to U+00FF, and not all that is beyond ASCII");
        Hint::new(
            range(span),
            message,
            r"write `\u{80}-\u{10FFFF}` for all of that, or `\u{80}-\u{FF}` for these",
        )
    }))
}

/// In a grammar for bytes, `\xFF` is still a character as long as Unicode is on.
pub(super) fn high_byte(regex: Regex<'_>, literal: &ast::Literal) -> Option<Hint> {
    let is_high = literal.kind == LiteralKind::HexFixed(ast::HexLiteralKind::X) && !literal.c.is_ascii();
    (is_high && regex.syntax.options.bytes && regex.flags.unicode).then(|| {
        let (written, code) = (regex.at(&literal.span), u32::from(literal.c));
        let message = format!("`{written}` is the character U+{code:04X}, which is two bytes of UTF-8");
        let help = format!("write br\"...\" for the single byte, or `\\u{{{code:X}}}` for the character");
        Hint::new(range(&literal.span), message, help)
    })
}
