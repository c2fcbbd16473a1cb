//! Reading tokens one by one.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Lit;

use super::tokens::{self, Token};
use super::{Literal, Name, Parsed, refuse, refuse_with_help};
use crate::diagnostic::Place;

/// Words that cannot name a variant without `r#`.
const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    pub rest: &'t [Token],
    /// The token read last, or else what holds the tokens.
    pub last: &'t Place,
}

impl<'t> Cursor<'t> {
    pub fn inside(group: &'t Token) -> Self {
        Self::over(&group.inner, &group.place)
    }

    fn over(tokens: &'t [Token], last: &'t Place) -> Self {
        match tokens {
            [only] if only.is_group(Delimiter::None) => Self::inside(only),
            rest => Self { rest, last },
        }
    }

    pub fn peek(&self) -> Option<&'t Token> {
        self.rest.first()
    }

    pub fn take(&mut self, count: usize) -> &'t [Token] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count);
        self.last = taken.last().map_or(self.last, |token| &token.place);
        taken
    }

    pub fn take_until(&mut self, stop: impl FnMut(&Token) -> bool) -> &'t [Token] {
        self.take(self.rest.iter().position(stop).unwrap_or(self.rest.len()))
    }

    pub fn eat(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<&'t Token> {
        self.peek().filter(|token| wanted(token)).map(|_| &self.take(1)[0])
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.eat(|token| token.is_word(word)).is_some()
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<&'t Token> {
        self.eat(|token| token.is_group(delimiter))
    }

    pub fn sees(&self, puncts: &str) -> bool {
        puncts.chars().enumerate().all(|(at, unit)| self.rest.get(at).is_some_and(|it| it.is_punct(unit)))
    }

    pub fn eat_puncts(&mut self, puncts: &str) -> bool {
        self.sees(puncts) && !self.take(puncts.len()).is_empty()
    }

    pub fn expect(&mut self, puncts: &str) -> Parsed<()> {
        if self.eat_puncts(puncts) { Ok(()) } else { self.expected(&format!("`{puncts}`")) }
    }

    pub fn expect_end(&self) -> Parsed<()> {
        self.peek().map_or(Ok(()), |token| refuse(&token.place, format!("unexpected `{}`", token.brief())))
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let Some(token) = self.peek() else {
            return refuse(self.last, format!("expected {what} after this"));
        };
        refuse(&token.place, format!("expected {what}, found `{}`", token.brief()))
    }

    pub fn word(&mut self, what: &str) -> Parsed<Name> {
        match self.eat(|token| matches!(token.tree, TokenTree::Ident(_))) {
            Some(token) => Ok(Name { text: token.tree.to_string(), place: token.place.clone() }),
            None => self.expected(what),
        }
    }

    /// A word that becomes a Rust identifier.
    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let name = self.word(what)?;
        if is_keyword(&name.text) {
            return refuse(&name.place, format!("expected {what}, found the keyword `{}`", name.text));
        }
        Ok(name)
    }

    pub fn integer<N: TryFrom<i128>>(&mut self) -> Parsed<N> {
        let sign = if self.eat_puncts("-") { -1 } else { 1 };
        let Some(Lit::Int(literal)) = self.peek_literal() else { return self.expected("a whole number") };
        self.take(1);
        let number = literal.base10_parse::<i128>().ok().and_then(|number| N::try_from(sign * number).ok());
        number.map_or_else(|| refuse(self.last, "this number is out of range"), Ok)
    }

    pub fn string(&mut self, what: &str) -> Parsed<Literal> {
        let (value, is_bytes) = match self.peek_literal() {
            Some(Lit::Str(text)) if text.suffix().is_empty() => (text.value().into_bytes(), false),
            Some(Lit::ByteStr(bytes)) if bytes.suffix().is_empty() => (bytes.value(), true),
            Some(Lit::Char(unit)) => {
                let help = format!("write {:?}", unit.value().to_string());
                return refuse_with_help(
                    &self.take(1)[0].place,
                    format!("expected {what}, found a character"),
                    help,
                );
            }
            _ => return self.expected(what),
        };
        let token = &self.take(1)[0];
        let source = token.tree.to_string();
        let is_regex = source.trim_start_matches('b').starts_with('r');
        Ok(Literal { value, is_regex, is_bytes, source, place: token.place.clone() })
    }

    /// A type or a path.
    pub fn type_tokens(&mut self) -> Parsed<TokenStream> {
        let taken = self.take_to_comma();
        if taken.is_empty() { self.expected("a type") } else { Ok(tokens::stream(taken)) }
    }

    /// The next entry of a list with commas.
    pub fn list_entry(&mut self) -> Self {
        let last = self.last;
        Self::over(self.take_to_comma(), last)
    }

    /// Everything up to a comma outside angle brackets.
    fn take_to_comma(&mut self) -> &'t [Token] {
        let (mut depth, mut after_dash) = (0, false);
        self.take_until(|token| {
            depth += i32::from(token.is_punct('<')) - i32::from(token.is_punct('>') && !after_dash);
            after_dash = token.is_punct('-');
            depth <= 0 && token.is_punct(',')
        })
    }

    fn peek_literal(&self) -> Option<Lit> {
        let token = self.peek().filter(|token| matches!(token.tree, TokenTree::Literal(_)))?;
        syn::parse2(token.tree.clone().into()).ok()
    }
}
