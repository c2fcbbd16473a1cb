//! Errors and warnings, as the code that makes the compiler show them.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Error, Result};

#[derive(Default)]
pub(super) struct Reports {
    errors: Vec<Error>,
    warnings: Vec<(Span, String)>,
}

impl Reports {
    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Keeps the error, so that the caller can go on to find more.
    pub fn check<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.errors.push(Error::new(span, message.into()));
    }

    pub fn warning(&mut self, span: Span, message: &str) {
        self.warnings.push((span, message.to_owned()));
    }

    /// The errors, or else the warnings.
    pub fn into_code(self) -> TokenStream {
        if self.has_errors() {
            return self.errors.into_iter().map(Error::into_compile_error).collect();
        }
        // A macro cannot warn on stable Rust, but it can use something deprecated.
        let warning = |(span, text)| {
            let usage = quote_spanned!(span=> LOGOS_WARNING);
            quote!(const _: () = { #[deprecated(note = #text)] const LOGOS_WARNING: () = (); #usage };)
        };
        self.warnings.into_iter().map(warning).collect()
    }
}
