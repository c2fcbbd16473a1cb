//! Writes the implementation of `Logos`. The code uses full paths, so it needs nothing in scope, not even the
//! prelude.

use lexgen_compiler::pipeline::Compiled;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::callback::{Callback, Form};
use super::generics::Generics;
use super::input::Input;
use super::item::{Item, Variant};
use super::machine;
use super::rules::{Kind, Rules};
use super::version::Closure;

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
        let Self { item: Item { name, options, version, .. }, logos, internal, lexer, generics, .. } = self;
        let (Generics { parameters, arguments, .. }, lifetime) = (generics, generics.source());
        let [extras, error] = [&options.extras, &options.error]
            .map(|written| written.as_ref().map_or_else(|| quote!(()), |it| generics.resolve(it)));
        let (source, is_text) = self.source();
        let (machine, body) = match compiled {
            Some(compiled) => (machine::body(internal, compiled, &is_text), self.lex()),
            None => (quote!(::core::unreachable!()), quote!(#internal::None)),
        };
        let unexpected = options.error_callback.as_ref().map(|callback| {
            let (names, call) = (self.names_for_callbacks(), self.error_call(callback));
            quote! {
                #[inline]
                fn __unexpected(#lexer: &mut #logos::Lexer<#lifetime, Self>) -> #error {
                    #names
                    #call
                }
            }
        });
        let errors = match self.item.error_variant().map(|variant| &variant.name) {
            _ if !version.has_error_variant() => quote!(type Error = #error;),
            Some(variant) => quote!(const ERROR: Self = Self::#variant;),
            None => quote!(
                const ERROR: Self = ::core::unreachable!();
            ),
        };
        let debug = version.debugs_as_map().then(|| quote!(const __DEBUGS_AS_MAP: #internal::bool = true;));
        quote! {
            #[automatically_derived]
            impl<#(#parameters),*> #logos::Logos<#lifetime> for #name<#(#arguments),*> {
                type Extras = #extras;
                type Source = #source;
                #errors
                #debug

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

    /// The type of the input, and a constant that says whether it is text.
    fn source(&self) -> (TokenStream, TokenStream) {
        let Self { internal, rules, .. } = self;
        match (&self.item.options.source, rules.input) {
            (Some(written), _) => {
                let source = self.generics.resolve(written);
                let needs_bytes = rules.rules.iter().any(|rule| !rule.pattern.hir.properties().is_utf8());
                (source.clone(), quote!(const { #internal::is_text::<#source>(#needs_bytes) }))
            }
            (None, Input::Text) => (quote!(#internal::str), quote!(true)),
            (None, _) => (quote!([#internal::u8]), quote!(false)),
        }
    }

    /// The names that logos has in scope where it pastes a callback. The function keeps rustc from calling them unused.
    fn names_for_callbacks(&self) -> TokenStream {
        let Self { item: Item { name, version, .. }, logos, internal, generics, .. } = self;
        let (Generics { arguments, .. }, lifetime) = (generics, generics.source());
        match version.closure() {
            Closure::Function => quote! {
                use #internal::LexerInternal;
                type Lexer<#lifetime> = #logos::Lexer<#lifetime, #name<#(#arguments),*>>;
                fn _uses<#lifetime>(_: impl LexerInternal<#lifetime>, _: Lexer<#lifetime>) {}
            },
            Closure::Block => quote! {
                use #internal::{CallbackResult, LexerInternal};
                use #logos::Logos;
                fn _uses<'a>(_: CallbackResult<impl Logos<'a>, impl LexerInternal<'a>>) {}
            },
            Closure::Rust => TokenStream::new(),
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
        let names = self.names_for_callbacks();
        quote! {
            #names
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
                let minor = self.item.version.minor();
                let result = self.call(callback, |value| match variant {
                    Some(Variant { name, has_payload, .. }) => {
                        let make = if *has_payload { quote!(Self::#name) } else { quote!(|()| Self::#name) };
                        quote!(#internal::returned(#internal::Minor::<#minor>, #make, #value))
                    }
                    None => quote!(#internal::skipped(#value)),
                });
                quote!(#internal::item(#result, #lexer))
            }
        }
    }

    fn error_call(&self, callback: &Callback) -> TokenStream {
        let Self { internal, lexer, .. } = self;
        match &callback.form {
            _ if self.item.version.converts_error() => {
                self.call(callback, |error| quote!(#internal::Into::into(#error)))
            }
            // Logos 0.15 uses the parameter after the body, so rustc never calls it unused.
            Form::Pasted { parameter, body } if parameter != "_" => {
                quote!(let #parameter = #lexer; let _ = &#parameter; { #body })
            }
            _ => self.call(callback, |error| error),
        }
    }

    /// The expression that runs a callback and gives its value to `finish`.
    fn call(&self, callback: &Callback, finish: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
        let Self { internal, lexer, .. } = self;
        // Use the location of the callback, so that an error about its type points there.
        let span = Span::call_site().located_at(callback.span);
        let internal = internal.clone().into_iter().map(|mut tree| {
            tree.set_span(tree.span().located_at(span));
            tree
        });
        let call = |closure| quote_spanned!(span=> #(#internal)*::call(#lexer, #closure));
        match (&callback.form, self.item.version.closure()) {
            (Form::Callee(callee), Closure::Rust) => finish(quote_spanned!(span=> (#callee)(#lexer))),
            (Form::Callee(callee), _) => finish(quote_spanned!(span=> #callee(#lexer))),
            (Form::Closure(closure), _) => finish(call(closure.clone())),
            (Form::Pasted { parameter, body }, Closure::Block) => {
                let result = finish(quote_spanned!(span=> { #body }));
                call(quote_spanned!(span=> |#parameter| #result))
            }
            (Form::Pasted { parameter, body }, _) => {
                finish(call(quote_spanned!(span=> |#parameter| { #body })))
            }
        }
    }
}
