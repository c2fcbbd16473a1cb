//! The [`Emitter`] holds what all parts of the generated code share, and puts those parts together.
//!
//! Users may commit generated code, so it names only items of the runtime's module `v2`, which never change.
//! The code must compile in any scope and any edition, which leads to three rules:
//!
//! - It relies on no name in the surrounding scope, not even `u16`.
//! - Its local variables start with `__`, because a constant of the same name would turn them into patterns.
//! - It triggers no lint, because an `allow` would be an error in a crate that has `forbid`.

use std::cell::RefCell;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::fragments::{allow_attributes, free_lifetime, with_dollars};
use crate::grammar::Grammar;
use crate::groups::Extractor;
use crate::syntax::{Head, Header, Syntax};
use crate::tables::TableData;

pub(super) struct Emitter<'g> {
    pub syntax: &'g Syntax,
    pub header: &'g Header,
    pub grammar: &'g Grammar,
    /// How to find the groups of each rule. The list is empty if the grammar has errors.
    pub extractors: &'g [Extractor],
    /// The name under which generated code imports the runtime's module `v2`.
    pub v2: Ident,
    pub name: Ident,
    /// The enum's `<'s>`, if it declares a lifetime.
    pub generics: Option<TokenStream>,
    /// The lifetime of the input. It has a name even if the enum declares none.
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

/// The parts of a `match` expression, for [`Emitter::select`].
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
            // A mode that is defined twice has already been reported as an error, and gets only one variant.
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

    /// All generated items. Everything but the enums is inside an anonymous `const`, so that it adds no name
    /// to the user's scope.
    pub fn all(self, tables: &TableData) -> TokenStream {
        let Self { syntax, header, v2, .. } = &self;
        let conditions = header.attributes.iter().filter(|it| it.name == "cfg").map(|it| &it.tokens);
        let (conditions, on_enum) = (quote!(#(#conditions)*), allow_attributes(header.attributes.iter()));
        let (token_enum, mode_enum) = (self.token_enum(), self.mode_enum(&conditions, &on_enum));
        let kind_enum = self.kind_enum(&conditions, &on_enum);
        let items = [
            self.constructors(),
            self.lex(),
            self.actions(),
            self.streamable(),
            self.vocabulary(tables),
            self.kind_items(),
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
        // This `allow` is the only way to name a deprecated variant without a warning. As a side effect, it
        // also silences warnings about deprecated items in the actions.
        let mut attributes = syntax.rules.iter().flat_map(|rule| &rule.attributes).chain(&header.attributes);
        let deprecation =
            attributes.any(|it| it.mentions("deprecated")).then(|| quote!(#[allow(deprecated)]));
        // The functions repeat the type of each payload, so they need the `allow` attributes of its field.
        let on_fields = allow_attributes(syntax.rules.iter().flat_map(|rule| &rule.field_attributes));
        let mut macros = self.macros.take();
        if !self.is_in_macro() {
            macros.push(quote!(
                macro_rules! __runtime { ($($path:tt)*) => { #v2::$($path)* }; }
            ));
        }
        quote! {
            #token_enum
            #mode_enum
            #kind_enum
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

    /// Whether the code is the expansion of a macro, as opposed to a file. Most lints do not look at
    /// expansions.
    fn is_in_macro(&self) -> bool {
        !self.syntax.spans.is_empty()
    }

    /// The path of a runtime item that the user may have imported too. A file uses an alias that ends in `_`,
    /// because `unused_qualifications` would otherwise say that the path is unnecessary.
    pub fn public(&self, name: &str) -> TokenStream {
        let (v2, name) = (&self.v2, format_ident!("{name}{}", if self.is_in_macro() { "" } else { "_" }));
        quote!(#v2::#name)
    }

    /// A type of the runtime in a place that rustdoc shows, where an alias such as `Lexer_` would look odd. In a
    /// file, the path is written by a macro, because `unused_qualifications` does not look at those.
    pub fn documented_type(&self, name_and_arguments: &TokenStream) -> TokenStream {
        let v2 = &self.v2;
        if self.is_in_macro() {
            quote!(#v2::#name_and_arguments)
        } else {
            quote!(__runtime!(#name_and_arguments))
        }
    }

    /// `#[inline(always)]`. In a file it is hidden from clippy, which has a lint against it.
    pub fn inline_always(&self) -> TokenStream {
        if self.is_in_macro() {
            quote!(#[inline(always)])
        } else {
            quote!(#[cfg_attr(not(clippy), inline(always))])
        }
    }

    /// Builds a `match` expression. In a file, a long one is moved into a `macro_rules!`, so that clippy
    /// finds no function too long.
    pub fn select(&self, Selection { key, arms, default, locals, arm_lines }: Selection) -> TokenStream {
        const MAX_LINES: usize = 45;
        let default = match default {
            Some(default) if arms.is_empty() => return default,
            default => default.map(|default| quote!(_ => #default,)),
        };
        if self.is_in_macro() || arms.len() * arm_lines <= MAX_LINES {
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
