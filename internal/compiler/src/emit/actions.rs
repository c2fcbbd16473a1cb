//! Generates a function for each action, and `Lex::act`, which calls the right one for a match.
//!
//! One rule as the user wrote it can become several rules in the grammar: its choices are separated if their
//! contexts may decide the groups. Those rules share one function, so the user's code appears only once.

use std::collections::BTreeMap;

use lexgen_format::{Edge, Tagger};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::emitter::{Emitter, Selection, Variant};
use super::fragments::{allow_attributes, diverges, span_of};
use crate::grammar::{Outcome, RankedRule};
use crate::groups::Extractor;

/// A rule that has an action, with the number by which the runtime asks for that action.
#[derive(Clone, Copy)]
struct Numbered<'g>(u16, &'g RankedRule);

impl<'g> Emitter<'g> {
    /// The method `Lex::act`, or `None` if the grammar has no actions.
    pub fn act(&self) -> Option<TokenStream> {
        let v2 = &self.v2;
        let arm = |rules: &Vec<Numbered<'_>>| {
            let (numbers, written) = (pattern(rules.iter().map(|it| it.0)), rules[0].1.written);
            let written = Literal::usize_unsuffixed(written);
            quote!(#numbers => <Self as #v2::Action<'_, #written>>::run(__number, __lexer))
        };
        let arms =
            Some(Vec::from_iter(self.by_written_rule().values().map(arm))).filter(|arms| !arms.is_empty())?;
        let (key, default) = (quote!(__number), Some(quote!(#v2::Acted::Skip)));
        let body =
            self.select(Selection { key, arms, default, locals: &["__number", "__lexer"], arm_lines: 3 });
        let signature = self.signature();
        Some(quote!(#[inline] fn act #signature { #body }))
    }

    /// The method `Lex::action_kind`, or `None` if no rule with an action gives a token.
    pub fn action_kind(&self) -> Option<TokenStream> {
        let (Self { v2, lifetime, .. }, mut by_kind) = (self, BTreeMap::<_, Vec<_>>::new());
        for (number, rule) in (0..).zip(&self.grammar.rules).filter(|(_, rule)| rule.action.is_some()) {
            if let Outcome::Variant(kind) = rule.outcome {
                by_kind.entry(kind).or_default().push(number);
            }
        }
        let arm = |(kind, numbers): (u16, Vec<u16>)| {
            let (kind, numbers) = (Literal::u16_unsuffixed(kind), pattern(numbers.into_iter()));
            quote!(#numbers => #v2::Some_(#kind))
        };
        let arms = Some(Vec::from_iter(by_kind.into_iter().map(arm))).filter(|arms| !arms.is_empty())?;
        let (key, default) = (quote!(__number), Some(quote!(#v2::None_)));
        let body = self.select(Selection { key, arms, default, locals: &[], arm_lines: 1 });
        Some(quote! {
            #[inline]
            fn action_kind(__number: #v2::u16_, _: &#v2::Lexer_<#lifetime, Self>) -> #v2::Option_<#v2::u16_> { #body }
        })
    }

    pub fn actions(&self) -> TokenStream {
        self.by_written_rule().values().filter_map(|rules| self.action(rules)).collect()
    }

    /// The rules that have actions, grouped by the index of the written rule that they come from.
    fn by_written_rule(&self) -> BTreeMap<usize, Vec<Numbered<'g>>> {
        // An action that takes groups cannot be called if they could not be compiled. That error has already
        // been reported.
        let can_run = |rule: &RankedRule| {
            rule.action.is_some()
                && (self.syntax.rules[rule.written].groups.is_empty() || !self.extractors.is_empty())
        };
        let mut by_written_rule = BTreeMap::<_, Vec<_>>::new();
        for (number, rule) in (0..).zip(&self.grammar.rules).filter(|(_, rule)| can_run(rule)) {
            by_written_rule.entry(rule.written).or_default().push(Numbered(number, rule));
        }
        by_written_rule
    }

    fn signature(&self) -> TokenStream {
        let (Self { v2, lifetime, .. }, error) = (self, self.error_type());
        quote!((__number: #v2::u16_, __lexer: &mut #v2::Lexer_<#lifetime, Self>) -> #v2::Acted<Self, #error>)
    }

    /// The function for the action of one written rule. All `rules` come from that rule.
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
        // With `error = ()`, an action's error of any type is discarded, since few types have a conversion to
        // `()`.
        let error = self.syntax.options.error.as_ref().filter(|it| it.to_string().replace(' ', "") != "()");
        let (policy, cause) = match error {
            Some(error) => (quote!(#v2::Convert), error.clone()),
            None => (quote!(#v2::Discard), quote!(#v2::Dropped)),
        };
        let (payload, then) = self.effect(rule);
        // These tokens get the span of the action, so that rustc reports a wrong return type there and
        // nowhere else.
        let [returned, runtime] = ["__returned", "__v2"].map(|name| Ident::new(name, span));
        let error = self.error_type();
        let finish =
            quote_spanned!(span=> #runtime::finish::<Self, #error, #policy, _, _, _, _>(#returned, #then));
        let call = quote_spanned!(span=> #runtime::call::<Self, #payload, #cause, _>(#lexer, #action));
        let (allow_attributes, place) =
            (allow_attributes(written.attributes.iter()), Literal::usize_unsuffixed(rule.written));
        let signature = self.signature();
        Some(quote! {
            #allow_attributes
            #[doc(hidden)]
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
    fn effect(&self, rule: &RankedRule) -> (TokenStream, TokenStream) {
        let v2 = &self.v2;
        match rule.outcome {
            Outcome::Skip => (quote!(()), quote!(|()| #v2::Acted::Skip)),
            Outcome::More => (quote!(()), quote!(|()| #v2::Acted::More)),
            Outcome::Error => {
                let message = &rule.message;
                (quote!(()), quote!(|()| #v2::declared(__lexer, &#message)))
            }
            Outcome::Variant(index) => match &self.variants[usize::from(index)] {
                Variant { name, payload: None, .. } => (quote!(()), quote!(|()| #v2::token(Self::#name))),
                Variant { name, payload: Some(payload), .. } => {
                    (quote!(#payload), quote!(|__value| #v2::token(Self::#name(__value))))
                }
            },
        }
    }

    /// Returns statements that find the groups, and a closure that takes only the lexer and calls the action
    /// with the groups.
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
        let mut methods = BTreeMap::<String, (TokenStream, Vec<u16>)>::new();
        for &rule in rules {
            let method = self.find_groups(rule);
            methods.entry(method.to_string()).or_insert((method, Vec::new())).1.push(rule.0);
        }
        let mut methods = Vec::from_iter(methods.into_values());
        methods.sort_by_key(|(_, numbers)| numbers[0]);
        let default = methods.pop().map(|(method, _)| method);
        let arm = |(method, numbers): (_, Vec<_>)| {
            let numbers = pattern(numbers.into_iter());
            quote!(#numbers => #method)
        };
        let arms = methods.into_iter().map(arm).collect();
        let found = self.select(Selection {
            key: quote!(__number),
            arms,
            default,
            locals: &["__lexer"],
            arm_lines: 20,
        });
        let fields = (0..groups.len()).map(Literal::usize_unsuffixed);
        // Converting the closure to a function pointer tells rustc the types of its parameters, however many
        // there are.
        let function = quote!(fn(&mut #v2::Lexer_<#lifetime, Self>, #(#types),*) -> _);
        let typed = quote_spanned!(span_of(action)=> __v2::typed::<#function>(#action));
        let prelude = quote! {
            let __groups = #found;
            let __action = #typed;
        };
        (Some(prelude), quote!(|__lexer| __action(__lexer, #(__groups.#fields),*)))
    }

    /// An expression that gives the texts of the rule's groups as a tuple.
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

/// A `match` pattern for ascending numbers, such as `1..=3 | 7`.
fn pattern(numbers: impl Iterator<Item = u16>) -> TokenStream {
    let numbers = Vec::from_iter(numbers);
    let runs = numbers.chunk_by(|&number, &next| number + 1 == next).map(|run| {
        let [first, last] = [run[0], run[run.len() - 1]].map(Literal::u16_unsuffixed);
        if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#runs)|*)
}
