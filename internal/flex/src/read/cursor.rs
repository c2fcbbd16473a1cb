//! A position in the scanner. Flex pastes some definitions into its input as text, and so can this.

use std::ops::Range;

use crate::source::Mistake;

pub struct Cursor<'s> {
    pub text: &'s [u8],
    /// The rest of the text that is being read.
    pub rest: Range<usize>,
    /// The offsets of pasted bytes, which come before `rest`, with the next one last.
    pasted: Vec<usize>,
}

impl<'s> Cursor<'s> {
    pub fn new(text: &'s [u8], rest: Range<usize>) -> Self {
        Self { text, rest, pasted: Vec::new() }
    }

    /// The offset of the next byte.
    pub fn at(&self) -> usize {
        self.pasted.last().copied().unwrap_or(self.rest.start)
    }

    pub fn ahead(&self) -> impl Iterator<Item = u8> + Clone {
        self.pasted.iter().rev().copied().chain(self.rest.clone()).map(|at| self.text[at])
    }

    pub fn peek(&self) -> Option<u8> {
        self.ahead().next()
    }

    /// Whether this text comes next. Like flex, it ignores case.
    pub fn sees(&self, text: &str) -> bool {
        let lower = |byte: u8| byte.to_ascii_lowercase();
        self.ahead().take(text.len()).map(lower).eq(text.bytes().map(lower))
    }

    pub fn advance(&mut self, len: usize) {
        let from_pasted = len.min(self.pasted.len());
        self.pasted.truncate(self.pasted.len() - from_pasted);
        self.rest.start = self.rest.end.min(self.rest.start + len - from_pasted);
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(text);
        self.advance(if is_next { text.len() } else { 0 });
        is_next
    }

    /// Takes bytes while they pass a test that only ASCII passes.
    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> String {
        let taken: Vec<_> = self.ahead().take_while(|&byte| test(byte)).collect();
        self.advance(taken.len());
        taken.into_iter().map(char::from).collect()
    }

    pub fn skip_blanks(&mut self) -> bool {
        !self.take_while(is_blank).is_empty()
    }

    /// The name of a definition or a start condition.
    pub fn name(&mut self) -> Option<String> {
        self.peek().filter(|&first| starts_name(first)).map(|_| self.take_while(is_in_name))
    }

    /// The name in `{name}`, if that is next.
    pub fn name_in_braces(&self) -> Option<String> {
        let mut inside = self.sees("{").then(|| self.ahead().skip(1))?;
        let name: String = inside.clone().take_while(|&byte| is_in_name(byte)).map(char::from).collect();
        (name.bytes().next().is_some_and(starts_name) && inside.nth(name.len()) == Some(b'}')).then_some(name)
    }

    /// Moves past the next `closer`, if there is one.
    pub fn skip_through(&mut self, closer: &str) -> bool {
        while !self.eat(closer) {
            if self.peek().is_none() {
                return false;
            }
            self.advance(1);
        }
        true
    }

    pub fn paste(&mut self, text: Range<usize>) {
        self.pasted.extend(text.rev());
    }

    pub fn has_pasted(&self) -> bool {
        !self.pasted.is_empty()
    }

    /// A mistake at the next byte.
    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::new(self.at()..self.at() + 1, message)
    }

    /// A mistake in what has been read since `start`.
    pub fn mistake_from(&self, start: usize, message: impl Into<String>) -> Mistake {
        let line = self.text[start..].iter().take_while(|&&byte| byte != b'\n').count();
        Mistake::new(start..self.at().clamp(start, start + line), message)
    }
}

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-'
}
