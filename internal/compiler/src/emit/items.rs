//! Generates the items that users see: the token enum, the enum of modes, and the functions `lexer` and
//! `lexer_with_state`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::emitter::Emitter;
use super::fragments::{distinct, documented, free_lifetime};
use crate::syntax::Header;

impl Emitter<'_> {
    pub fn token_enum(&self) -> TokenStream {
        let Self { name, generics, header: Header { visibility, .. }, .. } = self;
        let variants = self.variants.iter().zip(&self.grammar.variants).map(|(variant, resolved)| {
            let mut rules = resolved.mentions.iter().map(|&rule| &self.syntax.rules[rule]);
            let written = rules.clone().flat_map(|rule| &rule.attributes);
            let attributes = documented(written, &format!(" The token `{}`.", resolved.name));
            let on_field = distinct(rules.clone().flat_map(|rule| &rule.field_attributes));
            let (name, payload) =
                (&variant.name, variant.payload.map(|payload| quote!((#on_field #payload))));
            let value = rules.find_map(|rule| rule.discriminant.as_ref()).map(|it| &it.tokens).into_iter();
            quote!(#attributes #name #payload #(= #value)*)
        });
        let attributes = documented(self.header.attributes.iter(), " The tokens of a lexer.");
        quote!(#attributes #visibility enum #name #generics { #(#variants,)* })
    }

    pub fn mode_type(&self) -> Option<Ident> {
        (self.modes.len() > 1).then(|| format_ident!("{}Mode", self.name, span = self.name.span()))
    }

    pub fn mode_enum(&self, conditions: &TokenStream, allow_attributes: &TokenStream) -> Option<TokenStream> {
        let (name, visibility) = (self.mode_type()?, &self.header.visibility);
        let others = self.modes[1..].iter().zip(&self.syntax.modes).map(|(name, mode)| {
            let attributes =
                documented(mode.attributes.iter(), &format!(" The mode `{}`.", mode.name.plain()));
            quote!(#attributes #name)
        });
        let doc = format!(" The modes of the lexer for `{}`.", self.header.name.plain());
        let core = format_ident!("__core_for_{}", name.to_string());
        Some(quote! {
            #conditions
            extern crate core as #core;
            #conditions
            #allow_attributes
            #[doc = #doc]
            #[derive(#core::clone::Clone, #core::marker::Copy, #core::fmt::Debug)]
            #[derive(#core::cmp::PartialEq, #core::cmp::Eq, #core::hash::Hash)]
            #visibility enum #name {
                #[doc = " The top-level rules."]
                Main,
                #(#others,)*
            }
        })
    }

    pub fn constructors(&self) -> TokenStream {
        let Self { v2, name, generics, lifetime, source, state, header: Header { visibility, .. }, .. } =
            self;
        // The lifetime is elided where that is possible, because clippy warns otherwise.
        let (own, source, lexer) = match generics {
            None if free_lifetime(state).is_none() => (None, quote!(&#source), quote!(Lexer<'_, Self>)),
            _ => {
                let own = generics.is_none().then(|| quote!(<#lifetime>));
                (own, quote!(&#lifetime #source), quote!(Lexer<#lifetime, Self>))
            }
        };
        let lexer = self.documented_type(&lexer);
        let mut doc = " A lexer over the source.";
        let (mut bound, mut start, mut with_state) = (None, quote!(()), None);
        let mut mentions = quote!(let _ = (#name::lexer, source, state););
        if self.syntax.options.state.is_some() {
            doc = " A lexer over the source that starts with the default state, which must implement `Default`.";
            let is_taken = quote!(#lifetime #state).to_string().contains("'any");
            let any = if is_taken { quote!('__any) } else { quote!('any) };
            bound = Some(quote!(where for<#any> #state: #v2::Initial<#any>));
            start = quote!(<#state as #v2::Initial<'static>>::initial());
            mentions.extend(quote!(let _ = #name::lexer_with_state;));
            with_state = Some(quote! {
                #[doc = " A lexer over the source that starts with this state."]
                #[inline]
                #[must_use]
                #visibility fn lexer_with_state #own(source: #source, state: #state) -> #lexer {
                    #v2::lexer(source, state)
                }
            });
        }
        // Rustdoc shows the names of these parameters, so they have no `__`. The two empty functions hide any
        // constant of the user's with the same name, which would turn a parameter into a pattern. The block
        // keeps those functions away from the actions.
        quote! {
            const _: () = {
                const fn source() {}
                const fn state() {}
                impl #generics #name #generics {
                    #[doc = #doc]
                    #[inline]
                    #[must_use]
                    #visibility fn lexer #own(source: #source) -> #lexer #bound {
                        #v2::lexer(source, #start)
                    }
                    #with_state
                }
                #[doc(hidden)]
                #[automatically_derived]
                impl<#lifetime> #v2::Constructors<#lifetime> for #name #generics #bound {
                    fn mention((): &#lifetime ()) { #mentions }
                }
            };
        }
    }
}
