//! Reads a list of tokens from left to right.
//!
//! A method named `sees...` only looks, `eat...` consumes what it finds, and `take...` consumes a run of tokens.
//! A method that returns [`Parsed`] fails with a message that says what was expected.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::literal::{self, Literal};
use super::{Parsed, Token, stream};
use crate::diagnostic::{Diagnostic, Place};

/// Words that cannot name a variant without `r#`.
const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// An identifier, with the `r#` of a raw one.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

impl Name {
    /// The name without `r#`.
    pub fn plain(&self) -> &str {
        self.text.strip_prefix("r#").unwrap_or(&self.text)
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    pub rest: &'t [Token],
    /// The place of the token that was read last. Before the first, it is the place of the surrounding group.
    pub last: &'t Place,
}

impl<'t> Cursor<'t> {
    pub fn inside(group: &'t Token) -> Self {
        Self::over(&group.inner, &group.place)
    }

    /// If the tokens are one argument of a `macro_rules!` macro, this looks into the invisible group around it.
    pub fn over(tokens: &'t [Token], last: &'t Place) -> Self {
        match tokens {
            [only] if only.is_group(Delimiter::None) => Self::inside(only),
            rest => Self { rest, last },
        }
    }

    pub fn peek(&self) -> Option<&'t Token> {
        self.rest.first()
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The place of the next token, or of the last one if there are no more.
    pub fn place(&self) -> &'t Place {
        self.peek().map_or(self.last, |token| &token.place)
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
        self.peek().map_or(Ok(()), |token| {
            Err(Diagnostic::error(&token.place, format!("unexpected `{}`", token.abbreviated())))
        })
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let Some(token) = self.peek() else {
            return Err(Diagnostic::error(self.last, format!("expected {what} after this")));
        };
        Err(Diagnostic::error(&token.place, format!("expected {what}, found `{}`", token.abbreviated())))
    }

    pub fn ident(&mut self, what: &str) -> Parsed<&'t Ident> {
        let Some(Token { tree: TokenTree::Ident(ident), .. }) = self.peek() else {
            return self.expected(what);
        };
        self.take(1);
        Ok(ident)
    }

    /// An identifier or a keyword.
    pub fn word(&mut self, what: &str) -> Parsed<Name> {
        Ok(Name { text: self.ident(what)?.to_string(), place: self.last.clone() })
    }

    /// An identifier that is not a keyword, so that generated code can use it.
    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let name = self.word(what)?;
        if is_keyword(&name.text) {
            return Err(Diagnostic::error(
                &name.place,
                format!("expected {what}, found the keyword `{}`", name.text),
            ));
        }
        Ok(name)
    }

    pub fn boolean(&mut self) -> Parsed<bool> {
        let is_true = self.eat_word("true");
        if is_true || self.eat_word("false") { Ok(is_true) } else { self.expected("`true` or `false`") }
    }

    /// An integer with an optional minus sign.
    pub fn integer<N: TryFrom<i128>>(&mut self) -> Parsed<N> {
        let sign = if self.eat_puncts("-") { -1 } else { 1 };
        let Some(value) = self.peek_literal().and_then(|source| literal::integer(&source)) else {
            return self.expected("a whole number");
        };
        self.take(1);
        N::try_from(sign * value).map_err(|_| Diagnostic::error(self.last, "this number is out of range"))
    }

    /// A string or a byte string.
    pub fn string(&mut self, what: &str) -> Parsed<Literal> {
        let literal = self.peek_literal().and_then(|source| Literal::parse(source, self.place()));
        literal.inspect(|_| _ = self.take(1)).map_or_else(|| self.expected(what), Ok)
    }

    /// As [`Self::string`], but for a character literal the error shows the string to write instead.
    pub fn string_not_character(&mut self, what: &str) -> Parsed<Literal> {
        let Some(text) = self.peek_literal().and_then(|source| literal::character(&source)) else {
            return self.string(what);
        };
        let error = Diagnostic::error(&self.take(1)[0].place, format!("expected {what}, found a character"));
        Err(error.with_help(format!("write {text:?}")))
    }

    /// A type or a path, which must not be empty.
    pub fn type_tokens(&mut self) -> Parsed<TokenStream> {
        let taken = self.take_type();
        if taken.is_empty() { self.expected("a type") } else { Ok(stream(taken)) }
    }

    /// A type, a path or bounds: everything up to a `,` or a `>` outside angle brackets.
    pub fn take_type(&mut self) -> &'t [Token] {
        let mut angles = Angles::default();
        self.take_until(|token| angles.depth_after(token) < 0 || angles.ends_entry(token))
    }

    /// The next entry of a list, up to a comma outside angle brackets.
    pub fn list_entry(&mut self) -> Self {
        let (last, mut angles) = (self.last, Angles::default());
        Self::over(self.take_until(|token| angles.depth_after(token) <= 0 && token.is_punct(',')), last)
    }

    /// Calls `read` for each entry of a list with commas, up to the end of the tokens.
    pub fn each_entry(&mut self, read: &mut dyn FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        while let Some(first) = self.peek() {
            if first.is_group(Delimiter::None) && self.rest.get(1).is_none_or(|next| next.is_punct(',')) {
                Self::inside(&self.take(1)[0]).each_entry(read)?;
            } else {
                read(self)?;
            }
            self.expect_comma()?;
        }
        Ok(())
    }

    /// The comma after an entry of a list, which the last entry may leave out.
    pub fn expect_comma(&mut self) -> Parsed<()> {
        if self.is_empty() { Ok(()) } else { self.expect(",") }
    }

    /// Whether `name =` comes next.
    pub fn sees_assignment(&self) -> bool {
        matches!(self.rest, [name, sign, ..] if name.is_ident() && sign.is_punct('='))
    }

    pub fn sees_closure(&self) -> bool {
        self.peek().is_some_and(|token| token.is_punct('|') || token.is_word("move"))
    }

    /// An expression in a list: everything up to a comma that is not in the parameters of a closure, in its
    /// return type or in `::<...>`.
    pub fn take_expression(&mut self) -> &'t [Token] {
        let from = self.rest;
        if self.sees_closure() {
            for _ in 0..2 {
                self.take_until(|token| token.is_punct('|'));
                self.eat_puncts("|");
            }
            if self.sees("->") {
                self.take_type();
            }
        }
        let (mut angles, mut after_colon) = (Angles::default(), false);
        self.take_until(|token| {
            // Anywhere else, `<` and `>` are comparisons.
            if angles.depth > 0 || after_colon && token.is_punct('<') {
                angles.depth_after(token);
            }
            after_colon = token.is_punct(':');
            angles.ends_entry(token)
        });
        &from[..from.len() - self.rest.len()]
    }

    /// The source of the next token, if it is a literal.
    fn peek_literal(&self) -> Option<String> {
        self.peek().filter(|token| matches!(token.tree, TokenTree::Literal(_))).map(|it| it.tree.to_string())
    }
}

/// Counts the open angle brackets, which are not groups of tokens as other brackets are.
#[derive(Default)]
struct Angles {
    depth: i32,
    after_dash: bool,
}

impl Angles {
    fn depth_after(&mut self, token: &Token) -> i32 {
        self.depth += i32::from(token.is_punct('<')) - i32::from(token.is_punct('>') && !self.after_dash);
        self.after_dash = token.is_punct('-');
        self.depth
    }

    fn ends_entry(&self, token: &Token) -> bool {
        self.depth == 0 && token.is_punct(',')
    }
}
