//! Notation of other tools that is ordinary text here, so that the syntax tree of the regex does not show it.

use std::ops::Range;

use super::Regex;
use crate::pattern::hints::Hint;

/// `classes` says where the classes of the regex are.
pub(super) fn check(regex: Regex<'_>, classes: &[Range<usize>]) -> Option<Hint> {
    // Blank out what is inside classes and after backslashes, and keep all offsets.
    let (mut plain, mut is_escaped) = (regex.text.as_bytes().to_vec(), false);
    classes.iter().for_each(|class| plain[class.start + 1..class.end - 1].fill(0));
    for byte in &mut plain {
        if std::mem::take(&mut is_escaped) && byte.is_ascii() {
            *byte = 0;
        } else {
            is_escaped = *byte == b'\\';
        }
    }
    let plain = String::from_utf8(plain).ok()?;
    let quotes = || ['"', '\''].into_iter().find_map(|quote| quoted_text(&plain, quote));
    start_condition(regex)
        .or_else(|| quoted_range(&plain))
        .or_else(quotes)
        .or_else(|| bare_name(regex, &plain))
}

/// flex's `<<EOF>>` and `<S>r`.
fn start_condition(regex: Regex<'_>) -> Option<Hint> {
    if regex.text == "<<EOF>>" {
        let message = "this regex matches the text `<<EOF>>`, and not the end of input";
        return Some(Hint::new(0..regex.text.len(), message, "write `end` in place of the regex"));
    }
    let (list, rest) = regex.text.strip_prefix('<')?.split_once('>')?;
    let is_initial = |name: &str| name == "INITIAL" || name == "YYINITIAL";
    let is_mode =
        |name: &str| is_initial(name) || regex.syntax.modes.iter().any(|it| it.name.plain() == name);
    (!rest.is_empty() && list.split(',').all(|name| is_mode(name.trim()))).then(|| {
        let names: Vec<_> =
            list.split(',').map(str::trim).map(|it| if is_initial(it) { "Main" } else { it }).collect();
        let help = match names[..] {
            ["Main"] => "remove it, since the top-level rules are the initial mode".to_owned(),
            _ => format!("put the rule in `mode {} {{ ... }}`", names.join(", ")),
        };
        Hint::new(0..list.len() + 2, format!("`<{list}>` is text to match, and not a start condition"), help)
    })
}

/// ANTLR's `'a'..'z'`.
fn quoted_range(plain: &str) -> Option<Hint> {
    plain.as_bytes().windows(8).enumerate().find_map(|(at, window)| {
        let &[b'\'', first, b'\'', b'.', b'.', b'\'', last, b'\''] = window else { return None };
        (first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric()).then(|| {
            let help = format!("write `[{}-{}]`", char::from(first), char::from(last));
            Hint::new(
                at..at + 8,
                "this is not a range, but matches quotes and any two characters between them",
                help,
            )
        })
    })
}

/// Quotes that were meant to make text literal, as in `"/*"`. Patterns for strings are full of real quotes, so only
/// short operators count, and a dot between two other parts.
fn quoted_text(plain: &str, quote: char) -> Option<Hint> {
    let quotes: Vec<_> = plain.match_indices(quote).map(|(at, _)| at).collect();
    let pairs = Some(quotes.chunks_exact(2)).filter(|pairs| pairs.remainder().is_empty())?;
    pairs.into_iter().find_map(|pair| {
        let (before, text, after) = (&plain[..pair[0]], &plain[pair[0] + 1..pair[1]], &plain[pair[1] + 1..]);
        let is_operator = match text {
            "." => {
                before.trim_end().ends_with(['+', '*', ']', ')'])
                    && after.trim_start().starts_with(['[', '(', '\\'])
            }
            "+" | "*" | "0x" | "0X" => true,
            _ => (2..=4).contains(&text.len()) && text.chars().all(|it| "/*+-<>!=:&".contains(it)),
        };
        is_operator.then(|| {
            let message =
                format!("these quotes are characters to match, and do not make `{text}` literal text");
            let escaped = regex_syntax::escape(text).replace(r"\-", "-");
            let help = format!("write `{escaped}` without the quotes, or `[{quote}]` to match a quote");
            Hint::new(pair[0]..pair[1] + 1, message, help)
        })
    })
}

/// ANTLR's `DIGIT+`, where `DIGIT` names a pattern.
fn bare_name(regex: Regex<'_>, plain: &str) -> Option<Hint> {
    plain.match_indices(['+', '*']).find_map(|(end, _)| {
        let start = plain[..end].trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len();
        let name =
            Some(&plain[start..end]).filter(|it| it.len() > 2 && it.starts_with(char::is_uppercase))?;
        regex.syntax.lets.iter().any(|it| it.name.plain() == name).then(|| {
            let message = format!("`{name}` is text to match, and does not use the named pattern");
            Hint::new(start..end, message, format!("write `(?&{name})`"))
        })
    })
}
