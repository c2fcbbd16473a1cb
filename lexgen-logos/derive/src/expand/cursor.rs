//! Reading the tokens of an enum and its attributes. Types and callbacks stay tokens, for rustc to judge.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::{Error, Lit, Result};

pub(super) struct Cursor {
    /// The last token first.
    rest: Vec<TokenTree>,
    /// The token read last, or else what holds the tokens.
    last: Span,
}

impl Cursor {
    pub fn new(tokens: TokenStream, around: Span) -> Self {
        let mut cursor = Self { rest: Vec::new(), last: around };
        cursor.unread(tokens);
        cursor
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn is_empty(&mut self) -> bool {
        self.peek().is_none()
    }

    pub fn span(&mut self) -> Span {
        self.peek().map(TokenTree::span).unwrap_or(self.last)
    }

    pub fn sees(&mut self, unit: char) -> bool {
        self.peek().is_some_and(|tree| is_punct(tree, unit))
    }

    /// Whether `word =` comes next.
    pub fn sees_assignment(&mut self) -> bool {
        self.peek();
        matches!(&self.rest[..], [.., sign, TokenTree::Ident(_)] if is_punct(sign, '='))
    }

    /// Whether `name(...)` comes next.
    pub fn sees_call_of(&mut self, name: &str) -> bool {
        self.peek();
        matches!(&self.rest[..], [.., TokenTree::Group(_), TokenTree::Ident(word)] if word == name)
    }

    pub fn sees_closure(&mut self) -> bool {
        self.sees('|') || matches!(self.peek(), Some(TokenTree::Ident(word)) if word == "move")
    }

    pub fn eat(&mut self, unit: char) -> bool {
        self.sees(unit) && self.next().is_some()
    }

    pub fn eat_word(&mut self, wanted: &str) -> bool {
        matches!(self.peek(), Some(TokenTree::Ident(word)) if word == wanted) && self.next().is_some()
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let TokenTree::Group(group) = self.peek()?.clone() else { return None };
        (group.delimiter() == delimiter && self.next().is_some()).then_some(group)
    }

    pub fn expect(&mut self, unit: char) -> Result<()> {
        if self.eat(unit) { Ok(()) } else { self.expected(&format!("`{unit}`")) }
    }

    /// The end of an entry in a list.
    pub fn expect_comma(&mut self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { self.expect(',') }
    }

    pub fn expected<T>(&mut self, what: &str) -> Result<T> {
        let message = match self.peek() {
            Some(tree) => format!("expected {what}, found `{:.40}`", tree.to_string()),
            None => format!("expected {what}"),
        };
        Err(Error::new(self.span(), message))
    }

    pub fn word(&mut self, what: &str) -> Result<Ident> {
        let Some(TokenTree::Ident(word)) = self.peek().cloned() else { return self.expected(what) };
        self.next();
        Ok(word)
    }

    /// The next token as a literal, if `read` takes it.
    pub fn literal<T>(&mut self, what: &str, read: impl FnOnce(Lit) -> Option<T>) -> Result<T> {
        let literal = self.peek().and_then(|tree| syn::parse2(tree.clone().into()).ok());
        let Some(value) = literal.and_then(read) else { return self.expected(what) };
        self.next();
        Ok(value)
    }

    pub fn boolean(&mut self) -> Result<bool> {
        self.literal("`true` or `false`", |it| if let Lit::Bool(it) = it { Some(it.value) } else { None })
    }

    /// A type, a path or bounds: all up to a `,` or `>` outside angle brackets.
    pub fn take_type(&mut self) -> TokenStream {
        let (mut depth, mut taken) = (0_usize, Vec::new());
        while let Some(tree) = self.rest.last() {
            let closes = is_punct(tree, '>') && !taken.last().is_some_and(starts_arrow);
            if depth == 0 && (closes || is_punct(tree, ',')) {
                break;
            }
            depth = depth + usize::from(is_punct(tree, '<')) - usize::from(closes);
            taken.extend(self.next());
        }
        taken.into_iter().collect()
    }

    pub fn expect_type(&mut self) -> Result<TokenStream> {
        let tokens = self.take_type();
        if tokens.is_empty() { self.expected("a type") } else { Ok(tokens) }
    }

    /// All up to a comma that is not in the parameters of a closure, in its return type or in `::<...>`.
    pub fn take_expression(&mut self) -> TokenStream {
        let mut taken = Vec::new();
        if self.sees_closure() {
            let mut bars = 0;
            while let Some(tree) = (bars < 2).then(|| self.next()).flatten() {
                bars += usize::from(is_punct(&tree, '|'));
                taken.push(tree);
            }
            if self.rest.last().is_some_and(starts_arrow) {
                taken.extend(self.take_type());
            }
        }
        let mut depth = 0_usize;
        while let Some(tree) = self.rest.last().filter(|tree| depth > 0 || !is_punct(tree, ',')) {
            if is_punct(tree, '<') && (depth > 0 || taken.last().is_some_and(|last| is_punct(last, ':'))) {
                depth += 1;
            } else if is_punct(tree, '>') && !taken.last().is_some_and(starts_arrow) {
                depth = depth.saturating_sub(1);
            }
            taken.extend(self.next());
        }
        taken.into_iter().collect()
    }

    pub fn next(&mut self) -> Option<TokenTree> {
        self.rest.pop().inspect(|tree| self.last = tree.span())
    }

    /// Looks into the invisible groups in which `macro_rules!` wraps its arguments.
    fn peek(&mut self) -> Option<&TokenTree> {
        while let Some(TokenTree::Group(group)) = self.rest.last()
            && group.delimiter() == Delimiter::None
        {
            let inner = group.stream();
            self.rest.pop();
            self.unread(inner);
        }
        self.rest.last()
    }

    fn unread(&mut self, tokens: TokenStream) {
        self.rest.extend(Vec::from_iter(tokens).into_iter().rev());
    }
}

pub(super) fn is_punct(tree: &TokenTree, unit: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == unit)
}

fn starts_arrow(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '-' && punct.spacing() == Spacing::Joint)
}

/// The tokens with no space between them, to compare a path or a type with a known one.
pub(super) fn spelling(tokens: &TokenStream) -> String {
    tokens.to_string().split_whitespace().collect()
}
