//! Helpers for the pieces of Rust that a grammar contains: attributes, types and actions. These are never
//! parsed in full, so the functions here look only at their tokens.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::syntax::Attribute;

/// The attributes, without repeats.
pub(super) fn distinct<'a>(written: impl Iterator<Item = &'a Attribute>) -> TokenStream {
    let (mut tokens, mut seen) = (TokenStream::new(), Vec::new());
    for attribute in written {
        let text = attribute.tokens.to_string();
        if attribute.name == "doc" || !seen.contains(&text) {
            tokens.extend(attribute.tokens.clone());
            seen.push(text);
        }
    }
    tokens
}

/// The attributes, without repeats, and with `default_doc` if there are no docs among them.
pub(super) fn documented<'a>(
    written: impl Iterator<Item = &'a Attribute> + Clone,
    default_doc: &str,
) -> TokenStream {
    let default_doc = written.clone().all(|it| it.name != "doc").then(|| quote!(#[doc = #default_doc]));
    let tokens = distinct(written);
    quote!(#default_doc #tokens)
}

/// Picks out the attributes that silence lints, so that they can be copied to generated items on which the
/// user cannot write them.
pub(super) fn allow_attributes<'a>(written: impl Iterator<Item = &'a Attribute>) -> TokenStream {
    let trees = |tokens: TokenStream| Vec::from_iter(tokens);
    let as_allow = |meta: &[TokenTree]| match meta {
        // `expect` becomes `allow`, because the lint may not fire on the item that gets the copy.
        [TokenTree::Ident(level), lints] if level == "allow" || level == "expect" => {
            Some(quote!(allow #lints))
        }
        _ => None,
    };
    let each = written.filter(|it| it.sets_lint()).filter_map(|attribute| {
        let TokenTree::Group(brackets) = attribute.tokens.clone().into_iter().nth(1)? else { return None };
        let meta = trees(brackets.stream());
        let Some(TokenTree::Group(arguments)) = meta.get(1).filter(|_| attribute.name == "cfg_attr") else {
            return as_allow(&meta).map(|meta| quote!(#[#meta]));
        };
        let arguments = trees(arguments.stream());
        let mut entries = arguments.split(|tree| matches!(tree, TokenTree::Punct(it) if it.as_char() == ','));
        let (condition, allow_attributes) = (entries.next()?, entries.filter_map(as_allow));
        Some(allow_attributes.map(|meta| quote!(#[cfg_attr(#(#condition)*, #meta)])).collect())
    });
    each.collect()
}

/// Whether an expression is one of the standard macros that never return.
pub(super) fn diverges(expression: &TokenStream) -> bool {
    match &Vec::from_iter(expression.clone())[..] {
        [TokenTree::Group(group)] if group.delimiter() != Delimiter::Bracket => diverges(&group.stream()),
        [path @ .., TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_)] => {
            let is_path = path.iter().all(|tree| ["std", "core", ":"].contains(&tree.to_string().as_str()));
            let is_known = ["todo", "unimplemented", "panic", "unreachable"].iter().any(|it| name == it);
            is_path && is_known && bang.as_char() == '!'
        }
        _ => false,
    }
}

/// Turns each of `locals` into a variable of `macro_rules!`.
pub(super) fn with_dollars(code: TokenStream, locals: &[Ident]) -> TokenStream {
    let each = code.into_iter().map(|tree| match tree {
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), with_dollars(group.stream(), locals))).into()
        }
        TokenTree::Ident(name) if locals.contains(&name) => quote!($#name),
        other => TokenStream::from(other),
    });
    each.collect()
}

/// The span of the first token.
pub(super) fn span_of(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |tree| tree.span())
}

/// The first lifetime that a type uses without declaring it, other than `'static` and `'_`.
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
