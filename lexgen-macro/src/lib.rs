//! The [`lexer!`] macro. The code it generates needs the crate `lexgen-runtime`.
//!
//! This crate only passes the grammar to the compiler, and turns its diagnostics into errors and warnings of
//! rustc.

#![forbid(unsafe_code)]

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use lexgen_compiler::diagnostic::{Diagnostic, Place};
use lexgen_compiler::emit::Generated;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// Generates a token enum and its lexer from a grammar.
///
/// ```
/// lexgen_macro::lexer! {
///     #[derive(Debug, PartialEq)]
///     pub enum Token<'s>;
///
///     skip r"\s+";
///     Let = "let";                // "..." is literal text
///     Ident(&'s str) = r"[a-z]+"; // r"..." is a regex
///     Int(u64) = r"[0-9]+" => |lex| lex.slice().parse();
/// }
///
/// let tokens: Result<Vec<_>, _> = Token::lexer("let x 42").collect();
/// assert_eq!(tokens, Ok(vec![Token::Let, Token::Ident("x"), Token::Int(42)]));
/// ```
///
/// The longest match wins, then the higher `#[priority = N]`, then the earlier rule.
///
/// | form | meaning |
/// |---|---|
/// | `Name = P;`, `Name(T) = P;`, `Name;` | a token; with no action, `T` is the matched text |
/// | `skip P;`, `more P;` | `skip` drops the text, and `more` keeps it as the start of the next token |
/// | `Name = 258;` | the discriminant of a variant |
/// | `until Q` | the text up to where `Q` matches |
/// | `A \| B`, `end` | `A` or `B`; `end` matches the end of input |
/// | `P followed_by Q`, `P not_followed_by Q` | `P`, if `Q` does or does not follow; `Q` is not consumed |
/// | `P trailed_by Q` | `P`, if `Q` follows; `Q` is not consumed, but counts toward the length, as in lex |
/// | `let name = P;` | a pattern for use as `(?&name)` |
/// | `mode M: Parent { ... }` | rules for another mode; the parent is optional |
/// | `-> push(M)`, `-> pop`, `-> switch(M)` | changes mode after the match |
/// | `=> action` | a closure or path that is given the lexer |
/// | `=> \|lex, name\| ...` | a closure that is also given the group `(?<name>...)` |
/// | `#[lexer(state = S, error = E, bytes, ignore_case)]` | options, on the enum |
/// | `include "path";` | inserts a file; the path is relative to the folder of `Cargo.toml` |
///
/// `docs/language.md` in the repository is the full reference.
#[proc_macro]
pub fn lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let folder = manifest_folder();
    let Generated { code, diagnostics, files, spans } = Generated::from_tokens(input.into(), &folder);
    let reports = diagnostics.iter().map(|diagnostic| report(diagnostic, &spans, &folder));
    // Naming a file in `include_bytes!` is the stable way to rebuild when it changes.
    let files = files.iter().filter(|file| file.is_file()).filter_map(|file| file.to_str());
    quote!(#code #(#reports)* #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*).into()
}

/// The folder that an `include` is relative to. Bazel and Buck name it relative to the working directory, but
/// `include_bytes!` would take such a path as relative to the source file, so it is made absolute.
fn manifest_folder() -> PathBuf {
    let folder = Path::new(".").join(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    std::path::absolute(&folder).unwrap_or(folder)
}

/// Code that makes rustc show the diagnostic at its place in the grammar.
fn report(diagnostic: &Diagnostic, spans: &[Span], folder: &Path) -> TokenStream {
    let span_of = |place: &Place| place.anchor.map_or_else(Span::call_site, |anchor| spans[anchor]);
    let (span, mut text) = (span_of(diagnostic.place()), diagnostic.body());
    // On stable Rust a message has only one span, so a second place is named by its line number.
    if let Some((label, place)) = diagnostic.related().filter(|(_, place)| place.excerpt.is_none()) {
        text = format!("{text}\nnote: line {}: {label}", span_of(place).unwrap().line());
    }
    // Paths are shown as the user wrote them.
    if folder.parent().is_some() {
        text = text.replace(&format!(" {}{MAIN_SEPARATOR}", folder.display()), " ");
    }
    if !diagnostic.is_warning() {
        // These tokens have the user's edition. In edition 2015, the path `::core` does not name the crate.
        return quote_spanned!(span=> const _: () = { extern crate core as __core; __core::compile_error! { #text } };);
    }
    // A macro cannot warn on stable Rust, but it can use something deprecated.
    let usage = quote_spanned!(span=> LEXER_WARNING);
    quote! {
        const _: () = {
            #[deprecated(note = #text)]
            const LEXER_WARNING: () = ();
            #usage
        };
    }
}
