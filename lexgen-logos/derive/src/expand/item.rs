//! Reads the enum under `#[derive(Logos)]`.
//!
//! Rustc has already checked its syntax, so only the names, the attributes and the generic parameters are read.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::tokens::{Cursor, Name, Parsed, Token, stream};
use proc_macro2::{Delimiter, Ident, TokenStream};

use super::attributes::{Definition, Options};
use super::report::Reports;
use super::version::{Support, Version};

pub(super) struct Item {
    pub version: Version,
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
    /// Where it is marked `#[error]`.
    error_mark: Option<Place>,
    pub definitions: Vec<Definition>,
}

impl Item {
    /// Fails only if no implementation can be written. Other mistakes go to `reports`.
    pub fn parse(mut input: Cursor<'_>, version: Version, reports: &mut Reports) -> Parsed<Self> {
        let mut options = Options::default();
        while let Some((name, mut rest)) = attribute(&mut input) {
            if name.text == "logos" {
                reports.check(arguments(&name, &mut rest).and_then(|list| options.parse(list, version)));
            }
        }
        for skip in &mut options.skips {
            drop_folding(skip, version, reports);
        }
        skip_visibility(&mut input);
        if !input.eat_word("enum") {
            return Err(Diagnostic::error(input.place(), "`Logos` can only be derived for an enum"));
        }
        let name = input.ident("the name of the enum")?.clone();
        let place = input.last;
        let parameters = parameters(&mut input)?;
        // Only a `where` clause can come before the body.
        let Some(body) = input.rest.last().filter(|it| it.is_group(Delimiter::Brace)) else {
            return input.expected("the variants");
        };
        let (mut body, mut variants) = (Cursor::inside(body), Vec::new());
        while !body.is_empty() {
            variants.push(Variant::parse(&mut body, version, reports)?);
        }
        check_error_marks(&variants, place, version, reports);
        Ok(Self { version, name, parameters, options, variants })
    }

    /// Each definition with its variant, or with `None` for a `skip`.
    pub fn definitions(&self) -> impl Iterator<Item = (Option<&Variant>, &Definition)> {
        let tokens =
            self.variants.iter().flat_map(|it| it.definitions.iter().map(move |one| (Some(it), one)));
        self.options.skips.iter().map(|definition| (None, definition)).chain(tokens)
    }

    pub fn error_variant(&self) -> Option<&Variant> {
        self.variants.iter().find(|variant| variant.error_mark.is_some())
    }
}

impl Variant {
    fn parse(input: &mut Cursor<'_>, version: Version, reports: &mut Reports) -> Parsed<Self> {
        let (mut definitions, mut error_mark) = (Vec::new(), None);
        while let Some((name, mut rest)) = attribute(input) {
            if name.text == "token" || name.text == "regex" {
                let parse =
                    |list| Definition::parse(&mut Cursor::inside(list), name.text == "regex", version);
                definitions.extend(reports.check(arguments(&name, &mut rest).and_then(parse)));
            } else if name.text == "error" {
                error_mark = Some(name.place);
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
        Ok(Self { name, has_payload: fields.is_some(), error_mark, definitions })
    }
}

/// No version of logos folds the case of a `skip`.
fn drop_folding(skip: &mut Definition, version: Version, reports: &mut Reports) {
    let (place, help) = (&skip.text.place, "start the regex with `(?i)`");
    match skip.folding.take().map(|_| version.ignore_on_skip()) {
        Some(Support::No) => reports.add(version.refusal(place, "`ignore(...)` on a `skip`", help)),
        Some(Support::Warn) => {
            let message = "`ignore(...)` has no effect on a `skip`, as in logos";
            reports.add(Diagnostic::warning(place, message).with_help(help));
        }
        Some(Support::Yes) | None => {}
    }
}

/// Checks that one variant is marked `#[error]` if the version needs that, and that none is otherwise.
fn check_error_marks(variants: &[Variant], name: &Place, version: Version, reports: &mut Reports) {
    let mut marks = variants.iter().filter_map(|variant| variant.error_mark.as_ref());
    let message = match version.has_error_variant() {
        true => "only one variant can stand for errors",
        false => "no variant stands for errors: the lexer yields `Err`",
    };
    if version.has_error_variant() && marks.next().is_none() {
        let error = Diagnostic::error(name, "no variant stands for errors");
        reports.add(error.with_help("add a variant such as `#[error] Error`"));
    }
    for place in marks {
        reports.add(Diagnostic::error(place, message).with_help("remove `#[error]`"));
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
