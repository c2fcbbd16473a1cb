//! The command `lalrpop`. It prints the `extern` block that tells LALRPOP about a grammar's tokens.

use std::collections::HashMap;
use std::fmt::Display;

use lexgen_compiler::grammar::{Empty, Variant};
use lexgen_compiler::syntax::{Head, Syntax};
use lexgen_core::Grammar;

use crate::args::Lalrpop;
use crate::failure::{Failure, Status};
use crate::{escape, load, terminal};

/// The words that LALRPOP reserves.
const KEYWORDS: [&str; 13] =
    ["dyn", "else", "enum", "extern", "for", "grammar", "if", "in", "match", "mut", "pub", "type", "where"];

pub fn run(args: &Lalrpop) -> Result<Status, Failure> {
    let syntax = load::syntax(&args.grammar, args.lexer.name())?;
    let grammar = Grammar::checked(&syntax, Empty::Refused)?;
    terminal::print(escape::lines(&extern_block(&syntax, &grammar)?))?;
    Ok(Status::Success)
}

fn extern_block(syntax: &Syntax, grammar: &Grammar) -> Result<String, Failure> {
    let header = syntax.header.as_ref().expect("a checked grammar has an enum");
    let (token, lifetime) = (&header.name.text, header.lifetime.as_ref().map(|it| format!("<{it}>")));
    let error = match (&syntax.options.error, &syntax.options.runtime) {
        (Some(error), _) => rust_type(error)?,
        (None, Some(runtime)) => rust_type(runtime)? + "::LexError",
        (None, None) => "lexgen_runtime::LexError".to_owned(),
    };
    let mut block = format!("extern {{\n    type Location = usize;\n    type Error = {error};\n\n");
    block += &format!("    enum {token}{} {{\n", lifetime.unwrap_or_default());
    for (variant, terminal) in grammar.variants.iter().zip(terminals(&grammar.variants)) {
        let Head::Token { name, payload } = &syntax.rules[variant.mentions[0]].head else {
            unreachable!("only a token rule mentions a variant");
        };
        let payload = payload.as_ref().map(rust_type).transpose()?.map(|it| format!("(<{it}>)"));
        block += &format!("        {terminal} => {token}::{}{},\n", name.text, payload.unwrap_or_default());
    }
    Ok(block + "    }\n}\n")
}

/// What the parser's grammar calls each variant: its literal if that tells it from all others, and else its name.
fn terminals(variants: &[Variant]) -> impl Iterator<Item = String> {
    let is_reserved = |variant: &Variant| KEYWORDS.contains(&variant.name.as_str());
    let mut uses = HashMap::<&str, usize>::new();
    for variant in variants {
        // A reserved name is written in quotes, like a literal.
        let text = if is_reserved(variant) { Some(&variant.name) } else { variant.literal.as_ref() };
        text.into_iter().for_each(|text| *uses.entry(text).or_default() += 1);
    }
    variants.iter().map(move |variant| match &variant.literal {
        _ if is_reserved(variant) => format!("\"{}\"", variant.name),
        Some(literal) if uses[literal.as_str()] == 1 => {
            quoted(literal).unwrap_or_else(|| variant.name.clone())
        }
        _ => variant.name.clone(),
    })
}

/// The text as a string of LALRPOP, unless it needs an escape that LALRPOP lacks.
fn quoted(text: &str) -> Option<String> {
    let written = |unit: char| match unit {
        '\'' => Some(unit.to_string()),
        _ => Some(unit.escape_debug().to_string()).filter(|it| !it.starts_with("\\u")),
    };
    Some(format!("\"{}\"", text.chars().map(written).collect::<Option<String>>()?))
}

/// A type on one line, with the spacing that people write.
fn rust_type(tokens: impl Display) -> Result<String, Failure> {
    let file = syn::parse_file(&format!("type T = {tokens};"))
        .map_err(|error| Failure::new(format!("`{tokens}` is not a Rust type: {error}")))?;
    let line = Vec::from_iter(prettyplease::unparse(&file).lines().map(|it| it.trim().to_owned())).join(" ");
    Ok(line.trim_start_matches("type T = ").trim_end_matches(';').to_owned())
}
