//! The front end for `#[derive(Logos)]`, in four steps.
//!
//! 1. `item` and `attributes` read the enum, after `fragments` has protected what `macro_rules!` put into it.
//! 2. `pattern` parses each pattern as logos would, and `rules` hands them to the compiler as a grammar.
//! 3. The compiler builds the tables, and `ties` looks for rules that logos would refuse as ambiguous.
//! 4. `emit` writes the implementation, which runs on the crate `lexgen-logos`.
//!
//! Each step asks the table in `version` how the version of logos that it stands in for behaves.

mod attributes;
mod callback;
#[cfg(feature = "debug")]
mod debug;
mod emit;
mod fragments;
mod generics;
mod input;
mod item;
mod machine;
mod pattern;
mod priority;
mod report;
mod rewrite;
mod rules;
mod subpatterns;
mod ties;
mod version;

use emit::Emitter;
use generics::Generics;
use item::Item;
use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::pipeline::{Compiled, compile_with};
use lexgen_compiler::tables::Actions;
use lexgen_compiler::tokens::{self, Cursor, Parsed};
use proc_macro2::{Span, TokenStream};
use report::Reports;
use rules::Rules;
pub use version::Version;

/// The implementation of `Logos` for an enum, with its errors and warnings.
pub fn derive_logos(input: TokenStream, version: Version) -> TokenStream {
    let (mut reports, mut spans) = (Reports::default(), Vec::new());
    let code = implement(input, version, &mut spans, &mut reports);
    reports.check(code).into_iter().chain([reports.to_code(&spans)]).collect()
}

fn implement(
    input: TokenStream,
    version: Version,
    spans: &mut Vec<Span>,
    reports: &mut Reports,
) -> Parsed<TokenStream> {
    let tokens = tokens::anchored(fragments::parenthesize(input), spans)?;
    let item = Item::parse(Cursor::over(&tokens, &Place::default()), version, reports)?;
    let rules = Rules::new(&item, reports);
    let generics = Generics::new(&item)?;
    let compiled = compile(&rules, reports);
    Ok(Emitter::new(&item, &rules, &generics).implementation(compiled.as_ref()))
}

fn compile(rules: &Rules<'_>, reports: &mut Reports) -> Option<Compiled> {
    let grammar = rules.grammar(reports)?;
    #[cfg(feature = "debug")]
    reports.check(debug::show(rules, &grammar));
    let compiled = compile_with(&grammar, Actions::Ignore, |nfa, dfa| {
        ties::report(rules, &grammar, nfa, dfa, reports);
        Vec::new()
    });
    compiled
        .map_err(|error| error.diagnostics().iter().for_each(|it| reports.add(rules.reword(it, &grammar))))
        .ok()
}
