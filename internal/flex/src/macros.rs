//! The macros that a scanner defines. They often hide a `return` or a `BEGIN`, as in `TOKEN(IF);`.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use crate::c::Token::{Directive, Punct, Word};
use crate::c::{self, Token};

/// Only a macro that has one of these words is expanded. So the name in `#define IF 258` stays a name.
const STEERING: &[&str] =
    &["return", "yyterminate", "BEGIN", "yy_push_state", "yy_pop_state", "yymore", "yyless"];

/// How many tokens the macros of one action may add. A macro that uses itself reaches this.
const MAX_EXPANSION: usize = 2000;

/// A name has several definitions if `#if` or `#undef` chooses among them.
#[derive(Default)]
pub struct Macros<'c>(HashMap<&'c str, Vec<Definition<'c>>>);

struct Definition<'c> {
    /// `None` if no `(` follows the name at once.
    parameters: Option<Vec<Token<'c>>>,
    body: Vec<Token<'c>>,
}

impl<'c> Macros<'c> {
    pub fn new(text: &'c [u8], code: &[Range<usize>]) -> Self {
        let mut macros = Self::default();
        for token in code.iter().flat_map(|range| c::code(text, range.clone())) {
            if let Some((name, definition)) = definition(token) {
                macros.0.entry(name).or_default().push(definition);
            }
        }
        macros
    }

    pub fn defines(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// The words among some tokens, and those that their macros expand to.
    pub fn words(&self, tokens: &[Token<'c>]) -> BTreeSet<&'c str> {
        let (mut words, mut open) = (BTreeSet::new(), tokens.to_vec());
        while let Some(token) = open.pop() {
            if let Some(word) = token.word().filter(|word| words.insert(*word)) {
                open.extend(self.0.get(word).into_iter().flatten().flat_map(|it| &it.body));
            }
        }
        words
    }

    /// Writes out the macros that steer the scanner. If they grow too large, none is written out.
    pub fn expand(&self, original: &[Token<'c>]) -> Vec<Token<'c>> {
        let (mut tokens, mut at, mut added) = (original.to_vec(), 0, 0);
        while at < tokens.len() {
            let Some((len, replacement)) = self.replacement(&tokens[at..]) else {
                at += 1;
                continue;
            };
            added += replacement.len();
            if added > MAX_EXPANSION {
                return original.to_vec();
            }
            tokens.splice(at..at + len, replacement);
        }
        tokens
    }

    /// How many tokens the call at the start of `tokens` has, and what it stands for, if that is certain.
    fn replacement(&self, tokens: &[Token<'c>]) -> Option<(usize, Vec<Token<'c>>)> {
        let [Definition { parameters, body }] = &self.0.get(tokens[0].word()?)?[..] else { return None };
        let words = self.words(body);
        if !STEERING.iter().any(|it| words.contains(it)) || body.contains(&Punct(b'#')) {
            return None;
        }
        let can_break = words.contains("break") || words.contains("continue");
        let body = match &body[..] {
            [Word("do"), block @ .., Word("while"), Punct(b'('), Word("0" | "false"), Punct(b')')]
                if !can_break =>
            {
                block
            }
            all => all,
        };
        let Some(parameters) = parameters else { return Some((1, body.to_vec())) };
        let (len, arguments) = arguments(&tokens[1..])?;
        let is_variadic = parameters.contains(&Punct(b'.'));
        if is_variadic || arguments.len() != parameters.len().max(1) {
            return None;
        }
        let substituted = body.iter().flat_map(|token| match parameters.iter().position(|it| it == token) {
            Some(index) => arguments[index],
            None => std::slice::from_ref(token),
        });
        Some((1 + len, substituted.copied().take(MAX_EXPANSION + 1).collect()))
    }
}

/// The name and the meaning that a `#define` gives.
fn definition(directive: Token<'_>) -> Option<(&str, Definition<'_>)> {
    let Directive(line) = directive else { return None };
    let mut head = c::tokens(line, 0..line.len());
    let ((Word("define"), _), (Word(name), place)) = (head.next()?, head.next()?) else { return None };
    let (mut body, mut rest) = (Vec::new(), Some(&line[place.end..]));
    // Within a definition, `#` is an operator and starts no directive.
    while let Some(text) = rest.take() {
        for (token, _) in c::tokens(text, 0..text.len()) {
            match token {
                Directive(after) => {
                    body.push(Punct(b'#'));
                    rest = Some(after);
                }
                Token::Comment | Punct(b'\\') => {}
                other => body.push(other),
            }
        }
    }
    let mut parameters = None;
    if line.get(place.end) == Some(&b'(') {
        let (len, list) = arguments(&body)?;
        parameters = Some(list.concat());
        body.drain(..len);
    }
    Some((name, Definition { parameters, body }))
}

/// How many tokens the list in parentheses at the start of `tokens` has, and its items.
fn arguments<'t, 'c>(tokens: &'t [Token<'c>]) -> Option<(usize, Vec<&'t [Token<'c>]>)> {
    let (mut items, mut start, mut depth) = (Vec::new(), 1, 0);
    for (at, &token) in tokens.iter().enumerate().take(MAX_EXPANSION) {
        match (token, depth) {
            (Punct(b'('), _) => depth += 1,
            (_, 0) => break,
            (Punct(b','), 1) => items.push(&tokens[std::mem::replace(&mut start, at + 1)..at]),
            (Punct(b')'), 1) => {
                items.push(&tokens[start..at]);
                return Some((at + 1, items));
            }
            (Punct(b')'), _) => depth -= 1,
            _ => {}
        }
    }
    None
}
