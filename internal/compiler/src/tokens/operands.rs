//! Keeps the precedence of a `$value:expr` that `macro_rules!` has put into a closure.
//!
//! Such a fragment arrives in an invisible group, and rustc ignores that group once a procedural macro has taken it
//! out of its list. So `2 * $value` would become `2 * 1 + 2`. Brackets that are passed on whole are not affected.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

/// A fragment that starts with one of these words is a statement or an item, which cannot stand in parentheses.
const STATEMENTS: [&str; 8] = ["let", "fn", "use", "static", "const", "type", "struct", "impl"];

/// The tokens of a grammar, with parentheses around the fragments that need them between `=> |` and `;`.
pub(super) fn in_actions(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::from_iter(stream);
    let (mut is_in_action, mut is_in_closure) = (false, false);
    for at in 1..trees.len() {
        let tree = &trees[at];
        is_in_action =
            is_in_action && !is_one_of(tree, ";") || is_one_of(&trees[at - 1], "=") && is_one_of(tree, ">");
        is_in_closure = is_in_action && (is_in_closure || is_one_of(tree, "|"));
        match tree {
            TokenTree::Group(group) if is_in_closure && needs_parentheses(group, trees.get(at + 1)) => {
                trees[at] = parenthesized(group);
            }
            _ => {}
        }
    }
    trees
}

/// Whether the group is a fragment that could be read otherwise among other tokens. `next` is the token after it.
///
/// A macro is not told the kind of a fragment. So this is false for what may be a path or a bound of a range
/// pattern, since those cannot always stand in parentheses.
pub fn needs_parentheses(group: &Group, next: Option<&TokenTree>) -> bool {
    if group.delimiter() != Delimiter::None {
        return false;
    }
    let trees = Vec::from_iter(group.stream());
    let (Some(first), Some(last)) = (trees.first(), trees.last()) else { return false };
    if is_word_of(first, &STATEMENTS) || is_one_of(last, ">") {
        return false;
    }
    let mut angles = 0;
    trees.iter().enumerate().any(|(at, tree)| match tree {
        TokenTree::Group(inner) => angles == 0 && needs_parentheses(inner, next),
        _ if is_one_of(tree, "<") && (angles > 0 || at == 0 || is_one_of(&trees[at - 1], ":")) => {
            angles += 1;
            false
        }
        _ if angles > 0 => {
            angles -= usize::from(is_one_of(tree, ">"));
            false
        }
        _ if at == 0 && is_one_of(tree, "-!*&") => next.is_some_and(is_postfix),
        _ => is_one_of(tree, "+-*/%^&|<>=.") || is_word_of(tree, &["as", "if", "match"]),
    })
}

/// The fragment in parentheses.
pub fn parenthesized(fragment: &Group) -> TokenTree {
    let mut wrapped = Group::new(Delimiter::Parenthesis, TokenTree::from(fragment.clone()).into());
    // Rustc does not call parentheses unnecessary if they come from the macro.
    wrapped.set_span(Span::call_site().located_at(fragment.span()));
    wrapped.into()
}

/// Whether the token starts an operator that binds more tightly than a `-` in front does.
fn is_postfix(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Punct(punct) => {
            punct.as_char() == '?' || punct.as_char() == '.' && punct.spacing() == Spacing::Alone
        }
        TokenTree::Group(group) => matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket),
        _ => false,
    }
}

pub fn is_one_of(tree: &TokenTree, puncts: &str) -> bool {
    matches!(tree, TokenTree::Punct(punct) if puncts.contains(punct.as_char()))
}

pub fn is_word_of(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(word) if words.iter().any(|it| word == it))
}
