//! Reads a callback. Logos does not parse one as Rust, but pastes its tokens into the generated code.

use lexgen_compiler::tokens::{Cursor, Parsed, Token, stream};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::fragments::is_wrapped_expression;
use super::version::{Closure, Version};

pub(super) struct Callback {
    pub form: Form,
    pub span: Span,
    /// Whether it is known to do nothing but skip, so that the engine can drop its matches without calling it.
    pub only_skips: bool,
}

pub(super) enum Form {
    /// What comes before `(lexer)`, which is mostly the path of a function.
    Callee(TokenStream),
    /// A closure of Rust.
    Closure(TokenStream),
    /// `|parameter| body`, where the body is the inside of a block.
    Pasted { parameter: Ident, body: TokenStream },
}

impl Callback {
    pub fn parse(input: &mut Cursor<'_>, version: Version) -> Parsed<Self> {
        let taken = input.take_expression();
        let written = Cursor::over(taken, input.last);
        let Some(first) = written.peek() else { return input.expected("a callback") };
        let tokens = stream(written.rest);
        let only_skips = matches!(&*spelling(&tokens), "logos::skip" | "::logos::skip" | "|_|logos::Skip");
        let form = match pasted(written).filter(|_| version.closure() != Closure::Rust) {
            Some(form) => form,
            None if written.sees_closure() => Form::Closure(tokens),
            None => Form::Callee(tokens),
        };
        Ok(Self { form, span: first.tree.span(), only_skips })
    }
}

/// Reads the one form of closure that logos knows. If its body starts with a bracket of any kind, logos takes the
/// inside for the body, and drops the rest.
fn pasted(mut input: Cursor<'_>) -> Option<Form> {
    let parameter = input.eat_puncts("|").then(|| input.ident("a name").ok())??.clone();
    if !input.eat_puncts("|") || input.sees("->") {
        return None;
    }
    let body = match input.peek()? {
        Token { tree: TokenTree::Group(group), .. } if is_written_bracket(group) => group.stream(),
        _ => stream(input.rest),
    };
    Some(Form::Pasted { parameter, body })
}

fn is_written_bracket(group: &proc_macro2::Group) -> bool {
    group.delimiter() != proc_macro2::Delimiter::None && !is_wrapped_expression(group)
}

/// The tokens with no space between them, to compare a path or a type with a known one.
pub(super) fn spelling(tokens: &TokenStream) -> String {
    tokens.to_string().split_whitespace().collect()
}
