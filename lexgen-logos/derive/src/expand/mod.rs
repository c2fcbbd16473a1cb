//! The front end for `#[derive(Logos)]`: an enum with the attributes of logos becomes a [`Grammar`](lexgen_compiler::Grammar).
//!
//! The code that it generates runs on the crate `lexgen-logos`.

mod attributes;
mod cursor;
#[cfg(feature = "debug")]
mod debug;
mod emit;
mod generics;
mod item;
mod machine;
mod pattern;
mod report;
mod rewrite;
mod rules;
mod subpatterns;
mod ties;

use emit::Emitter;
use generics::Generics;
use item::Item;
use lexgen_compiler::pipeline::{Compiled, compile_with};
use lexgen_compiler::tables::Actions;
use proc_macro2::TokenStream;
use report::Reports;
use rules::Rules;

/// The implementation of `Logos` for an enum, with its errors and warnings.
pub fn derive_logos(input: TokenStream) -> TokenStream {
    let mut reports = Reports::default();
    let code = implement(input, &mut reports);
    reports.check(code).into_iter().chain([reports.into_code()]).collect()
}

fn implement(input: TokenStream, reports: &mut Reports) -> syn::Result<TokenStream> {
    let item = Item::parse(input, reports)?;
    let rules = Rules::new(&item, reports);
    let generics = Generics::new(&item)?;
    let compiled = if reports.has_errors() { None } else { compile(&item, &rules, reports) };
    Ok(Emitter::new(&item, &rules, &generics).implementation(compiled.as_ref()))
}

#[cfg_attr(not(feature = "debug"), expect(unused_variables))]
fn compile(item: &Item, rules: &Rules<'_>, reports: &mut Reports) -> Option<Compiled> {
    let compiled = rules.grammar().and_then(|grammar| {
        #[cfg(feature = "debug")]
        reports.check(debug::show(item, rules, &grammar));
        compile_with(&grammar, Actions::Ignore, |nfa, dfa| {
            ties::report(rules, &grammar, nfa, dfa, reports);
            Vec::new()
        })
    });
    compiled.map_err(|error| error.0.iter().for_each(|it| rules.report(it, reports))).ok()
}
