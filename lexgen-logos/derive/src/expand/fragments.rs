//! Finds the fragments of `macro_rules!` in the attributes that can hold a callback, and puts parentheses around
//! those that would lose their meaning. The compiler's module `operands` says why they would.

use lexgen_compiler::tokens::operands::{is_one_of, is_word_of, needs_parentheses, parenthesized};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The attributes and options whose arguments can hold a callback.
const LISTS: [&str; 5] = ["logos", "token", "regex", "skip", "error"];

/// The enum, with parentheses around each fragment that needs them. Only the lists that the derive takes apart change.
pub(super) fn parenthesize(item: TokenStream) -> TokenStream {
    let open_body = |tree| match tree {
        TokenTree::Group(group) => rebuilt(&group, in_attributes(group.stream())).into(),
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
            rebuilt(&group, in_list(group.stream())).into()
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
                rebuilt(group, in_list(group.stream())).into()
            }
            Delimiter::None => {
                let fragment = rebuilt(group, in_list(group.stream()));
                // A bracket at the start of a closure's body is dropped, but not one that belongs to a fragment.
                let hides_bracket = before.is_some_and(|it| is_one_of(it, "|")) && starts_with_bracket(group);
                if hides_bracket || !is_whole_value && needs_parentheses(&fragment, after) {
                    parenthesized(&fragment)
                } else {
                    fragment.into()
                }
            }
            _ => tree.clone(),
        }
    };
    trees.iter().enumerate().map(change).collect()
}

fn starts_with_bracket(fragment: &Group) -> bool {
    matches!(fragment.stream().into_iter().next(), Some(TokenTree::Group(first))
        if first.delimiter() != Delimiter::None || starts_with_bracket(&first))
}

fn rebuilt(group: &Group, inner: TokenStream) -> Group {
    let mut copy = Group::new(group.delimiter(), inner);
    copy.set_span(group.span());
    copy
}
