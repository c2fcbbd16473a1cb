//! Collects errors and warnings, and turns them into code that makes rustc show them.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::tokens::Parsed;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

#[derive(Default)]
pub(super) struct Reports(Vec<Diagnostic>);

impl Reports {
    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| !diagnostic.is_warning())
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Keeps the error, so that the caller can go on to find more.
    pub fn check<T>(&mut self, result: Parsed<T>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// The errors, or the warnings if there are no errors. `spans` has the span for each anchor of a place.
    pub fn to_code(&self, spans: &[Span]) -> TokenStream {
        let code = |diagnostic: &Diagnostic| {
            let span = diagnostic.place().anchor.map_or_else(Span::call_site, |anchor| spans[anchor]);
            let text = diagnostic.body();
            if !diagnostic.is_warning() {
                return quote_spanned!(span=> ::core::compile_error! { #text });
            }
            // A macro cannot warn on stable Rust, but it can use something deprecated.
            let usage = quote_spanned!(span=> LOGOS_WARNING);
            quote!(const _: () = { #[deprecated(note = #text)] const LOGOS_WARNING: () = (); #usage };)
        };
        let has_errors = self.has_errors();
        self.0.iter().filter(|diagnostic| diagnostic.is_warning() != has_errors).map(code).collect()
    }
}
