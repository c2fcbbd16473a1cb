//! Generates the enum of kinds that `#[lexer(kind = Kind)]` asks for.
//!
//! Its methods and its type of sets are the same for every grammar, so the runtime's macro `kinds!` writes those.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::emitter::Emitter;
use super::fragments::{allow_attributes, documented};
use crate::grammar::{Outcome, RankedRule, kinds};
use crate::syntax::Alternative;

impl Emitter<'_> {
    /// A name that is taken has been reported, and would only cause further errors.
    fn kind_type(&self) -> Option<Ident> {
        let name = self.syntax.options.kind.as_ref().filter(|it| !kinds::is_other_type(it, self.syntax))?;
        Some(self.syntax.ident(name))
    }

    pub fn kind_enum(&self, conditions: &TokenStream, on_enum: &TokenStream) -> Option<TokenStream> {
        let (name, visibility) = (self.kind_type()?, &self.header.visibility);
        let variants = self.variants.iter().zip(&self.grammar.variants).map(|(variant, resolved)| {
            let written = resolved.mentions.iter().flat_map(|&rule| &self.syntax.rules[rule].attributes);
            let docs = written.clone().filter(|it| it.name == "doc");
            let docs = documented(docs, &format!(" The kind of the token `{}`.", resolved.name));
            let (allow_attributes, name) = (allow_attributes(written), &variant.name);
            quote!(#docs #allow_attributes #name)
        });
        let doc = format!(" The variants of `{}`, without their payloads.", self.header.name.plain());
        let core = format_ident!("__core_for_{}", name);
        // Rust allows no `repr` on an enum without variants.
        let repr = (!self.variants.is_empty()).then(|| quote!(#[repr(u16)]));
        Some(quote! {
            #conditions
            extern crate core as #core;
            #conditions
            #on_enum
            #[doc = #doc]
            #[derive(#core::clone::Clone, #core::marker::Copy, #core::fmt::Debug, #core::hash::Hash)]
            #[derive(#core::cmp::PartialEq, #core::cmp::Eq, #core::cmp::PartialOrd, #core::cmp::Ord)]
            #repr
            #visibility enum #name { #(#variants,)* }
        })
    }

    /// The call of the macro `kinds!`.
    pub fn kind_items(&self) -> TokenStream {
        let Some(kind) = self.kind_type() else { return TokenStream::new() };
        let (Self { v2, name, .. }, visibility) = (self, &self.header.visibility);
        let any = self.generics.as_ref().map(|_| quote!(<'_>));
        let variants = self.variants.iter().map(|variant| {
            let (name, index) = (&variant.name, &variant.index);
            quote!(#name = #index)
        });
        let mut sets = kinds::sets(self.syntax, &self.grammar.variants);
        sets.retain(|set| !kinds::is_taken(set.name, &self.grammar.variants));
        let sets = sets.iter().map(|set| {
            let members = set.members.iter().map(|&it| &self.variants[it].name);
            let name = self.syntax.ident(set.name);
            quote!(#name = [#(#members),*])
        });
        let (count, literals) =
            (proc_macro2::Literal::usize_unsuffixed(self.variants.len()), self.literals());
        quote! {
            #v2::kinds! {
                #visibility enum #kind[#count] of #name as #name #any { #(#variants),* }
                sets { #(#sets),* }
                literals { #(#literals),* }
            }
        }
    }

    /// The entries for `from_literal`, in the order in which they are tried: those of `Main` come first.
    fn literals(&self) -> Vec<TokenStream> {
        let mut seen = HashSet::new();
        let tags = self.grammar.modes.iter().flat_map(|mode| &mode.rules);
        let rules = tags.map(|&tag| self.grammar.rule(tag)).filter(|rule| seen.insert(rule.written));
        rules.flat_map(|rule| self.literals_of(rule)).collect()
    }

    fn literals_of(&self, rule: &RankedRule) -> Vec<TokenStream> {
        let Outcome::Variant(kind) = rule.outcome else { return Vec::new() };
        let (written, name) = (&self.syntax.rules[rule.written], &self.variants[usize::from(kind)].name);
        let ignores_case = written.ignore_case || self.syntax.options.ignore_case;
        let entry = |alternative: &Alternative| {
            let Alternative::Pattern { literal, .. } = alternative else { return None };
            let text = str::from_utf8(&literal.value).ok().filter(|_| !literal.is_regex)?;
            let case = match (ignores_case, literal.is_bytes) {
                (false, _) => quote!(Exact),
                (true, true) => quote!(AnyAscii),
                (true, false) => quote!(Any),
            };
            Some(quote!(#case #text => #name))
        };
        written.alternatives.iter().filter_map(entry).collect()
    }
}
