//! A function for each action, and the choice among them.

use std::collections::BTreeMap;

use lexgen_runtime::v2::{Edge, Tagger};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::emitter::{Emitter, Selection, Variant};
use super::fragments::{allowances, diverges, span_of};
use crate::grammar::{Outcome, RankedRule};
use crate::groups::Extractor;

/// A rule with an action, and that action's number.
#[derive(Clone, Copy)]
struct Numbered<'g>(u16, &'g RankedRule);

impl<'g> Emitter<'g> {
    /// `Lex::act`.
    pub fn act(&self) -> Option<TokenStream> {
        let v2 = &self.v2;
        let arm = |rules: &Vec<Numbered<'_>>| {
            let (numbers, written) = (pattern(rules.iter().map(|it| it.0)), rules[0].1.written);
            let written = Literal::usize_unsuffixed(written);
            quote!(#numbers => <Self as #v2::Action<'_, #written>>::run(__number, __lexer))
        };
        let arms = Some(Vec::from_iter(self.by_place().values().map(arm))).filter(|arms| !arms.is_empty())?;
        let (key, default) = (quote!(__number), Some(quote!(#v2::Acted::Skip)));
        let body =
            self.select(Selection { key, arms, default, locals: &["__number", "__lexer"], arm_lines: 3 });
        let signature = self.signature();
        Some(quote!(#[inline] fn act #signature { #body }))
    }

    pub fn actions(&self) -> TokenStream {
        self.by_place().values().filter_map(|rules| self.action(rules)).collect()
    }

    /// The rules with actions, by the written rule that they stem from.
    fn by_place(&self) -> BTreeMap<usize, Vec<Numbered<'g>>> {
        // Without its groups an action cannot be called, and that mistake has been reported.
        let can_run = |rule: &RankedRule| {
            rule.action.is_some()
                && (self.syntax.rules[rule.written].groups.is_empty() || !self.extractors.is_empty())
        };
        let mut by_place = BTreeMap::<_, Vec<_>>::new();
        for (number, rule) in (0..).zip(&self.grammar.rules).filter(|(_, rule)| can_run(rule)) {
            by_place.entry(rule.written).or_default().push(Numbered(number, rule));
        }
        by_place
    }

    fn signature(&self) -> TokenStream {
        let (Self { v2, lifetime, .. }, error) = (self, self.error_type());
        quote!((__number: #v2::u16_, __lexer: &mut #v2::Lexer_<#lifetime, Self>) -> #v2::Acted<Self, #error>)
    }

    /// The function for the action of one written rule, which `rules` all stem from.
    fn action(&self, rules: &[Numbered<'_>]) -> Option<TokenStream> {
        let (Self { v2, name, generics, lifetime, .. }, rule) = (self, rules[0].1);
        let written = &self.syntax.rules[rule.written];
        let action = written.action.as_ref()?;
        let (span, lexer) = (span_of(action), Ident::new("__lexer", Span::call_site()));
        let (prelude, action) = match diverges(action) {
            true => (None, quote!(|_| #action)),
            false if rule.groups.is_empty() => (None, action.clone()),
            false => self.with_groups(rules, action),
        };
        // Every error converts to `()`.
        let error = self.syntax.options.error.as_ref().filter(|it| it.to_string().replace(' ', "") != "()");
        let (policy, cause) = match error {
            Some(error) => (quote!(#v2::Convert), error.clone()),
            None => (quote!(#v2::Discard), quote!(#v2::Dropped)),
        };
        let (payload, then) = self.effect(rule.outcome);
        // With these spans a wrong type is reported at the action alone.
        let [returned, runtime] = ["__returned", "__v2"].map(|name| Ident::new(name, span));
        let error = self.error_type();
        let finish =
            quote_spanned!(span=> #runtime::finish::<Self, #error, #policy, _, _, _, _>(#returned, #then));
        let call = quote_spanned!(span=> #runtime::call::<Self, #payload, #cause, _>(#lexer, #action));
        let (allowances, place) =
            (allowances(written.attributes.iter()), Literal::usize_unsuffixed(rule.written));
        let signature = self.signature();
        Some(quote! {
            #allowances
            #[automatically_derived]
            impl<#lifetime> #v2::Action<#lifetime, #place> for #name #generics {
                #[inline]
                fn run #signature {
                    #prelude
                    let #returned = #call;
                    #returned.__infer_value();
                    #returned.__infer_error();
                    #finish
                }
            }
        })
    }

    /// The type of a rule's payload, and a closure that takes it and does what the rule says.
    fn effect(&self, outcome: Outcome) -> (TokenStream, TokenStream) {
        let v2 = &self.v2;
        match outcome {
            Outcome::Skip => (quote!(()), quote!(|()| #v2::Acted::Skip)),
            Outcome::More => (quote!(()), quote!(|()| #v2::Acted::More)),
            Outcome::Variant(index) => match &self.variants[usize::from(index)] {
                Variant { name, payload: None, .. } => (quote!(()), quote!(|()| #v2::token(Self::#name))),
                Variant { name, payload: Some(payload), .. } => {
                    (quote!(#payload), quote!(|__value| #v2::token(Self::#name(__value))))
                }
            },
        }
    }

    /// Statements that find the groups, and an action of one parameter that passes them on.
    fn with_groups(
        &self,
        rules: &[Numbered<'_>],
        action: &TokenStream,
    ) -> (Option<TokenStream>, TokenStream) {
        let (Self { v2, lifetime, source, .. }, groups) = (self, &rules[0].1.groups);
        let types = groups.iter().map(|group| match group.is_optional {
            true => quote!(#v2::Option_<&#lifetime #source>),
            false => quote!(&#lifetime #source),
        });
        let mut ways = BTreeMap::<String, (TokenStream, Vec<u16>)>::new();
        for &rule in rules {
            let way = self.find_groups(rule);
            ways.entry(way.to_string()).or_insert((way, Vec::new())).1.push(rule.0);
        }
        let mut ways = Vec::from_iter(ways.into_values());
        ways.sort_by_key(|(_, numbers)| numbers[0]);
        let default = ways.pop().map(|(way, _)| way);
        let arm = |(way, numbers): (_, Vec<_>)| {
            let numbers = pattern(numbers.into_iter());
            quote!(#numbers => #way)
        };
        let arms = ways.into_iter().map(arm).collect();
        let found = self.select(Selection {
            key: quote!(__number),
            arms,
            default,
            locals: &["__lexer"],
            arm_lines: 20,
        });
        let fields = (0..groups.len()).map(Literal::usize_unsuffixed);
        // The type of a function gives a closure's parameters theirs, however many they are.
        let function = quote!(fn(&mut #v2::Lexer_<#lifetime, Self>, #(#types),*) -> _);
        let typed = quote_spanned!(span_of(action)=> __v2::typed::<#function>(#action));
        let prelude = quote! {
            let __groups = #found;
            let __action = #typed;
        };
        (Some(prelude), quote!(|__lexer| __action(__lexer, #(__groups.#fields),*)))
    }

    /// A tuple of the rule's groups.
    fn find_groups(&self, Numbered(number, rule): Numbered<'_>) -> TokenStream {
        let (v2, Extractor { edges, tagger }) = (&self.v2, &self.extractors[usize::from(number)]);
        let parts = tagger.as_ref().map_or(quote!(#v2::Parts::fixed(__lexer)), |tagger| {
            let registers = Literal::usize_unsuffixed(tagger.registers);
            let Tagger { classes, stretches, states, code, words } = tagger.view();
            let [classes, stretches, states, code, words] =
                [classes, stretches, states, code, words].map(Literal::byte_string);
            quote! {
                #v2::Parts::<_, [_; #registers]>::tagged(
                    __lexer,
                    &#v2::Tagger { classes: #classes, stretches: #stretches, states: #states, code: #code, words: #words },
                )
            }
        });
        let groups = rule.groups.iter().zip(edges).map(|(group, ends)| {
            let method = format_ident!("{}", if group.is_optional { "optional" } else { "always" });
            let [start, end] = ends.map(|edge| self.edge(edge));
            quote!(#v2::Parts::#method(__parts, #start, #end))
        });
        quote!(#v2::Parts::map(#parts, |__parts| (#(#groups,)*)))
    }

    fn edge(&self, edge: Edge) -> TokenStream {
        let v2 = &self.v2;
        let (name, number) = match edge {
            Edge::AfterBytes(number) => (quote!(AfterBytes), number),
            Edge::BeforeBytes(number) => (quote!(BeforeBytes), number),
            Edge::AfterChars(number) => (quote!(AfterChars), number),
            Edge::BeforeChars(number) => (quote!(BeforeChars), number),
            Edge::Tag(number) => (quote!(Tag), number),
            Edge::Absent => return quote!(#v2::Edge::Absent),
        };
        let number = Literal::u32_unsuffixed(number);
        quote!(#v2::Edge::#name(#number))
    }
}

/// A pattern for numbers that come in order.
fn pattern(numbers: impl Iterator<Item = u16>) -> TokenStream {
    let numbers = Vec::from_iter(numbers);
    let runs = numbers.chunk_by(|&number, &next| number + 1 == next).map(|run| {
        let [first, last] = [run[0], run[run.len() - 1]].map(Literal::u16_unsuffixed);
        if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#runs)|*)
}
