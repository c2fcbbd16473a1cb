//! Questions about the Rust that a grammar passes on.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::syntax::Attribute;

/// The attributes, without repeats, and with `default_doc` if there are no docs among them.
pub(super) fn documented<'a>(written: impl Iterator<Item = &'a Attribute>, default_doc: &str) -> TokenStream {
    let (mut tokens, mut seen, mut has_docs) = (TokenStream::new(), Vec::new(), false);
    for attribute in written {
        let text = attribute.tokens.to_string();
        has_docs |= attribute.name == "doc";
        if attribute.name == "doc" || !seen.contains(&text) {
            tokens.extend(attribute.tokens.clone());
            seen.push(text);
        }
    }
    if has_docs { tokens } else { quote!(#[doc = #default_doc] #tokens) }
}

pub(super) fn span_of(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |tree| tree.span())
}

/// The first lifetime in a type that must come from outside it.
pub(super) fn free_lifetime(ty: &TokenStream) -> Option<TokenStream> {
    find_free(ty, &mut vec!["static".to_owned(), "_".to_owned()])
}

fn find_free(tokens: &TokenStream, bound: &mut Vec<String>) -> Option<TokenStream> {
    let (mut trees, mut in_binder) = (tokens.clone().into_iter(), false);
    while let Some(tree) = trees.next() {
        match &tree {
            TokenTree::Ident(word) => in_binder = word == "for",
            TokenTree::Punct(punct) if punct.as_char() == '>' => in_binder = false,
            TokenTree::Punct(punct) if punct.as_char() == '\'' => {
                let name = trees.next()?;
                if in_binder {
                    bound.push(name.to_string());
                } else if !bound.contains(&name.to_string()) {
                    return Some(TokenStream::from_iter([tree, name]));
                }
            }
            TokenTree::Group(group) => {
                if let Some(found) = find_free(&group.stream(), bound) {
                    return Some(found);
                }
            }
            _ => {}
        }
    }
    None
}
