//! Writes the implementation of `Logos`. The code uses full paths, so it needs nothing in scope, not even the
//! prelude.

use lexgen_compiler::pipeline::Compiled;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::attributes::Callback;
use super::generics::Generics;
use super::item::Item;
use super::machine;
use super::rules::{Kind, Rules};

pub(super) struct Emitter<'i> {
    item: &'i Item,
    rules: &'i Rules<'i>,
    generics: &'i Generics,
    logos: TokenStream,
    /// The path of the module through which the code names everything else.
    internal: TokenStream,
    lexer: Ident,
}

impl<'i> Emitter<'i> {
    pub fn new(item: &'i Item, rules: &'i Rules<'i>, generics: &'i Generics) -> Self {
        let logos = item.options.crate_path.clone().unwrap_or_else(|| quote!(::logos));
        let (internal, lexer) = (quote!(#logos::internal), Ident::new("__lexer", Span::mixed_site()));
        Self { item, rules, generics, logos, internal, lexer }
    }

    /// After errors `compiled` is `None`. The implementation then still has the right types, so that code which
    /// uses it gets no further errors.
    pub fn implementation(&self, compiled: Option<&Compiled>) -> TokenStream {
        let Self { item: Item { name, options, .. }, logos, internal, lexer, generics, .. } = self;
        let (Generics { parameters, arguments, .. }, lifetime) = (generics, generics.source());
        let [extras, error] = [&options.extras, &options.error]
            .map(|written| written.as_ref().map_or_else(|| quote!(()), |it| generics.resolve(it)));
        let source = if self.rules.is_bytes { quote!([#internal::u8]) } else { quote!(#internal::str) };
        let (machine, body) = match compiled {
            Some(compiled) => (machine::body(internal, compiled, !self.rules.is_bytes), self.lex()),
            None => (quote!(::core::unreachable!()), quote!(#internal::None)),
        };
        let unexpected = options.error_callback.as_ref().map(|callback| {
            let call = self.call(callback);
            quote! {
                #[inline]
                fn __unexpected(#lexer: &mut #logos::Lexer<#lifetime, Self>) -> #error {
                    #internal::Into::into(#call)
                }
            }
        });
        quote! {
            #[automatically_derived]
            impl<#(#parameters),*> #logos::Logos<#lifetime> for #name<#(#arguments),*> {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                #[inline]
                fn lex(#lexer: &mut #logos::Lexer<#lifetime, Self>) -> #internal::Next<Self, #error> {
                    #body
                }
                #[inline(always)]
                fn __machine() -> #internal::Machine {
                    #machine
                }
                #unexpected
            }
        }
    }

    fn lex(&self) -> TokenStream {
        let Self { internal, lexer, .. } = self;
        let [kind, item] = ["__kind", "__item"].map(|name| Ident::new(name, Span::mixed_site()));
        let kinds = (0..).map(Literal::u16_unsuffixed).zip(self.rules.kinds.iter().copied());
        let (units, others): (Vec<_>, Vec<_>) = kinds.partition(|(_, kind)| matches!(kind, Kind::Unit(_)));
        // One `match` over all kinds would compile to a jump that is mispredicted at most tokens. A separate
        // `match` over the unit variants, with no arm that fails, compiles to a table lookup.
        let lookup = units.split_last().map(|((highest, last), units)| {
            let (last, units) = (
                self.token(*last),
                units.iter().map(|(number, kind)| {
                    let token = self.token(*kind);
                    quote!(#number => #token)
                }),
            );
            let token = quote!(match #kind { #(#units,)* _ => #last });
            quote!(if let 0..=#highest = #kind { return #internal::unit(#token); })
        });
        let others = others.iter().map(|(number, kind)| {
            let next = self.token(*kind);
            quote!(#number => #next)
        });
        // Name the variants that are only skipped, so that rustc does not warn that they are unused.
        let skipped =
            self.rules.rules.iter().filter(|rule| rule.is_skipped()).filter_map(|rule| rule.variant);
        let skipped = skipped.map(|variant| &variant.name);
        quote! {
            #(let _ = Self::#skipped;)*
            loop {
                let #kind = #internal::advance(#lexer)?;
                #lookup
                let #item = match #kind { #(#others,)* _ => #internal::reject(#lexer) };
                if #item.is_some() {
                    return #item;
                }
            }
        }
    }

    /// The expression for a kind. For a unit variant it is the token. For other kinds it is the next item, or
    /// `None` to skip.
    fn token(&self, kind: Kind<'_>) -> TokenStream {
        let Self { internal, lexer, .. } = self;
        match kind {
            Kind::Unit(variant) => {
                let name = &variant.name;
                quote!(Self::#name)
            }
            Kind::Slice(variant) => {
                let name = &variant.name;
                quote!(#internal::Some(#internal::Ok(Self::#name(#lexer.slice()))))
            }
            Kind::Callback(variant, callback) => {
                let call = self.call(callback);
                let Some(variant) = variant else { return quote!(#internal::skipped(#call, #lexer)) };
                let name = &variant.name;
                let make = if variant.has_payload { quote!(Self::#name) } else { quote!(|()| Self::#name) };
                quote!(#internal::returned(#make, #call, #lexer))
            }
        }
    }

    fn call(&self, Callback { tokens, is_closure, span }: &Callback) -> TokenStream {
        let Self { internal, lexer, .. } = self;
        // Use the location of the callback, so that an error about its type points there.
        let span = Span::call_site().located_at(*span);
        let internal = internal.clone().into_iter().map(|mut tree| {
            tree.set_span(tree.span().located_at(span));
            tree
        });
        match is_closure {
            true => quote_spanned!(span=> #(#internal)*::call(#lexer, #tokens)),
            false => quote_spanned!(span=> (#tokens)(#lexer)),
        }
    }
}
