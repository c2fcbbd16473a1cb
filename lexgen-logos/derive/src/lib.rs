//! The derive macro of `lexgen-logos`. Depend on that crate, which exports it.

#![forbid(unsafe_code)]

mod expand;

use expand::Version;
use proc_macro::TokenStream;

/// Implements `Logos` for an enum whose variants have patterns.
///
/// | attribute | meaning |
/// |---|---|
/// | `#[token("text", ...)]`, `#[regex("regex", ...)]` | on a variant: a pattern that gives it |
/// | `callback`, `priority = N`, `ignore(case)`, `allow_greedy = true` | what may follow a pattern |
/// | `#[logos(skip "regex")]`, `#[logos(skip("regex", ...))]` | drops what matches |
/// | `#[logos(subpattern name = "regex")]` | a regex for use as `(?&name)` |
/// | `#[logos(extras = Type)]` | the type of `lexer.extras` |
/// | `#[logos(error = Type)]`, `#[logos(error(Type, callback))]` | the error type, and how to make one |
/// | `#[logos(utf8 = false)]` | the input is `[u8]` |
/// | `#[logos(lifetime = 'a)]`, `#[logos(lifetime = none)]` | which lifetime is that of the input |
/// | `#[logos(type T = Type)]` | the type for a parameter of the enum |
/// | `#[logos(crate = path)]` | where the crate is, if not at `::logos` |
/// | `#[logos(export_dir = "path")]` | where the feature `debug` draws the automaton |
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, extras, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    expand::derive_logos(input.into(), Version::Lexgen).into()
}

/// The derives that the packages in `lexgen-logos/versions` export under the name `Logos`.
macro_rules! stand_ins {
    ($($version:ident, $name:ident, $function:ident;)*) => {$(
        /// Implements `Logos` for an enum whose variants have patterns, as one version of logos does.
        #[proc_macro_derive($name, attributes(logos, token, regex, error, extras, end))]
        pub fn $function(input: TokenStream) -> TokenStream {
            expand::derive_logos(input.into(), Version::$version).into()
        }
    )*};
}

stand_ins! {
    V0_12, Logos0_12, derive_logos_0_12;
    V0_13, Logos0_13, derive_logos_0_13;
    V0_14, Logos0_14, derive_logos_0_14;
    V0_15, Logos0_15, derive_logos_0_15;
    V0_16, Logos0_16, derive_logos_0_16;
}
