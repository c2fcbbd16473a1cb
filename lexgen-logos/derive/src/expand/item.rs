//! Reads the enum under `#[derive(Logos)]`.
//!
//! Rustc has already checked its syntax, so only the names, the attributes and the generic parameters are read.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::tokens::{Cursor, Name, Parsed, Token, stream};
use proc_macro2::{Delimiter, Ident, TokenStream};

use super::attributes::{Definition, Options};
use super::report::Reports;

pub(super) struct Item {
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    pub options: Options,
    pub variants: Vec<Variant>,
}

/// A generic parameter of the enum.
pub(super) struct Parameter {
    /// A lifetime is named without its apostrophe.
    pub name: Ident,
    pub place: Place,
    pub is_lifetime: bool,
    /// Any bounds, with their colon.
    pub bounds: TokenStream,
}

pub(super) struct Variant {
    pub name: Ident,
    pub has_payload: bool,
    pub definitions: Vec<Definition>,
}

impl Item {
    /// Fails only if no implementation can be written. Other mistakes go to `reports`.
    pub fn parse(mut input: Cursor<'_>, reports: &mut Reports) -> Parsed<Self> {
        let mut options = Options::default();
        while let Some((name, mut rest)) = attribute(&mut input) {
            if name.text == "logos" {
                reports.check(arguments(&name, &mut rest).and_then(|list| options.parse(list)));
            }
        }
        for skip in &mut options.skips {
            if skip.folding.take().is_some() {
                let message = "`ignore(...)` has no effect on a `skip`, as in logos";
                reports.add(
                    Diagnostic::warning(&skip.text.place, message).with_help("start the regex with `(?i)`"),
                );
            }
        }
        skip_visibility(&mut input);
        if !input.eat_word("enum") {
            return Err(Diagnostic::error(input.place(), "`Logos` can only be derived for an enum"));
        }
        let name = input.ident("the name of the enum")?.clone();
        let parameters = parameters(&mut input)?;
        // Only a `where` clause can come before the body.
        let Some(body) = input.rest.last().filter(|it| it.is_group(Delimiter::Brace)) else {
            return input.expected("the variants");
        };
        let (mut body, mut variants) = (Cursor::inside(body), Vec::new());
        while !body.is_empty() {
            variants.push(Variant::parse(&mut body, reports)?);
        }
        Ok(Self { name, parameters, options, variants })
    }
}

impl Variant {
    fn parse(input: &mut Cursor<'_>, reports: &mut Reports) -> Parsed<Self> {
        let mut definitions = Vec::new();
        while let Some((name, mut rest)) = attribute(input) {
            if name.text == "token" || name.text == "regex" {
                let parse = |list| Definition::parse(&mut Cursor::inside(list), name.text == "regex");
                definitions.extend(reports.check(arguments(&name, &mut rest).and_then(parse)));
            } else if name.text == "error" {
                let error =
                    Diagnostic::error(&name.place, "no variant stands for errors: the lexer yields `Err`");
                reports.add(error.with_help("remove `#[error]`"));
            }
        }
        skip_visibility(input);
        let name = input.ident("a variant")?.clone();
        let fields = input.eat_group(Delimiter::Parenthesis).or_else(|| input.eat_group(Delimiter::Brace));
        if let Some(fields) = fields.filter(|it| !definitions.is_empty() && !is_one_field(it)) {
            reports.add(Diagnostic::error(
                &fields.place,
                "a variant with a pattern has no fields, or one without a name",
            ));
        }
        // Skip the discriminant, if there is one.
        input.take_expression();
        input.expect_comma()?;
        Ok(Self { name, has_payload: fields.is_some(), definitions })
    }
}

/// The first word of the next attribute, and the rest of it.
fn attribute<'t>(input: &mut Cursor<'t>) -> Option<(Name, Cursor<'t>)> {
    while input.eat_puncts("#") {
        let mut inner = Cursor::inside(input.eat_group(Delimiter::Bracket)?);
        // An attribute with a longer path belongs to some other tool.
        if let Some(name) = inner.word("a name").ok().filter(|_| !inner.sees(":")) {
            return Some((name, inner));
        }
    }
    None
}

fn arguments<'t>(name: &Name, rest: &mut Cursor<'t>) -> Parsed<&'t Token> {
    let list = rest.eat_group(Delimiter::Parenthesis);
    list.ok_or_else(|| Diagnostic::error(&name.place, format!("expected `#[{}(...)]`", name.text)))
}

fn skip_visibility(input: &mut Cursor<'_>) {
    if input.eat_word("pub") {
        input.eat_group(Delimiter::Parenthesis);
    }
}

fn parameters(input: &mut Cursor<'_>) -> Parsed<Vec<Parameter>> {
    let mut parameters = Vec::new();
    if !input.eat_puncts("<") {
        return Ok(parameters);
    }
    while !input.eat_puncts(">") {
        while attribute(input).is_some() {}
        let is_lifetime = input.eat_puncts("'");
        let name = input.ident("a generic parameter")?.clone();
        let place = input.last.clone();
        if name == "const" {
            return Err(Diagnostic::error(&place, "a token type cannot have a const parameter"));
        }
        parameters.push(Parameter { name, place, is_lifetime, bounds: stream(input.take_type()) });
        input.eat_puncts(",");
    }
    Ok(parameters)
}

fn is_one_field(fields: &Token) -> bool {
    let mut inner = Cursor::inside(fields);
    let has_first = !inner.take_type().is_empty();
    inner.eat_puncts(",");
    fields.is_group(Delimiter::Parenthesis) && has_first && inner.is_empty()
}
