//! All that the generated code says of the engine.

use lexgen_compiler::automata::alphabet::{Alphabet, FIRST_WIDE};
use lexgen_compiler::emit::tables;
use lexgen_compiler::pipeline::Compiled;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// The body of the function that gives the `Machine` of `lexgen-logos`.
pub(super) fn body(internal: &TokenStream, compiled: &Compiled, is_text: &TokenStream) -> TokenStream {
    let v2 = Ident::new("__v2", Span::call_site());
    let items = tables::items(&v2, &compiled.tables);
    let classes = compiled.minimal.alphabet.as_deref().map(wide_classes).unwrap_or_default();
    quote! {
        use #internal as #v2;
        #items
        #internal::Machine {
            tables: &__TABLES,
            features: __FEATURES,
            is_text: #is_text,
            wide_classes: &[#(#classes),*],
        }
    }
}

/// For each class of characters beyond ASCII, one of them and the bytes that any of them start with.
fn wide_classes(alphabet: &Alphabet) -> Vec<TokenStream> {
    let lead_bit = |unit: char| unit.encode_utf8(&mut [0; 4]).as_bytes()[0] % 64;
    let class = |(&sample, symbol): (&char, u8)| {
        let characters = alphabet.characters(symbol, symbol);
        let bits = characters.iter().flat_map(|range| lead_bit(range.start())..=lead_bit(range.end()));
        let leads = Literal::u64_unsuffixed(bits.fold(0, |leads, bit| leads | 1 << bit));
        let sample = sample.to_string();
        quote!((#sample, #leads))
    };
    alphabet.samples.iter().zip(FIRST_WIDE..=u8::MAX).map(class).collect()
}
