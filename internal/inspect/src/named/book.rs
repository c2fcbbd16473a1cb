//! Translates a regex from the notation of books and of JFLAP, where `+` is a union, into the usual syntax.

use std::ops::Range;

/// Whose notation a regex is in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// What the common textbooks write, with classes and escapes added.
    Book,
    /// The operators are `+`, `*` and brackets. Every other character is a symbol, even a space.
    Jflap,
}

/// What is wrong with some bytes of a regex.
pub(crate) struct Mistake {
    pub range: Range<usize>,
    pub message: String,
    pub help: &'static str,
}

/// The characters that mean something in [`Dialect::Book`].
pub(crate) const SPECIAL: &str = "()[]{}+∪|*∗⁺?^·⋅∘◦.!εϵλΛ∅Σ\\";

enum Token {
    Operand(String),
    Postfix(String),
    Infix(&'static str),
    Open,
    Close,
}

/// The regex in the usual syntax, with `ε` for the empty word and `∅` for the empty language.
pub(crate) fn translate(regex: &str, dialect: Dialect) -> Result<String, Mistake> {
    let (mut out, mut opens, mut at) = (String::new(), Vec::new(), 0);
    // The operator that still lacks its right side, and whether an operand has just ended.
    let (mut waiting, mut has_operand) = (None, false);
    while let Some(unit) = regex[at..].chars().next() {
        if dialect == Dialect::Book && unit.is_whitespace() {
            at += unit.len_utf8();
            continue;
        }
        let (token, len) = token(regex, at, dialect)?;
        let range = at..at + len;
        at = range.end;
        match token {
            Token::Operand(text) => {
                out += &text;
                (waiting, has_operand) = (None, true);
            }
            Token::Postfix(text) if has_operand => out += &text,
            Token::Infix(text) if has_operand => {
                out += text;
                (waiting, has_operand) = (Some(range), false);
            }
            Token::Postfix(_) | Token::Infix(_) => return Err(lonely(regex, waiting.unwrap_or(range))),
            Token::Open => {
                out += "(?:";
                opens.push(range);
                (waiting, has_operand) = (None, false);
            }
            Token::Close if waiting.is_some() => break,
            Token::Close => {
                opens.pop().ok_or_else(|| unbalanced(range, "this `)` closes nothing"))?;
                out.push(')');
                has_operand = true;
            }
        }
    }
    match (waiting, opens.pop()) {
        (Some(operator), _) => Err(lonely(regex, operator)),
        (None, Some(open)) => Err(unbalanced(open, "this `(` is never closed")),
        (None, None) => Ok(out),
    }
}

fn lonely(regex: &str, range: Range<usize>) -> Mistake {
    let help = match &regex[range.clone()] {
        "+" => "here `+` is a union; write `aa*` for one or more, and `λ` for the empty word",
        _ => "write `λ` for the empty word",
    };
    Mistake { message: format!("`{}` lacks an operand", &regex[range.clone()]), range, help }
}

fn unbalanced(range: Range<usize>, message: &str) -> Mistake {
    Mistake { range, message: message.to_owned(), help: "each `(` needs a `)` after it" }
}

/// The token that starts at `at`, and its length.
fn token(regex: &str, at: usize, dialect: Dialect) -> Result<(Token, usize), Mistake> {
    let rest = &regex[at..];
    let unit = rest.chars().next().expect("the caller has found a character");
    let refusal = |len: usize, message: &str, help| Mistake {
        range: at..at + len,
        message: format!("`{}` {message}", &rest[..len]),
        help,
    };
    let unknown = |help| refusal(unit.len_utf8(), "has no meaning in the notation of books", help);
    let token = match unit {
        '(' => Token::Open,
        ')' => Token::Close,
        '+' => Token::Infix("|"),
        '*' => Token::Postfix("*".to_owned()),
        '!' | 'ε' | 'ϵ' | 'λ' => Token::Operand("ε".to_owned()),
        '∅' => Token::Operand("∅".to_owned()),
        _ if dialect == Dialect::Jflap => symbol(unit),
        'Λ' => Token::Operand("ε".to_owned()),
        '∪' | '|' => Token::Infix("|"),
        '·' | '⋅' | '∘' | '◦' => Token::Infix(""),
        '∗' => Token::Postfix("*".to_owned()),
        '⁺' => Token::Postfix("+".to_owned()),
        // A bare `?` after `*` would be read as "lazy".
        '?' => Token::Postfix("{0,1}".to_owned()),
        '^' => {
            let help = "write `^*`, `^+` or a count such as `^3`, or `\\^` for the character";
            return power(rest).ok_or_else(|| refusal(1, "lacks its exponent", help));
        }
        '\\' => {
            let escaped = rest[1..].chars().next().filter(|it| !it.is_ascii_alphanumeric());
            let help = "a backslash goes before an operator; put other escapes in a class, as in `[\\n]`";
            let escaped = escaped.ok_or_else(|| refusal(1, "escapes nothing here", help))?;
            return Ok((symbol(escaped), 1 + escaped.len_utf8()));
        }
        '[' => {
            let help = "square brackets hold a class, as in `[a-z]`; group with `(` and `)`";
            let len = class_len(rest).ok_or_else(|| refusal(1, "does not start a class", help))?;
            return Ok((Token::Operand(rest[..len].to_owned()), len));
        }
        '.' => return Err(unknown("write nothing or `·` for concatenation, and `\\.` for a full stop")),
        'Σ' => return Err(unknown("write the alphabet out, as in `(0+1)`, or `\\Σ` for the letter")),
        '{' | '}' | ']' => return Err(unknown("group with `(` and `)`, and repeat with `^3`")),
        _ => symbol(unit),
    };
    Ok((token, unit.len_utf8()))
}

fn symbol(unit: char) -> Token {
    Token::Operand(format!("\\x{{{:X}}}", u32::from(unit)))
}

/// Reads `^*`, `^+` or `^3`.
fn power(text: &str) -> Option<(Token, usize)> {
    if text[1..].starts_with(['*', '+']) {
        return Some((Token::Postfix(text[1..2].to_owned()), 2));
    }
    let digits = text[1..].bytes().take_while(u8::is_ascii_digit).count();
    (digits > 0).then(|| (Token::Postfix(format!("{{{}}}", &text[1..=digits])), 1 + digits))
}

/// The length of the class at the start of `text`. Some books group with square brackets, so one that has an
/// operator inside is no class.
fn class_len(text: &str) -> Option<usize> {
    let mut units = text.char_indices().skip(1);
    loop {
        match units.next()? {
            (at, ']') => return regex_syntax::parse(&text[..=at]).is_ok().then_some(at + 1),
            (_, '\\') => _ = units.next(),
            (_, '(' | ')' | '+' | '*' | '∪') => return None,
            _ => {}
        }
    }
}
