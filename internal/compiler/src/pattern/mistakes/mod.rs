//! Finds the parts of a valid regex that mean something else in flex, JFlex, ANTLR or PCRE than they do here.
//!
//! Most of these constructs have a proper use too. Each check therefore asks for enough evidence that the other
//! meaning was intended, and its cure also shows how to write the meaning here so that it draws no warning.

mod classes;
mod operators;
mod words;

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, Flag};

use super::hints::Hint;
use super::references::masked;
use super::regex::within;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Lint, Literal, Syntax};

/// The first mistake inside the classes of a regex and the first outside them, as warnings unless they are `allowed`.
pub fn mistakes(literal: &Literal, syntax: &Syntax, allowed: &[Lint]) -> Vec<Diagnostic> {
    let Some(text) = str::from_utf8(&literal.value).ok().filter(|_| literal.is_regex) else {
        return Vec::new();
    };
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(syntax.options.max_nesting).build();
    let Ok(tree) = parser.parse(&masked(text)) else { return Vec::new() };
    let flags = Flags { unicode: !literal.is_bytes, ..Flags::default() };
    let finder = Finder { regex: Regex { text, syntax, flags }, outer: Vec::new(), found: Found::default() };
    let Ok(Found { in_class, outside, classes }) = ast::visit(&tree, finder);
    let whole = Regex { text, syntax, flags };
    let outside = words::check(whole, &classes).or(outside).or_else(|| operators::in_whole(whole, &tree));
    let warning = |(lint, hint): (Lint, Option<Hint>)| {
        let Hint { range, message, help } = hint?;
        lint.report(Diagnostic::warning(&within(literal, range), message), &help, allowed)
    };
    [(Lint::SuspiciousClass, in_class), (Lint::ForeignSyntax, outside)]
        .into_iter()
        .filter_map(warning)
        .collect()
}

/// A regex, as seen from one place in it.
#[derive(Clone, Copy)]
struct Regex<'r> {
    text: &'r str,
    syntax: &'r Syntax,
    flags: Flags,
}

#[derive(Clone, Copy, Default)]
struct Flags {
    unicode: bool,
    multi_line: bool,
    dot_matches_new_line: bool,
    ignore_whitespace: bool,
}

impl<'r> Regex<'r> {
    fn at(self, span: &ast::Span) -> &'r str {
        &self.text[range(span)]
    }
}

impl Flags {
    fn set(&mut self, written: &ast::Flags) {
        let flags = [
            (&mut self.unicode, Flag::Unicode),
            (&mut self.multi_line, Flag::MultiLine),
            (&mut self.dot_matches_new_line, Flag::DotMatchesNewLine),
            (&mut self.ignore_whitespace, Flag::IgnoreWhitespace),
        ];
        for (state, flag) in flags {
            *state = written.flag_state(flag).unwrap_or(*state);
        }
    }
}

fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

#[derive(Default)]
struct Found {
    in_class: Option<Hint>,
    outside: Option<Hint>,
    /// Where the outermost classes are, in order.
    classes: Vec<Range<usize>>,
}

/// Shows each part of a regex to the checks, with the flags that hold there.
struct Finder<'r> {
    regex: Regex<'r>,
    /// The flags around each open group.
    outer: Vec<Flags>,
    found: Found,
}

impl ast::Visitor for Finder<'_> {
    type Output = Found;
    type Err = Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        let Self { regex, outer, found } = self;
        found.outside = found.outside.take().or_else(|| operators::in_part(*regex, ast));
        match ast {
            Ast::Flags(written) => regex.flags.set(&written.flags),
            Ast::Group(group) => {
                outer.push(regex.flags);
                group.flags().into_iter().for_each(|written| regex.flags.set(written));
            }
            Ast::ClassBracketed(class) => {
                found.classes.push(range(&class.span));
                found.in_class = found.in_class.take().or_else(|| classes::in_outermost(*regex, class));
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(_) = ast {
            self.regex.flags = self.outer.pop().unwrap_or_default();
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ast::ClassSetItem) -> Result<(), Infallible> {
        self.found.in_class = self.found.in_class.take().or_else(|| classes::in_item(self.regex, item));
        Ok(())
    }

    fn visit_class_set_binary_op_pre(&mut self, operation: &ast::ClassSetBinaryOp) -> Result<(), Infallible> {
        self.found.in_class = self.found.in_class.take().or_else(|| classes::in_operation(operation));
        Ok(())
    }

    fn finish(self) -> Result<Found, Infallible> {
        Ok(self.found)
    }
}
