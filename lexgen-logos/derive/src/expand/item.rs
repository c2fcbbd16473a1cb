//! The enum under `#[derive(Logos)]`. The compiler has parsed it already, so only the outline is read.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use super::attributes::{Definition, Options};
use super::cursor::Cursor;
use super::report::Reports;

pub(super) struct Item {
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    pub options: Options,
    pub variants: Vec<Variant>,
}

pub(super) enum Parameter {
    /// A name without its tick, and any bounds with their colon.
    Lifetime(Ident, TokenStream),
    Type(Ident),
}

pub(super) struct Variant {
    pub name: Ident,
    pub has_payload: bool,
    pub definitions: Vec<Definition>,
}

impl Item {
    /// Fails only if no implementation can be written. Other mistakes go to `reports`.
    pub fn parse(tokens: TokenStream, reports: &mut Reports) -> Result<Self> {
        let (mut input, mut options) = (Cursor::new(tokens, Span::call_site()), Options::default());
        while let Some((name, mut rest)) = attribute(&mut input) {
            if name == "logos" {
                reports.check(arguments(&name, &mut rest).and_then(|list| options.parse(&list)));
            }
        }
        for skip in &mut options.skips {
            if skip.folding.take().is_some() {
                let message = "`ignore(...)` has no effect on a `skip`, as in logos\n\
                    help: start the regex with `(?i)`";
                reports.warning(skip.text.span, message);
            }
        }
        skip_visibility(&mut input);
        if !input.eat_word("enum") {
            return Err(Error::new(input.span(), "`Logos` can only be derived for an enum"));
        }
        let name = input.word("the name of the enum")?;
        let parameters = parameters(&mut input)?;
        // Only a `where` clause can come before the body.
        let Some(TokenTree::Group(body)) = std::iter::from_fn(|| input.next()).last() else {
            return input.expected("the variants");
        };
        let (mut body, mut variants) = (Cursor::inside(&body), Vec::new());
        while !body.is_empty() {
            variants.push(Variant::parse(&mut body, reports)?);
        }
        Ok(Self { name, parameters, options, variants })
    }
}

impl Variant {
    fn parse(input: &mut Cursor, reports: &mut Reports) -> Result<Self> {
        let mut definitions = Vec::new();
        while let Some((name, mut rest)) = attribute(input) {
            if name == "token" || name == "regex" {
                let parse = |list| Definition::parse(&mut Cursor::inside(&list), name == "regex");
                definitions.extend(reports.check(arguments(&name, &mut rest).and_then(parse)));
            } else if name == "error" {
                let message = "no variant stands for errors: the lexer yields `Err`\nhelp: remove `#[error]`";
                reports.error(name.span(), message);
            }
        }
        skip_visibility(input);
        let name = input.word("a variant")?;
        let fields = input.eat_group(Delimiter::Parenthesis).or_else(|| input.eat_group(Delimiter::Brace));
        if let Some(fields) = fields.as_ref().filter(|it| !definitions.is_empty() && !is_one_field(it)) {
            reports.error(fields.span(), "a variant with a pattern has no fields, or one without a name");
        }
        // A discriminant.
        input.take_expression();
        input.expect_comma()?;
        Ok(Self { name, has_payload: fields.is_some(), definitions })
    }
}

/// The first word of the next attribute, and the rest of it.
fn attribute(input: &mut Cursor) -> Option<(Ident, Cursor)> {
    while input.eat('#') {
        let mut inner = Cursor::inside(&input.eat_group(Delimiter::Bracket)?);
        // A longer path is some other tool's.
        if let Some(name) = inner.word("a name").ok().filter(|_| !inner.sees(':')) {
            return Some((name, inner));
        }
    }
    None
}

fn arguments(name: &Ident, rest: &mut Cursor) -> Result<Group> {
    let list = rest.eat_group(Delimiter::Parenthesis);
    list.ok_or_else(|| Error::new(name.span(), format!("expected `#[{name}(...)]`")))
}

fn skip_visibility(input: &mut Cursor) {
    if input.eat_word("pub") {
        input.eat_group(Delimiter::Parenthesis);
    }
}

fn parameters(input: &mut Cursor) -> Result<Vec<Parameter>> {
    let mut parameters = Vec::new();
    if !input.eat('<') {
        return Ok(parameters);
    }
    while !input.eat('>') {
        while attribute(input).is_some() {}
        let is_lifetime = input.eat('\'');
        let name = input.word("a generic parameter")?;
        if name == "const" {
            return Err(Error::new(name.span(), "a token type cannot have a const parameter"));
        }
        let bounds = input.take_type();
        parameters.push(if is_lifetime { Parameter::Lifetime(name, bounds) } else { Parameter::Type(name) });
        input.eat(',');
    }
    Ok(parameters)
}

fn is_one_field(fields: &Group) -> bool {
    let mut inner = Cursor::inside(fields);
    let has_first = !inner.take_type().is_empty();
    inner.eat(',');
    fields.delimiter() == Delimiter::Parenthesis && has_first && inner.is_empty()
}
