//! The enum, its tables and its trait implementations.
//!
//! Users commit this code, so all it names in the runtime is the module `v2`.

use lexgen_runtime::internal::Tables;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::fragments::{documented, free_lifetime, span_of};
use crate::grammar::{Grammar, Outcome};
use crate::syntax::{Head, Header, Syntax};

pub(super) fn all(syntax: &Syntax, header: &Header, grammar: &Grammar, tables: &Tables<'_>) -> TokenStream {
    let emitter = Emitter::new(syntax, header, grammar);
    let conditions = header.attributes.iter().filter(|it| it.name == "cfg").map(|it| &it.tokens);
    let conditions = quote!(#(#conditions)*);
    let (token_enum, mode_enum) = (emitter.token_enum(), emitter.mode_enum(&conditions));
    let (constructors, lex) = (emitter.constructors(), emitter.lex());
    let (streamable, vocabulary) = (emitter.streamable(), emitter.vocabulary(tables));
    let runtime = syntax.options.runtime.clone().unwrap_or_else(|| quote!(::lexgen_runtime));
    let v2 = &emitter.v2;
    // Only where needed, since it also hides what the actions use.
    let mut attributes = syntax.rules.iter().flat_map(|rule| &rule.attributes).chain(&header.attributes);
    let deprecation = attributes.any(|it| it.name == "deprecated").then(|| quote!(#[allow(deprecated)]));
    quote! {
        #token_enum
        #mode_enum
        #conditions
        #deprecation
        #[allow(single_use_lifetimes, clippy::elidable_lifetime_names, clippy::inline_always)]
        #[allow(clippy::match_single_binding, clippy::too_many_lines, clippy::unreadable_literal)]
        const _: () = {
            use #runtime::v2 as #v2;
            #constructors
            #lex
            #streamable
            #vocabulary
        };
    }
}

struct Emitter<'g> {
    syntax: &'g Syntax,
    header: &'g Header,
    grammar: &'g Grammar,
    v2: Ident,
    name: Ident,
    /// `<'s>` as declared, or nothing.
    generics: Option<TokenStream>,
    /// The lifetime of the input, declared or not.
    lifetime: TokenStream,
    source: TokenStream,
    state: TokenStream,
    variants: Vec<Variant<'g>>,
    modes: Vec<Ident>,
}

struct Variant<'g> {
    index: Literal,
    name: Ident,
    payload: Option<&'g TokenStream>,
    /// Whether a rule gives it without an action.
    is_plain: bool,
}

impl<'g> Emitter<'g> {
    fn new(syntax: &'g Syntax, header: &'g Header, grammar: &'g Grammar) -> Self {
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
        Self {
            syntax,
            header,
            grammar,
            v2: Ident::new("__v2", Span::call_site()),
            name: syntax.ident(&header.name),
            generics: header.lifetime.as_ref().map(|lifetime| quote!(<#lifetime>)),
            lifetime: header.lifetime.clone().or(used).unwrap_or_else(|| quote!('source)),
            source: if grammar.is_bytes { quote!([u8]) } else { quote!(str) },
            state: syntax.options.state.clone().unwrap_or_else(|| quote!(())),
            variants,
            modes,
        }
    }

    fn token_enum(&self) -> TokenStream {
        let Self { name, generics, header: Header { visibility, .. }, .. } = self;
        let variants = self.variants.iter().zip(&self.grammar.variants).map(|(variant, resolved)| {
            let written = resolved.mentions.iter().flat_map(|&rule| &self.syntax.rules[rule].attributes);
            let attributes = documented(written, &format!(" The token `{}`.", resolved.name));
            let (name, payload) = (&variant.name, variant.payload.map(|payload| quote!((#payload))));
            quote!(#attributes #name #payload)
        });
        let attributes = documented(self.header.attributes.iter(), " The tokens of a lexer.");
        quote!(#attributes #visibility enum #name #generics { #(#variants,)* })
    }

    fn mode_type(&self) -> Option<Ident> {
        (self.modes.len() > 1).then(|| format_ident!("{}Mode", self.name, span = self.name.span()))
    }

    fn mode_enum(&self, conditions: &TokenStream) -> Option<TokenStream> {
        let (name, visibility) = (self.mode_type()?, &self.header.visibility);
        let others = self.modes[1..].iter().zip(&self.syntax.modes).map(|(name, mode)| {
            let attributes =
                documented(mode.attributes.iter(), &format!(" The mode `{}`.", mode.name.plain()));
            quote!(#attributes #name)
        });
        let doc = format!(" The modes of the lexer for `{}`.", self.header.name.plain());
        Some(quote! {
            #conditions
            #[doc = #doc]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #visibility enum #name {
                #[doc = " The top-level rules."]
                Main,
                #(#others,)*
            }
        })
    }

    fn constructors(&self) -> TokenStream {
        let Self { v2, name, generics, lifetime, source, state, header: Header { visibility, .. }, .. } =
            self;
        let own = generics.is_none().then(|| quote!(<#lifetime>));
        // The binder puts the check off until a call, so a state need not have a default.
        let (bound, with_state) = match self.syntax.options.state {
            None => (None, None),
            Some(_) => (
                Some(quote!(where for<'__any> #state: ::core::default::Default)),
                Some(quote! {
                    #[doc = " A lexer over `source` that starts with this state."]
                    #[inline]
                    #[must_use]
                    #visibility fn lexer_with_state #own(source: &#lifetime #source, state: #state) -> #v2::Lexer<#lifetime, Self> {
                        #v2::lexer(source, state)
                    }
                }),
            ),
        };
        let start = if bound.is_some() {
            quote!(<#state as ::core::default::Default>::default())
        } else {
            quote!(())
        };
        // A user calls one of the two constructors, and the binder's lifetime has no other use.
        let allow = bound.as_ref().map(|_| quote!(#[allow(dead_code, unused_lifetimes)]));
        quote! {
            #allow
            impl #generics #name #generics {
                #[doc = " A lexer over `source`."]
                #[inline]
                #[must_use]
                #visibility fn lexer #own(source: &#lifetime #source) -> #v2::Lexer<#lifetime, Self> #bound {
                    #v2::lexer(source, #start)
                }
                #with_state
            }
        }
    }

    fn lex(&self) -> TokenStream {
        let Self { v2, name, generics, lifetime, source, state, .. } = self;
        let error = self.syntax.options.error.clone().unwrap_or_else(|| quote!(#v2::LexError));
        let indices = self.variants.iter().map(|Variant { index, name, payload, .. }| {
            let fields = payload.map(|_| quote!((..)));
            quote!(Self::#name #fields => #index)
        });
        let (plain, act, modes) = (self.plain(), self.act(), self.mode_items());
        quote! {
            impl<#lifetime> #v2::Lex<#lifetime> for #name #generics {
                type Source = #source;
                type State = #state;
                type Error = #error;
                #modes
                #plain
                #act
                #[inline]
                fn index(&self) -> u16 {
                    match *self { #(#indices,)* }
                }
            }
        }
    }

    fn mode_items(&self) -> TokenStream {
        let Some(name) = self.mode_type() else {
            return quote! {
                type Mode = ();
                fn mode_index((): ()) -> u16 { 0 }
                fn mode_at(_: u16) {}
            };
        };
        let (indices, others) = ((1..).map(Literal::u16_unsuffixed), &self.modes[1..]);
        quote! {
            type Mode = #name;
            #[inline]
            fn mode_index(mode: #name) -> u16 { mode as u16 }
            #[inline]
            fn mode_at(index: u16) -> #name {
                match index { #(#indices => #name::#others,)* _ => #name::Main }
            }
        }
    }

    fn plain(&self) -> TokenStream {
        let Self { v2, lifetime, source, .. } = self;
        let slice = Ident::new("__slice", Span::call_site());
        let arms: Vec<_> = (self.variants.iter().filter(|variant| variant.is_plain))
            .filter_map(|Variant { index, name, payload, .. }| {
                let value = quote_spanned!(span_of((*payload)?)=> #v2::payload::<#payload, _>(#slice()));
                Some(quote!(#index => ::core::option::Option::Some(Self::#name(#value))))
            })
            .collect();
        let units: Vec<_> = self.variants.iter().filter(|variant| variant.payload.is_none()).collect();
        let body = match units.split_last() {
            _ if units.len() == self.variants.len() => quote!(<Self as #v2::Vocabulary>::unit(index)),
            None => quote!(match index { #(#arms,)* _ => #v2::None }),
            // One `match` over all variants would be a jump that is mispredicted at most tokens.
            // Over those without a payload, with no way to fail and kept apart, it is a lookup.
            Some((Variant { name: last, .. }, others)) => {
                let has_payload =
                    Vec::from_iter(self.variants.iter().map(|it| u8::from(it.payload.is_some())));
                let has_payload = Literal::byte_string(&has_payload);
                let others = others.iter().map(|Variant { index, name, .. }| quote!(#index => Self::#name));
                quote! {
                    if *#has_payload.get(usize::from(index))? == 0 {
                        return #v2::Some(#v2::apart(match index { #(#others,)* _ => Self::#last }));
                    }
                    match index { #(#arms,)* _ => #v2::None }
                }
            }
        };
        quote! {
            #[inline(always)]
            fn plain(index: u16, #slice: impl ::core::ops::FnOnce() -> &#lifetime #source) -> ::core::option::Option<Self> {
                #body
            }
        }
    }

    fn act(&self) -> Option<TokenStream> {
        let Self { v2, lifetime, .. } = self;
        let policy =
            if self.syntax.options.error.is_some() { quote!(#v2::Convert) } else { quote!(#v2::Discard) };
        let lexer = Ident::new("__lexer", Span::call_site());
        let arm = |(number, rule): (u16, &crate::grammar::RankedRule)| {
            let (number, action) =
                (Literal::u16_unsuffixed(number), self.syntax.rules[rule.written].action.as_ref()?);
            let item = |token| quote!(#v2::Acted::Item(::core::result::Result::Ok(#token)));
            let (payload, then) = match rule.outcome {
                Outcome::Skip => (quote!(()), quote!(|()| #v2::Acted::Skip)),
                Outcome::More => (quote!(()), quote!(|()| #v2::Acted::More)),
                Outcome::Variant(index) => match &self.variants[usize::from(index)] {
                    Variant { name, payload: None, .. } => {
                        let item = item(quote!(Self::#name));
                        (quote!(()), quote!(|()| #item))
                    }
                    Variant { name, payload: Some(payload), .. } => {
                        let item = item(quote!(Self::#name(__value)));
                        (quote!(#payload), quote!(|__value| #item))
                    }
                },
            };
            Some(
                quote_spanned!(span_of(action)=> #number => #v2::act::<Self, #payload, #policy, _>(#lexer, #action, #then)),
            )
        };
        let arms: Vec<_> = (0..).zip(&self.grammar.rules).filter_map(arm).collect();
        (!arms.is_empty()).then(|| {
            quote! {
                #[inline]
                fn act(
                    __action: u16,
                    #lexer: &mut #v2::Lexer<#lifetime, Self>,
                ) -> #v2::Acted<Self, <Self as #v2::Lex<#lifetime>>::Error> {
                    match __action { #(#arms,)* _ => #v2::Acted::Skip }
                }
            }
        })
    }

    /// A state that borrows from the input could not outlive a stream's buffer.
    fn streamable(&self) -> Option<TokenStream> {
        let Self { v2, name, generics, source, state, .. } = self;
        let borrowed = generics.as_ref().map(|_| quote!(<'__buffer>));
        free_lifetime(state).is_none().then(|| {
            quote! {
                impl #generics #v2::Streamable for #name #generics {
                    type Source = #source;
                    type State = #state;
                    type Token<'__buffer> = #name #borrowed;
                }
            }
        })
    }

    fn vocabulary(&self, tables: &Tables<'_>) -> TokenStream {
        let Self { v2, name, generics, .. } = self;
        let names = self.grammar.variants.iter().map(|variant| &variant.name);
        let literals = self.grammar.variants.iter().map(|variant| match &variant.literal {
            Some(text) => quote!(#v2::Some(#text)),
            None => quote!(#v2::None),
        });
        let units = self.variants.iter().filter(|variant| variant.payload.is_none());
        let units = units.map(|Variant { index, name, .. }| quote!(#index => #v2::Some(Self::#name)));
        let tables = super::tables::function(v2, tables);
        quote! {
            impl #generics #v2::Vocabulary for #name #generics {
                const NAMES: &'static [&'static str] = &[#(#names),*];
                const LITERALS: &'static [::core::option::Option<&'static str>] = &[#(#literals),*];
                #[inline(always)]
                fn unit(index: u16) -> ::core::option::Option<Self> {
                    match index { #(#units,)* _ => #v2::None }
                }
                #tables
            }
        }
    }
}
