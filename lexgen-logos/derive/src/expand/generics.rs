//! The lifetimes and types with which `Logos` is implemented for a generic enum.

use proc_macro2::{Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result};

use super::attributes::SourceLifetime;
use super::cursor::is_punct;
use super::item::{Item, Parameter};

/// `impl<parameters> Logos<source> for Token<arguments>`.
pub(super) struct Generics {
    pub parameters: Vec<TokenStream>,
    pub arguments: Vec<TokenStream>,
    /// The lifetime of the input, without its tick.
    source: Ident,
    /// The enum's one lifetime, where the implementation calls it `'s`. Users rely on that name.
    renamed: Option<Ident>,
}

impl Generics {
    pub fn new(item: &Item) -> Result<Self> {
        let lifetimes = Vec::from_iter(item.parameters.iter().filter_map(|parameter| match parameter {
            Parameter::Lifetime(name, _) => Some(name),
            Parameter::Type(_) => None,
        }));
        let choice = item.options.lifetime.as_ref();
        let source = source_lifetime(choice, &lifetimes)?;
        let renamed = lifetimes.first().filter(|_| choice.is_none()).map(|&name| name.clone());
        let mut this = Self { parameters: Vec::new(), arguments: Vec::new(), source, renamed };
        if !matches!(choice, Some(SourceLifetime::Named(_))) {
            this.parameters.push(this.source());
        }
        for parameter in &item.parameters {
            let argument = match parameter {
                Parameter::Lifetime(..) if choice.is_none() => this.source(),
                Parameter::Lifetime(name, bounds) => {
                    this.parameters.push(ticked(name).into_iter().chain(bounds.clone()).collect());
                    ticked(name)
                }
                Parameter::Type(name) => {
                    let borrows = |lifetime: &Ident| choice.is_none() || lifetime == "_";
                    this.with_source(concrete_type(item, name)?, &borrows, true)
                }
            };
            this.arguments.push(argument);
        }
        check_types(item).map(|()| this)
    }

    pub fn source(&self) -> TokenStream {
        ticked(&self.source)
    }

    /// A type from the attributes, in the implementation's terms.
    pub fn resolve(&self, written: &TokenStream) -> TokenStream {
        self.with_source(written, &|lifetime| self.renamed.as_ref() == Some(lifetime), false)
    }

    /// Puts the input's lifetime in place of those that `borrows` picks, and maybe after each bare `&`.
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

fn source_lifetime(choice: Option<&SourceLifetime>, declared: &[&Ident]) -> Result<Ident> {
    let mut fresh = "s".to_owned();
    match (choice, declared) {
        (Some(SourceLifetime::Named(name)), _) if declared.contains(&name) => return Ok(name.clone()),
        (Some(SourceLifetime::Named(name)), _) => {
            return Err(Error::new(name.span(), format!("the enum has no lifetime `'{name}`")));
        }
        (None, [first, second, ..]) => {
            let help = format!("name it with `#[logos(lifetime = '{first})]`, or write `lifetime = none`");
            let message = format!("any of these lifetimes could be that of the input\nhelp: {help}");
            return Err(Error::new(second.span(), message));
        }
        (None, _) => {}
        (Some(SourceLifetime::Fresh), _) => {
            while declared.iter().any(|name| **name == fresh) {
                fresh.push('_');
            }
        }
    }
    Ok(Ident::new(&fresh, Span::call_site()))
}

fn concrete_type<'i>(item: &'i Item, parameter: &Ident) -> Result<&'i TokenStream> {
    let found = item.options.types.iter().find(|(name, _)| name == parameter);
    found.map(|(_, concrete)| concrete).ok_or_else(|| {
        let help = format!("give it one with `#[logos(type {parameter} = ...)]`");
        Error::new(
            parameter.span(),
            format!("the parameter `{parameter}` has no concrete type\nhelp: {help}"),
        )
    })
}

fn check_types(item: &Item) -> Result<()> {
    for (number, (name, _)) in item.options.types.iter().enumerate() {
        if !item.parameters.iter().any(|it| matches!(it, Parameter::Type(declared) if declared == name)) {
            return Err(Error::new(name.span(), format!("the enum has no type parameter `{name}`")));
        }
        if item.options.types[..number].iter().any(|(earlier, _)| earlier == name) {
            return Err(Error::new(name.span(), format!("`{name}` is set twice")));
        }
    }
    Ok(())
}

fn ticked(name: &Ident) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    quote!(#tick #name)
}
