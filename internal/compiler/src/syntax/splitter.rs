//! Splits the text of a grammar file into Rust tokens, each with its byte range.
//!
//! Inside a macro, `proc-macro2` gives no positions for text that it parses. So this module cuts the text at
//! spaces, comments and brackets, and lets `proc-macro2` parse each run in between. Within a run, the position
//! of a token follows from the lengths of those before it.

use std::ops::Range;
use std::sync::Arc;

use proc_macro2::{Delimiter, Group, TokenStream};

use super::{Parsed, attributes};
use crate::diagnostic::{Diagnostic, Excerpt, Place, SourceFile};
use crate::tokens::{self, Token};

const BRACKETS: [(char, char, Delimiter); 3] =
    [('(', ')', Delimiter::Parenthesis), ('[', ']', Delimiter::Bracket), ('{', '}', Delimiter::Brace)];

/// A bracket that has not been closed yet, with the tokens that came before it.
struct Open {
    at: usize,
    closer: char,
    delimiter: Delimiter,
    before: Vec<Token>,
}

pub(super) fn split(file: &Arc<SourceFile>, anchor: Option<usize>) -> Parsed<Vec<Token>> {
    split_part(file, 0..file.text.len(), anchor)
}

pub(super) fn split_part(
    file: &Arc<SourceFile>,
    part: Range<usize>,
    anchor: Option<usize>,
) -> Parsed<Vec<Token>> {
    let place =
        |range: Range<usize>| Place { anchor, excerpt: Some(Excerpt { file: Arc::clone(file), range }) };
    let (mut tokens, mut open, mut at) = (Vec::new(), Vec::<Open>::new(), part.start);
    while let Some(unit) = file.text[at..part.end].chars().next() {
        let (rest, mut len) = (&file.text[at..part.end], unit.len_utf8());
        if let Some(&(_, closer, delimiter)) = BRACKETS.iter().find(|it| it.0 == unit) {
            tokens::check_depth(open.len(), &place(at..at + 1))?;
            open.push(Open { at, closer, delimiter, before: std::mem::take(&mut tokens) });
        } else if is_bracket(unit) {
            let Some(group) = open.pop().filter(|it| it.closer == unit) else {
                return Err(Diagnostic::error(&place(at..at + 1), format!("this `{unit}` closes nothing"))
                    .with_help(format!("remove it, or write \"{unit}\" to match the character")));
            };
            let inner = std::mem::replace(&mut tokens, group.before);
            let tree = Group::new(group.delimiter, tokens::stream(&inner)).into();
            tokens.push(Token { tree, place: place(group.at..at + 1), inner });
        } else if !unit.is_whitespace() {
            let is_comment = starts_comment(rest);
            // Catch these two mistakes here. The text after them is rarely valid Rust, and would get a
            // misleading error.
            if unit == '#' && starts_prose(rest) && is_outside_rust(&open, &tokens) {
                return attributes::not_a_comment(&place(at..at + 1));
            }
            if let Some(quote) = escaped_quote(rest).filter(|_| is_outside_rust(&open, &tokens)) {
                return Err(Diagnostic::error(
                    &place(at + quote..at + quote + 2),
                    "a backslash does not escape a quote in r\"...\", so the regex ends here",
                )
                .with_help("write r#\"...\"#, in which a quote needs no backslash"));
            }
            len = match if is_comment { comment_len(rest).ok_or(0) } else { run_len(rest) } {
                Ok(len) => len,
                Err(opener) if !is_comment && ends_in_line_with_regex(&file.text[..at + opener]) => {
                    return Err(Diagnostic::error(
                        &place(at + opener..at + opener + 1),
                        "this string never ends",
                    )
                    .with_help("for a regex with a quote in it, write r#\"...\"#"));
                }
                Err(opener) => {
                    let what = if is_comment { "comment" } else { "string" };
                    return Err(Diagnostic::error(
                        &place(at + opener..at + opener + 1),
                        format!("this {what} never ends"),
                    ));
                }
            };
            let whole = place(at..at + len);
            let Ok(stream) = rest[..len].parse::<TokenStream>() else {
                return Err(Diagnostic::error(&whole, not_rust(&rest[..len])));
            };
            let mut start = at;
            for mut token in tokens::placed(stream, 0, &mut |_| whole.clone())? {
                // A doc comment's tokens all keep the place of the comment.
                let end = start + token.tree.to_string().len();
                if !is_comment && file.text.is_char_boundary(end) {
                    token.place = place(std::mem::replace(&mut start, end)..end);
                }
                tokens.push(token);
            }
        }
        at += len;
    }
    match open.pop() {
        Some(Open { at, closer, .. }) => {
            Err(Diagnostic::error(&place(at..at + 1), format!("this bracket has no closing `{closer}`")))
        }
        None => Ok(tokens),
    }
}

/// Whether the token after `tokens` belongs to the grammar itself, and not to an action, a type or an attribute.
fn is_outside_rust(open: &[Open], tokens: &[Token]) -> bool {
    let is_in_action = |tokens: &[Token]| {
        let item = tokens.rsplit(|token| token.is_punct(';')).next().unwrap_or_default();
        item.windows(2).any(|pair| pair[0].is_punct('=') && pair[1].is_punct('>'))
    };
    let is_mode = |group: &Open| {
        let heading = group.before.rsplit(|it| it.is_punct(';') || it.is_group(Delimiter::Brace)).next();
        let has_heading = heading.unwrap_or_default().iter().any(|token| token.is_word("mode"));
        group.delimiter == Delimiter::Brace && has_heading && !is_in_action(&group.before)
    };
    open.iter().all(is_mode) && !is_in_action(tokens)
}

/// Whether a `#` is followed by neither an attribute nor a lone word, which are left to the parser.
fn starts_prose(text: &str) -> bool {
    let rest = text[1..].trim_start();
    let is_attribute = rest.strip_prefix('!').unwrap_or(rest).trim_start().starts_with('[');
    !is_attribute && !rest.trim_start_matches(char::is_alphanumeric).starts_with(';')
}

/// If `text` starts with a raw string that ends in `\"`, the offset of that backslash.
fn escaped_quote(text: &str) -> Option<usize> {
    let head = text.trim_start_matches(|unit: char| unit.is_alphanumeric() || "_=|".contains(unit));
    let prefix = text[..text.len() - head.len()].rsplit(['=', '|']).next()?;
    let value = head.strip_prefix('"').filter(|_| matches!(prefix, "r" | "br"))?.split_once('"')?.0;
    let backslashes = value.len() - value.trim_end_matches('\\').len();
    (backslashes % 2 == 1).then(|| text.len() - head.len() + value.len())
}

fn ends_in_line_with_regex(text: &str) -> bool {
    text.rsplit('\n').next().unwrap_or_default().split([' ', '=']).any(|word| word.starts_with("r\""))
}

fn not_rust(run: &str) -> &'static str {
    if run.contains('"') && run.contains('\\') {
        "this is not a valid Rust string; for a regex, write r\"...\""
    } else {
        "this is not made of Rust tokens"
    }
}

fn is_bracket(unit: char) -> bool {
    "()[]{}".contains(unit)
}

fn starts_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with("/*")
}

/// The length of the comment that `text` starts with, or `None` if it never ends.
pub fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut depth, mut len) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(len..len + 2)? {
            b"/*" => (depth, len) = (depth + 1, len + 2),
            b"*/" => (depth, len) = (depth - 1, len + 2),
            _ => len += 1,
        }
    }
    Some(len)
}

/// The length of the run that `text` starts with, or the offset of a quote that is not closed.
fn run_len(text: &str) -> Result<usize, usize> {
    let mut len = 0;
    while let Some(unit) = text[len..].chars().next() {
        let (before, rest) = text.split_at(len);
        if unit.is_whitespace() || is_bracket(unit) || starts_comment(rest) {
            break;
        }
        len += match unit {
            '"' => string_len(before, rest).ok_or(len)?,
            '\'' => char_len(rest).unwrap_or(1),
            _ => unit.len_utf8(),
        };
    }
    Ok(len)
}

/// The length of the string that `text` starts with, if it ends. `before` ends in its prefix, such as `r#`.
pub fn string_len(before: &str, text: &str) -> Option<usize> {
    let prefix = before.trim_end_matches('#');
    if matches!(prefix.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next(), Some("r" | "br" | "cr"))
    {
        let closer = format!("\"{}", &before[prefix.len()..]);
        return Some(1 + text[1..].find(&closer)? + closer.len());
    }
    let mut len = 1;
    loop {
        match text.as_bytes().get(len)? {
            b'"' => return Some(len + 1),
            b'\\' => len += 2,
            _ => len += 1,
        }
    }
}

/// The length of a character literal, or `None` if the quote starts a lifetime.
pub fn char_len(text: &str) -> Option<usize> {
    match text[1..].chars().next()? {
        '\\' => Some(4 + text.get(3..)?.find('\'')?),
        unit => text[1 + unit.len_utf8()..].starts_with('\'').then(|| 2 + unit.len_utf8()),
    }
}
