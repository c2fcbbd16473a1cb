//! Keeps the precedence of a `$value:expr` that `macro_rules!` has put into a callback.
//!
//! Such a fragment arrives in an invisible group, and rustc ignores that group once a procedural macro has taken it
//! out of its list. So `2 * $value` would become `2 * 1 + 2`. Brackets that the derive passes on whole are not
//! affected, so only the lists that it takes apart are changed here.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// The attributes and options whose arguments can hold a callback.
const LISTS: [&str; 5] = ["logos", "token", "regex", "skip", "error"];

/// A fragment that starts with one of these words is a statement or an item, which cannot stand in parentheses.
const STATEMENTS: [&str; 8] = ["let", "fn", "use", "static", "const", "type", "struct", "impl"];

/// The enum, with parentheses around each fragment of an attribute that has an operator and is an operand itself.
pub(super) fn parenthesize(item: TokenStream) -> TokenStream {
    let open_body = |tree| match tree {
        TokenTree::Group(group) => rebuilt(&group, in_attributes(group.stream())),
        other => other,
    };
    let mut trees = Vec::from_iter(in_attributes(item));
    let body = trees.pop().map(open_body);
    trees.into_iter().chain(body).collect()
}

/// Whether the group holds one fragment and nothing else, as those do that [`parenthesize`] adds.
pub(super) fn is_wrapped_expression(group: &Group) -> bool {
    let trees = Vec::from_iter(group.stream());
    group.delimiter() == Delimiter::Parenthesis
        && matches!(&trees[..], [TokenTree::Group(only)] if only.delimiter() == Delimiter::None)
}

fn in_attributes(tokens: TokenStream) -> TokenStream {
    let open = |tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
            rebuilt(&group, in_list(group.stream()))
        }
        other => other,
    };
    tokens.into_iter().map(open).collect()
}

fn in_list(tokens: TokenStream) -> TokenStream {
    let trees = Vec::from_iter(tokens);
    let change = |(at, tree): (usize, &TokenTree)| {
        let TokenTree::Group(group) = tree else { return tree.clone() };
        let (before, after) = (trees[..at].last(), trees.get(at + 1));
        let is_whole_value =
            before.is_none_or(|it| is_one_of(it, ",=")) && after.is_none_or(|it| is_one_of(it, ","));
        match group.delimiter() {
            Delimiter::Parenthesis if before.is_some_and(|it| is_word_of(it, &LISTS)) => {
                rebuilt(group, in_list(group.stream()))
            }
            Delimiter::None => {
                let fragment = rebuilt(group, in_list(group.stream()));
                if is_whole_value || !has_operator(group) {
                    return fragment;
                }
                let mut wrapped = Group::new(Delimiter::Parenthesis, fragment.into());
                // Rustc does not call parentheses unnecessary if they come from the macro.
                wrapped.set_span(Span::call_site().located_at(group.span()));
                wrapped.into()
            }
            _ => tree.clone(),
        }
    };
    trees.iter().enumerate().map(change).collect()
}

/// A derive is not told the kind of a fragment. A path with arguments ends in `>`, and must stay as it is.
fn has_operator(fragment: &Group) -> bool {
    let trees = Vec::from_iter(fragment.stream());
    let (Some(first), Some(last)) = (trees.first(), trees.last()) else { return false };
    if let [TokenTree::Group(inner)] = &trees[..] {
        return inner.delimiter() == Delimiter::None && has_operator(inner);
    }
    let is_operator = |tree| is_one_of(tree, "+-*/%^&|!<>=.") || is_word_of(tree, &["as", "if", "match"]);
    !is_word_of(first, &STATEMENTS) && !is_one_of(last, ">") && trees.iter().any(is_operator)
}

fn is_one_of(tree: &TokenTree, puncts: &str) -> bool {
    matches!(tree, TokenTree::Punct(punct) if puncts.contains(punct.as_char()))
}

fn is_word_of(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(word) if words.iter().any(|it| word == it))
}

fn rebuilt(group: &Group, inner: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), inner);
    copy.set_span(group.span());
    copy.into()
}
