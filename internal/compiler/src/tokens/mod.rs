//! Rust tokens that know their place, and the cursor with which every front end reads them.
//!
//! The tokens come from rustc or from a file. Types and expressions are not parsed. They are only cut out and
//! passed on, so that rustc reports the mistakes in them.

mod cursor;
mod literal;
pub mod operands;

pub use cursor::{Cursor, Name, is_keyword};
pub use literal::Literal;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use crate::diagnostic::{Diagnostic, Place};
use crate::limits::MAX_BRACKETS;

/// The result of reading something, or the first mistake in it.
pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Token {
    pub tree: TokenTree,
    pub place: Place,
    /// The tokens inside it, if it is a group.
    pub inner: Vec<Token>,
}

impl Token {
    pub fn is_punct(&self, unit: char) -> bool {
        matches!(&self.tree, TokenTree::Punct(punct) if punct.as_char() == unit)
    }

    pub fn is_ident(&self) -> bool {
        matches!(self.tree, TokenTree::Ident(_))
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.tree, TokenTree::Ident(ident) if ident == word)
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(&self.tree, TokenTree::Group(group) if group.delimiter() == delimiter)
    }

    /// The token's text, cut short for a message. A group is shown by its opening bracket.
    pub fn abbreviated(&self) -> String {
        let is_bracket = matches!(self.tree, TokenTree::Group(_)) && !self.is_group(Delimiter::None);
        let text = self.tree.to_string().replace(char::is_control, " ");
        text.chars().take(if is_bracket { 1 } else { 40 }).collect()
    }

    pub fn is_string(&self) -> bool {
        matches!(&self.tree, TokenTree::Literal(literal) if literal.to_string().ends_with(['"', '#']))
    }
}

pub fn stream(tokens: &[Token]) -> TokenStream {
    tokens.iter().map(|token| token.tree.clone()).collect()
}

/// Gives all tokens the same span, including those inside brackets.
pub(crate) fn set_spans(tokens: &mut [Token], span: Span) {
    for token in tokens {
        if let TokenTree::Group(group) = &mut token.tree {
            set_spans(&mut token.inner, span);
            *group = proc_macro2::Group::new(group.delimiter(), stream(&token.inner));
        }
        token.tree.set_span(span);
    }
}

/// Converts the input of a macro. The span of each token goes into `spans`, and its index there is its anchor.
pub fn anchored(stream: TokenStream, spans: &mut Vec<Span>) -> Parsed<Vec<Token>> {
    placed(stream, 0, &mut |span| {
        spans.push(span);
        Place { anchor: Some(spans.len() - 1), excerpt: None }
    })
}

/// Converts a stream that lies within `depth` brackets, and asks `place_of` for the place of each token.
pub fn placed(
    stream: TokenStream,
    depth: usize,
    place_of: &mut impl FnMut(Span) -> Place,
) -> Parsed<Vec<Token>> {
    let mut tokens = Vec::new();
    for tree in operands::in_actions(stream) {
        let mut token = Token { place: place_of(tree.span()), inner: Vec::new(), tree };
        if let TokenTree::Group(group) = &token.tree {
            check_depth(depth, &token.place)?;
            token.inner = placed(group.stream(), depth + 1, place_of)?;
        }
        // `macro_rules!` wraps each argument in an invisible group. The group is kept only if it has
        // punctuation inside, which could be mistaken for a part of the grammar.
        let is_path_or_less = token.inner.iter().skip(1).all(|it| !matches!(it.tree, TokenTree::Punct(_)));
        if token.is_group(Delimiter::None) && is_path_or_less {
            tokens.append(&mut token.inner);
        } else {
            tokens.push(token);
        }
    }
    Ok(tokens)
}

pub fn check_depth(depth: usize, bracket: &Place) -> Parsed<()> {
    if depth < MAX_BRACKETS {
        Ok(())
    } else {
        Err(Diagnostic::error(bracket, format!("brackets nest more than {MAX_BRACKETS} deep")))
    }
}

/// All tokens in order, with groups flattened and their brackets left out.
pub fn leaves(stream: &TokenStream) -> Vec<TokenTree> {
    let (mut leaves, mut open) = (Vec::new(), vec![stream.clone().into_iter()]);
    while let Some(trees) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(leaf) => leaves.push(leaf),
            None => drop(open.pop()),
        }
    }
    leaves
}

/// All identifiers and keywords, without `r#`.
pub fn words(stream: &TokenStream) -> Vec<String> {
    let words = leaves(stream).into_iter().filter(|leaf| matches!(leaf, TokenTree::Ident(_)));
    words.map(|word| word.to_string().trim_start_matches("r#").to_owned()).collect()
}
