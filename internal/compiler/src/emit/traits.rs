//! Generates the implementations of the runtime's traits `Lex`, `Streamable` and `Vocabulary` for the token
//! type.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::emitter::{Emitter, Selection, Variant};
use super::fragments::{free_lifetime, span_of};
use crate::tables::TableData;

impl Emitter<'_> {
    pub fn lex(&self) -> TokenStream {
        let Self { v2, name, generics, lifetime, source, state, .. } = self;
        let (lex, error) = (self.public("Lex"), self.error_type());
        let arms = self.variants.iter().map(|Variant { index, name, payload, .. }| {
            let fields = payload.map(|_| quote!((..)));
            quote!(Self::#name #fields => #index)
        });
        let selection =
            Selection { key: quote!(*self), arms: arms.collect(), default: None, locals: &[], arm_lines: 1 };
        let option = self.public("Option");
        let (plain, act, modes, index) =
            (self.plain(), self.act(), self.mode_items(), self.select(selection));
        let labels = self.grammar.variants.iter().map(|variant| &variant.label);
        let (action_kind, inline_always) = (self.action_kind(), self.inline_always());
        let mut payloads = self.variants.iter().filter(|it| it.is_plain).filter_map(|it| it.payload);
        let has_conversions = payloads.any(|payload| !payload.to_string().starts_with('&'));
        quote! {
            #[automatically_derived]
            impl<#lifetime> #lex<#lifetime> for #name #generics {
                type Source = #source;
                type State = #state;
                type Error = #error;
                const FEATURES: &'static #v2::Features = __FEATURES;
                const LABELS: &'static [&'static #v2::str_] = &[#(#labels),*];
                const HAS_CONVERSIONS: #v2::bool_ = #has_conversions;
                #inline_always
                fn static_tables() -> #option<&'static #v2::TablesV2> { #v2::Some_(&__TABLES) }
                #modes
                #plain
                #act
                #action_kind
                #[inline]
                fn index(&self) -> #v2::u16_ { #index }
            }
        }
    }

    pub fn error_type(&self) -> TokenStream {
        self.syntax.options.error.clone().unwrap_or_else(|| self.public("LexError"))
    }

    /// Implements `Streamable`, unless the state borrows from the input. Such a state could not outlive a
    /// stream's buffer.
    pub fn streamable(&self) -> TokenStream {
        let Self { name, generics, source, state, .. } = self;
        if free_lifetime(state).is_some() {
            return TokenStream::new();
        }
        let (streamable, any) = (self.public("Streamable"), generics.as_ref().map(|_| quote!(<'_>)));
        let borrowed = generics.as_ref().map(|_| quote!(<'buffer>));
        quote! {
            #[automatically_derived]
            impl #streamable for #name #any {
                type Source = #source;
                type State = #state;
                type Token<'buffer> = #name #borrowed;
            }
        }
    }

    pub fn vocabulary(&self, tables: &TableData) -> TokenStream {
        let Self { v2, name, generics, .. } = self;
        let (vocabulary, option) = (self.public("Vocabulary"), self.public("Option"));
        let names = self.grammar.variants.iter().map(|variant| &variant.name);
        let literals = self.grammar.variants.iter().map(|variant| match &variant.literal {
            Some(text) => quote!(#v2::Some_(#text)),
            None => quote!(#v2::None_),
        });
        let units = self.units().map(|Variant { index, name, .. }| quote!(#index => #v2::Some_(Self::#name)));
        let unit = self.by_index(units.collect(), quote!(#v2::None_));
        let (tables, any) = (super::tables::items(v2, tables), generics.as_ref().map(|_| quote!(<'_>)));
        let literal = self.documented_type(&quote!(Option<&'static #v2::str_>));
        let inline_always = self.inline_always();
        quote! {
            #tables
            #[automatically_derived]
            impl #vocabulary for #name #any {
                const NAMES: &'static [&'static #v2::str_] = &[#(#names),*];
                const LITERALS: &'static [#literal] = &[#(#literals),*];
                #inline_always
                fn unit(__index: #v2::u16_) -> #option<Self> { #unit }
                #[inline]
                fn stored_tables() -> #v2::Tables<'static> { #v2::Tables::V2(&__TABLES) }
            }
        }
    }

    /// The variants that have no payload.
    fn units(&self) -> impl Iterator<Item = &Variant<'_>> {
        self.variants.iter().filter(|variant| variant.payload.is_none())
    }

    fn by_index(&self, arms: Vec<TokenStream>, default: TokenStream) -> TokenStream {
        self.select(Selection {
            key: quote!(__index),
            arms,
            default: Some(default),
            locals: &[],
            arm_lines: 1,
        })
    }

    /// The items of `Lex` that convert between the enum of modes and the numbers of modes.
    fn mode_items(&self) -> TokenStream {
        let v2 = &self.v2;
        let Some(name) = self.mode_type() else {
            return quote! {
                type Mode = ();
                fn mode_index((): ()) -> #v2::u16_ { 0 }
                fn mode_at(_: #v2::u16_) {}
            };
        };
        let others = (1..).map(Literal::u16_unsuffixed).zip(&self.modes[1..]);
        let at = self.by_index(
            others.map(|(index, mode)| quote!(#index => #name::#mode)).collect(),
            quote!(#name::Main),
        );
        quote! {
            type Mode = #name;
            #[inline]
            fn mode_index(__mode: #name) -> #v2::u16_ { __mode as #v2::u16_ }
            #[inline]
            fn mode_at(__index: #v2::u16_) -> #name { #at }
        }
    }

    /// The method `Lex::plain`, which builds the token for a rule that has no action.
    fn plain(&self) -> TokenStream {
        let Self { v2, lifetime, source, .. } = self;
        let slice = Ident::new("__slice", Span::call_site());
        let arms = (self.variants.iter().filter(|variant| variant.is_plain)).filter_map(
            |Variant { index, name, payload, .. }| {
                let value = quote_spanned!(span_of((*payload)?)=> #v2::payload::<#payload, _>(#slice()));
                Some(quote!(#index => #v2::Some_(Self::#name(#value))))
            },
        );
        let (key, default) = (quote!(__index), Some(quote!(#v2::None_)));
        let with_payload =
            self.select(Selection { key, arms: arms.collect(), default, locals: &["__slice"], arm_lines: 5 });
        let units: Vec<_> = self.units().collect();
        let body = match units.split_last() {
            _ if units.len() == self.variants.len() => {
                let vocabulary = self.public("Vocabulary");
                quote!(<Self as #vocabulary>::unit(__index))
            }
            None => with_payload,
            // One `match` over all variants would compile to a jump that is mispredicted at most tokens. A
            // separate `match` over the variants without a payload compiles to a table lookup, as long as it
            // cannot fail and the optimizer does not merge it with the other one.
            Some((Variant { name: last, .. }, others)) => {
                let payloads = Vec::from_iter(self.variants.iter().map(|it| u8::from(it.payload.is_some())));
                let payloads = Literal::byte_string(&payloads);
                let others = others.iter().map(|Variant { index, name, .. }| quote!(#index => Self::#name));
                let unit = self.by_index(others.collect(), quote!(Self::#last));
                quote! {
                    if #v2::is_unit(#payloads, __index)? {
                        return #v2::Some_(#v2::apart(#unit));
                    }
                    #with_payload
                }
            }
        };
        let inline_always = self.inline_always();
        quote! {
            #inline_always
            fn plain(
                __index: #v2::u16_,
                #slice: impl #v2::FnOnce_() -> &#lifetime #source,
            ) -> #v2::Option_<Self> {
                #body
            }
        }
    }
}
