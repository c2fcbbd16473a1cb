//! Mistakes in the structure of a regex: its assertions, repetitions and choices.

use regex_syntax::ast::{self, AssertionKind, Ast, ClassSetItem, RepetitionKind};

use super::classes::high_byte;
use super::{Regex, range};
use crate::pattern::hints::{Hint, members};

pub(super) fn in_part(regex: Regex<'_>, ast: &Ast) -> Option<Hint> {
    match ast {
        Ast::Assertion(assertion) => angle_bracket(assertion),
        Ast::Literal(literal) => high_byte(regex, literal),
        Ast::Repetition(repetition) => possessive(regex, repetition),
        Ast::Flags(flags) => recursion(regex, flags),
        Ast::Alternation(choices) => choices.asts.windows(2).find_map(|pair| spaced_bar(&pair[0], &pair[1])),
        Ast::Concat(parts) => parts.asts.windows(2).find_map(|pair| negated_set(&pair[0], &pair[1])),
        _ => None,
    }
}

/// The mistakes with `^` and `$`, which other tools know only at the two ends of a pattern.
pub(super) fn in_whole(mut regex: Regex<'_>, tree: &Ast) -> Option<Hint> {
    let choices =
        if let Ast::Alternation(choices) = tree { &choices.asts[..] } else { std::slice::from_ref(tree) };
    let mut first = parts(&choices[0]);
    while let [Ast::Flags(written), rest @ ..] = first {
        regex.flags.set(&written.flags);
        first = rest;
    }
    if choices.len() > 1 {
        return anchor_before_choices(first, &choices[1..]);
    }
    let has_flags = first.iter().any(|part| matches!(part, Ast::Flags(_)));
    if regex.flags.multi_line || has_flags {
        return None;
    }
    start_of_line(regex, first).or_else(|| end_of_line(regex, first))
}

fn parts(ast: &Ast) -> &[Ast] {
    if let Ast::Concat(parts) = ast { &parts.asts } else { std::slice::from_ref(ast) }
}

fn is_assertion(ast: &Ast, kind: AssertionKind) -> bool {
    matches!(ast, Ast::Assertion(it) if it.kind == kind)
}

fn is_character(ast: &Ast, character: char) -> bool {
    matches!(ast, Ast::Literal(it) if it.c == character && it.kind == ast::LiteralKind::Verbatim)
}

/// The characters of a class that only lists some, and whether it is negated.
fn listed(ast: &Ast) -> Option<(String, bool)> {
    let Ast::ClassBracketed(class) = ast else { return None };
    let character =
        |item: &ClassSetItem| if let ClassSetItem::Literal(it) = item { Some(it.c) } else { None };
    Some((members(&class.kind)?.iter().map(character).collect::<Option<_>>()?, class.negated))
}

fn angle_bracket(assertion: &ast::Assertion) -> Option<Hint> {
    let (sign, side) = match assertion.kind {
        AssertionKind::WordBoundaryStartAngle => ('<', "start"),
        AssertionKind::WordBoundaryEndAngle => ('>', "end"),
        _ => return None,
    };
    let message =
        format!("`\\{sign}` is the boundary at the {side} of a word, and not the character `{sign}`");
    let help =
        format!("write `{sign}` without a backslash for the character, or `\\b{{{side}}}` for the boundary");
    Some(Hint::new(range(&assertion.span), message, help))
}

/// PCRE's `a*+`, `a++` and `a?+`.
fn possessive(regex: Regex<'_>, outer: &ast::Repetition) -> Option<Hint> {
    let Ast::Repetition(inner) = &*outer.ast else { return None };
    (outer.op.kind == RepetitionKind::OneOrMore).then(|| {
        let message = format!("`{}+` repeats a repetition, and is not possessive", regex.at(&inner.op.span));
        let help = "remove the last `+`, since the lexer never backtracks; write `\\+` for the character, or \
            `(?:...)+` to repeat the repetition";
        Hint::new(inner.op.span.start.offset..outer.op.span.end.offset, message, help)
    })
}

/// In PCRE, `(?R)` repeats the whole regex. Here it is the flag for CRLF, which stands before what it applies to.
fn recursion(regex: Regex<'_>, flags: &ast::SetFlags) -> Option<Hint> {
    let place = range(&flags.span);
    let (before, after) = (regex.text[..place.start].trim_end(), &regex.text[place.end..]);
    let follows_flags = before.rsplit_once("(?").is_some_and(|(_, rest)| {
        rest.trim_start_matches(|it: char| it.is_ascii_alphabetic() || it == '-').len() == 1
    });
    let is_first = before.is_empty() || before.ends_with('(') || follows_flags;
    let is_last = after.is_empty() || after.starts_with([')', '|']);
    (regex.at(&flags.span) == "(?R)" && (is_last || !is_first)).then(|| Hint::recursion(place))
}

/// JFlex and ANTLR ignore the spaces in `a | b`.
fn spaced_bar(left: &Ast, right: &Ast) -> Option<Hint> {
    let ([_, .., before], [after, second, ..]) = (parts(left), parts(right)) else { return None };
    let message = "the spaces around this `|` are part of the two choices";
    let help = "remove them, or start the regex with `(?x)`; to match a space here, write `[ ]`";
    let place = before.span().start.offset..after.span().end.offset;
    (is_character(before, ' ') && is_character(after, ' ') && !is_character(second, ' '))
        .then(|| Hint::new(place, message, help))
}

/// ANTLR's `~[\r\n]`. A real tilde before a class is followed by letters or brackets, and not by line ends or quotes.
fn negated_set(tilde: &Ast, next: &Ast) -> Option<Hint> {
    let class = if let Ast::Repetition(repetition) = next { &repetition.ast } else { next };
    let (characters, is_negated) = is_character(tilde, '~').then(|| listed(class))??;
    let help = "write `[^...]` to negate the class, or `\\~` for the character";
    (!is_negated && characters.contains(['\n', '\r', '"', '\''])).then(|| {
        Hint::new(range(tilde.span()), "`~` is a character, and does not negate the class after it", help)
    })
}

/// In flex, the `^` of `^a|b` applies to both choices. If another choice starts with an assertion or a line end, the
/// author knows that it does not here.
fn anchor_before_choices(first: &[Ast], others: &[Ast]) -> Option<Hint> {
    let [anchor, _, ..] = first else { return None };
    let starts_a_line = |choice: &Ast| match parts(choice) {
        [Ast::Literal(literal), ..] => literal.c == '\n' || literal.c == '\r',
        parts => matches!(parts, [Ast::Assertion(_), ..]),
    };
    let message = "this `^` is an anchor for the first choice only";
    let help = "write `^(?:A|B)` to anchor all choices, or `(?:^A)|B` for the first";
    (is_assertion(anchor, AssertionKind::StartLine) && !others.iter().any(starts_a_line))
        .then(|| Hint::new(range(anchor.span()), message, help))
}

/// `^` before an indentation or a directive. Only `#!` belongs at the start of a file.
fn start_of_line(regex: Regex<'_>, parts: &[Ast]) -> Option<Hint> {
    let [anchor, next, ..] = parts else { return None };
    let rest = &regex.text[next.span().start.offset..];
    let is_indentation = matches!(next, Ast::Repetition(it) if is_character(&it.ast, ' ')
        || listed(&it.ast).is_some_and(|(blanks, is_negated)| !is_negated && blanks.trim_matches([' ', '\t']).is_empty()));
    let is_directive = is_character(next, '#') && !rest.trim_start_matches(['#', '\\']).starts_with('!');
    let help = "write `(?m)^` for the start of each line, or `\\A` for the start of the input";
    (is_assertion(anchor, AssertionKind::StartLine) && (is_indentation || is_directive))
        .then(|| Hint::new(range(anchor.span()), "this `^` matches only at the start of the input", help))
}

/// `$` after a repetition that stops at a line end.
fn end_of_line(regex: Regex<'_>, parts: &[Ast]) -> Option<Hint> {
    let [.., Ast::Repetition(repetition), anchor] = parts else { return None };
    let stops_at_line_end = match &*repetition.ast {
        Ast::Dot(_) => !regex.flags.dot_matches_new_line,
        class => {
            listed(class).is_some_and(|(characters, is_negated)| is_negated && characters.contains('\n'))
        }
    };
    let help = "write `(?m:$)` for the end of each line, or `\\z` for the end of the input";
    (is_assertion(anchor, AssertionKind::EndLine) && stops_at_line_end)
        .then(|| Hint::new(range(anchor.span()), "this `$` matches only at the end of the input", help))
}
