//! What all parts of the generated code share.
//!
//! Users commit that code, so all it names in the runtime is the module `v2`. It lands in a scope
//! that we do not know, in any edition. So it takes no name from there, not even `u16`; its locals
//! start with `__`, or a constant could capture them; and it gives no lint a cause, as an `allow`
//! would be refused under a `forbid`.

use std::cell::RefCell;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::fragments::{allowances, free_lifetime, with_dollars};
use crate::grammar::Grammar;
use crate::groups::Extractor;
use crate::syntax::{Head, Header, Syntax};
use crate::tables::TableData;

pub(super) struct Emitter<'g> {
    pub syntax: &'g Syntax,
    pub header: &'g Header,
    pub grammar: &'g Grammar,
    /// One for each rule, or none after an error.
    pub extractors: &'g [Extractor],
    pub v2: Ident,
    pub name: Ident,
    /// `<'s>` as declared, or nothing.
    pub generics: Option<TokenStream>,
    /// The lifetime of the input, declared or not.
    pub lifetime: TokenStream,
    pub source: TokenStream,
    pub state: TokenStream,
    pub variants: Vec<Variant<'g>>,
    pub modes: Vec<Ident>,
    /// The macros that [`Self::select`] has made.
    macros: RefCell<Vec<TokenStream>>,
}

pub(super) struct Variant<'g> {
    pub index: Literal,
    pub name: Ident,
    pub payload: Option<&'g TokenStream>,
    /// Whether a rule gives it without an action.
    pub is_plain: bool,
}

/// A `match`.
pub(super) struct Selection {
    pub key: TokenStream,
    pub arms: Vec<TokenStream>,
    pub default: Option<TokenStream>,
    /// The variables that the arms use.
    pub locals: &'static [&'static str],
    /// How many lines an arm may take once it is formatted.
    pub arm_lines: usize,
}

impl<'g> Emitter<'g> {
    pub fn new(
        syntax: &'g Syntax,
        header: &'g Header,
        grammar: &'g Grammar,
        extractors: &'g [Extractor],
    ) -> Self {
        let variant = |(index, variant): (u16, &crate::grammar::Variant)| {
            let mut rules = variant.mentions.iter().map(|&written| &syntax.rules[written]);
            let Head::Token { name, payload } = &syntax.rules[variant.mentions[0]].head else {
                unreachable!("only a token rule mentions a variant");
            };
            let is_plain = rules.any(|rule| !rule.alternatives.is_empty() && rule.action.is_none());
            Variant {
                index: Literal::u16_unsuffixed(index),
                name: syntax.ident(name),
                payload: payload.as_ref(),
                is_plain,
            }
        };
        let mut modes = vec![Ident::new("Main", Span::call_site())];
        for mode in syntax.modes.iter().map(|mode| syntax.ident(&mode.name)) {
            // A mode that is defined twice has been reported.
            modes.extend((!modes.contains(&mode)).then_some(mode));
        }
        let variants: Vec<_> = (0..).zip(&grammar.variants).map(variant).collect();
        // An enum that borrows nothing cannot declare a lifetime, but its state may still need one.
        let types = syntax.options.state.iter().chain(&syntax.options.error);
        let used = types.chain(variants.iter().filter_map(|variant| variant.payload)).find_map(free_lifetime);
        let v2 = Ident::new("__v2", Span::call_site());
        Self {
            syntax,
            header,
            grammar,
            extractors,
            name: syntax.ident(&header.name),
            generics: header.lifetime.as_ref().map(|lifetime| quote!(<#lifetime>)),
            lifetime: header.lifetime.clone().or(used).unwrap_or_else(|| quote!('source)),
            source: if grammar.is_bytes { quote!([#v2::u8_]) } else { quote!(#v2::str_) },
            state: syntax.options.state.clone().unwrap_or_else(|| quote!(())),
            v2,
            variants,
            modes,
            macros: RefCell::default(),
        }
    }

    pub fn all(self, tables: &TableData) -> TokenStream {
        let Self { syntax, header, v2, .. } = &self;
        let conditions = header.attributes.iter().filter(|it| it.name == "cfg").map(|it| &it.tokens);
        let (conditions, on_enum) = (quote!(#(#conditions)*), allowances(header.attributes.iter()));
        let (token_enum, mode_enum) = (self.token_enum(), self.mode_enum(&conditions, &on_enum));
        let items = [
            self.constructors(),
            self.lex(tables),
            self.actions(),
            self.streamable(),
            self.vocabulary(tables),
        ];
        let import = match &syntax.options.runtime {
            Some(runtime) => quote!(use #runtime::v2 as #v2;),
            None if self.is_in_macro() => quote!(use ::lexgen_runtime::v2 as #v2;),
            // No plain `use` reaches a crate in both edition 2015 and later ones.
            None => quote! {
                mod #v2 {
                    extern crate lexgen_runtime as runtime;
                    pub(super) use self::runtime::v2::*;
                }
            },
        };
        // Nothing else lets code name a deprecated variant. It also hides what the actions use.
        let mut attributes = syntax.rules.iter().flat_map(|rule| &rule.attributes).chain(&header.attributes);
        let deprecation =
            attributes.any(|it| it.mentions("deprecated")).then(|| quote!(#[allow(deprecated)]));
        // The type of a payload is repeated in the functions.
        let on_fields = allowances(syntax.rules.iter().flat_map(|rule| &rule.field_attributes));
        let macros = self.macros.take();
        quote! {
            #token_enum
            #mode_enum
            #conditions
            #on_enum
            #on_fields
            #deprecation
            const _: () = {
                #import
                #(#macros)*
                #(#items)*
            };
        }
    }

    /// Whether the code is the expansion of a macro, which most lints pass over, and not a file.
    fn is_in_macro(&self) -> bool {
        !self.syntax.spans.is_empty()
    }

    /// The path of an item of the runtime that the user may have in scope too.
    pub fn public(&self, name: &str) -> TokenStream {
        let (v2, name) = (&self.v2, format_ident!("{name}{}", if self.is_in_macro() { "" } else { "_" }));
        quote!(#v2::#name)
    }

    pub fn inline_always(&self) -> TokenStream {
        if self.is_in_macro() {
            quote!(#[inline(always)])
        } else {
            quote!(#[cfg_attr(not(clippy), inline(always))])
        }
    }

    /// The expression for a `match`. In a file a long one goes into a macro, so that no function is
    /// too long for clippy.
    pub fn select(&self, Selection { key, arms, default, locals, arm_lines }: Selection) -> TokenStream {
        const MOST_LINES: usize = 45;
        let default = match default {
            Some(default) if arms.is_empty() => return default,
            default => default.map(|default| quote!(_ => #default,)),
        };
        if self.is_in_macro() || arms.len() * arm_lines <= MOST_LINES {
            return quote!(match #key { #(#arms,)* #default });
        }
        let mut macros = self.macros.borrow_mut();
        let name = format_ident!("__match_{}", macros.len());
        let locals: Vec<_> = locals.iter().map(|local| format_ident!("{local}")).collect();
        let arms = with_dollars(quote!(#(#arms,)* #default), &locals);
        macros.push(
            quote!(macro_rules! #name { ($key:expr #(, $#locals:ident)*) => { match $key { #arms } }; }),
        );
        quote!(#name!(#key #(, #locals)*))
    }
}
