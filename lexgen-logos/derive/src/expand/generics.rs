//! Works out the lifetimes and types with which `Logos` is implemented for a generic enum, by the rules of
//! logos.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::tokens::{Name, Parsed};
use proc_macro2::{Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

use super::attributes::SourceLifetime;
use super::item::{Item, Parameter};

/// The parts of `impl<parameters> Logos<source> for Token<arguments>`.
pub(super) struct Generics {
    pub parameters: Vec<TokenStream>,
    pub arguments: Vec<TokenStream>,
    /// The lifetime of the input, without its apostrophe.
    source: Ident,
    /// The enum's only lifetime, if the implementation renames it to `'s`. Users' callbacks rely on that name.
    renamed: Option<Ident>,
}

impl Generics {
    pub fn new(item: &Item) -> Parsed<Self> {
        let lifetimes = Vec::from_iter(item.parameters.iter().filter(|parameter| parameter.is_lifetime));
        let choice = item.options.lifetime.as_ref();
        if let [_, second, ..] = lifetimes[..] {
            let (version, help) = (item.version, "give the enum one lifetime, which is that of the input");
            version.require(version.has_lifetime_option(), &second.place, "several lifetimes", help)?;
        }
        let source = source_lifetime(choice, &lifetimes)?;
        let renamed = lifetimes.first().filter(|_| choice.is_none()).map(|it| it.name.clone());
        let mut this = Self { parameters: Vec::new(), arguments: Vec::new(), source, renamed };
        if !matches!(choice, Some(SourceLifetime::Named(_))) {
            this.parameters.push(this.source());
        }
        for parameter in &item.parameters {
            let argument = if !parameter.is_lifetime {
                let borrows = |lifetime: &Ident| choice.is_none() || lifetime == "_";
                this.with_source(concrete_type(item, parameter)?, &borrows, true)
            } else if choice.is_none() {
                this.source()
            } else {
                this.parameters
                    .push(lifetime(&parameter.name).into_iter().chain(parameter.bounds.clone()).collect());
                lifetime(&parameter.name)
            };
            this.arguments.push(argument);
        }
        check_types(item).map(|()| this)
    }

    pub fn source(&self) -> TokenStream {
        lifetime(&self.source)
    }

    /// Rewrites a type from the attributes to use the implementation's name for the lifetime.
    pub fn resolve(&self, written: &TokenStream) -> TokenStream {
        self.with_source(written, &|lifetime| self.renamed.as_ref() == Some(lifetime), false)
    }

    /// Replaces the lifetimes that `borrows` picks with that of the input. With `elided`, it also adds that
    /// lifetime after each `&` that has none.
    fn with_source(
        &self,
        tokens: &TokenStream,
        borrows: &dyn Fn(&Ident) -> bool,
        elided: bool,
    ) -> TokenStream {
        let (mut trees, mut out) = (tokens.clone().into_iter().peekable(), Vec::new());
        while let Some(tree) = trees.next() {
            let is_lifetime = out.last().is_some_and(|last| is_punct(last, '\''));
            let is_bare = is_punct(&tree, '&') && !trees.peek().is_some_and(|next| is_punct(next, '\''));
            out.push(match tree {
                TokenTree::Ident(name) if is_lifetime && borrows(&name) => self.source.clone().into(),
                TokenTree::Group(group) => {
                    let inner = self.with_source(&group.stream(), borrows, elided);
                    let mut copy = Group::new(group.delimiter(), inner);
                    copy.set_span(group.span());
                    copy.into()
                }
                other => other,
            });
            if is_bare && elided {
                out.extend(self.source());
            }
        }
        out.into_iter().collect()
    }
}

fn source_lifetime(choice: Option<&SourceLifetime>, declared: &[&Parameter]) -> Parsed<Ident> {
    let mut fresh = "s".to_owned();
    match (choice, declared) {
        (Some(SourceLifetime::Named(Name { text, place })), _) => {
            let found = declared.iter().find(|it| it.name == text).map(|it| it.name.clone());
            return found
                .ok_or_else(|| Diagnostic::error(place, format!("the enum has no lifetime `'{text}`")));
        }
        (None, [Parameter { name: first, .. }, second, ..]) => {
            let help = format!("name it with `#[logos(lifetime = '{first})]`, or write `lifetime = none`");
            let error = Diagnostic::error(&second.place, "any of these lifetimes could be that of the input");
            return Err(error.with_help(help));
        }
        (None, _) => {}
        (Some(SourceLifetime::Fresh), _) => {
            while declared.iter().any(|parameter| parameter.name == fresh) {
                fresh.push('_');
            }
        }
    }
    Ok(Ident::new(&fresh, Span::call_site()))
}

fn concrete_type<'i>(item: &'i Item, Parameter { name, place, .. }: &Parameter) -> Parsed<&'i TokenStream> {
    let found = item.options.types.iter().find(|(given, _)| *name == given.text);
    found.map(|(_, concrete)| concrete).ok_or_else(|| {
        Diagnostic::error(place, format!("the parameter `{name}` has no concrete type"))
            .with_help(format!("give it one with `#[logos(type {name} = ...)]`"))
    })
}

fn check_types(item: &Item) -> Parsed<()> {
    for (number, (Name { text, place }, _)) in item.options.types.iter().enumerate() {
        if !item.parameters.iter().any(|parameter| !parameter.is_lifetime && parameter.name == text) {
            return Err(Diagnostic::error(place, format!("the enum has no type parameter `{text}`")));
        }
        if item.options.types[..number].iter().any(|(earlier, _)| earlier.text == *text) {
            return Err(Diagnostic::error(place, format!("`{text}` is set twice")));
        }
    }
    Ok(())
}

fn is_punct(tree: &TokenTree, unit: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == unit)
}

fn lifetime(name: &Ident) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    quote!(#tick #name)
}
