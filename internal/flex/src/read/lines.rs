//! Reads what both sections have between their items: blank lines, comments and C.

use std::ops::Range;

use super::cursor::{Cursor, is_blank};
use crate::c::{self, Token};
use crate::scanner::Gap;
use crate::source::{Mistake, Parsed};

pub struct Lines<'s> {
    pub cursor: Cursor<'s>,
    /// What has been passed since the last item.
    pub gaps: Vec<Gap>,
    /// The C that has been passed.
    pub code: Vec<Range<usize>>,
}

impl<'s> Lines<'s> {
    pub fn new(text: &'s [u8]) -> Self {
        Self { cursor: Cursor::new(text, 0..text.len()), gaps: Vec::new(), code: Vec::new() }
    }

    pub fn skip_line(&mut self) {
        self.cursor.skip_through("\n");
    }

    /// Passes a line that holds nothing.
    pub fn blank_line(&mut self) -> bool {
        let is_empty = self.cursor.ahead().find(|&byte| !is_blank(byte)) == Some(b'\n');
        if is_empty {
            self.skip_line();
            self.gaps.push(Gap::Blank);
        }
        is_empty
    }

    /// Passes indented lines, which flex copies as C.
    pub fn indented_code(&mut self) {
        let start = self.cursor.at();
        while self.cursor.peek().is_some_and(is_blank) {
            self.skip_line();
        }
        self.add_code(start..self.cursor.at(), start..self.cursor.at());
    }

    /// Passes `%{ ... %}`. The `%}` must start a line unless `closes_anywhere`.
    pub fn code_block(&mut self, closes_anywhere: bool) -> Parsed<()> {
        let start = self.cursor.at();
        if !self.cursor.skip_through(if closes_anywhere { "%}" } else { "\n%}" }) {
            return Err(unclosed(start, "%{").with_help("end the code with a line that starts with `%}`"));
        }
        let inside = start + 2..self.cursor.at() - 2;
        self.skip_line();
        self.add_code(start..self.cursor.at(), inside);
        Ok(())
    }

    /// Passes `%top{ ... }`.
    pub fn top_block(&mut self) -> Parsed<()> {
        let start = self.cursor.at();
        self.cursor.eat("%top");
        self.cursor.skip_blanks();
        if !self.cursor.eat("{") {
            return Err(self.cursor.mistake("expected `{` after `%top`"));
        }
        let (inside, mut depth) = (self.cursor.at(), 1);
        while depth > 0 {
            let byte = self.cursor.peek().ok_or_else(|| unclosed(start, "%top{"))?;
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            self.cursor.advance(1);
        }
        self.add_code(start..self.cursor.at(), inside..self.cursor.at() - 1);
        Ok(())
    }

    pub fn comment(&mut self) -> Parsed<()> {
        let start = self.cursor.at();
        self.cursor.advance(c::comment_len(&self.cursor.text[start..]).ok_or_else(|| unclosed(start, "/*"))?);
        self.gaps.push(Gap::Comment(start..self.cursor.at()));
        Ok(())
    }

    /// Reads an action, which ends with the first line that leaves no brace open. Flex does not know `//`.
    pub fn action(&mut self) -> Parsed<Range<usize>> {
        let (start, text, mut depth) = (self.cursor.at(), self.cursor.text, 0_isize);
        if self.cursor.sees("%{") && !self.cursor.skip_through("%}") {
            return Err(unclosed(start, "%{"));
        }
        loop {
            let at = self.cursor.at();
            self.cursor.advance(match text[at..] {
                [] => {
                    let mistake = Mistake::new(start..start + 1, "the file ends inside this action");
                    return Err(mistake.with_help("add the `}` that is missing"));
                }
                [b'\n', ..] if depth <= 0 => break,
                [b'/', b'*', ..] => c::comment_len(&text[at..]).ok_or_else(|| unclosed(at, "/*"))?,
                [b'"' | b'\'', ..] => c::quoted_len(&text[at..]),
                [byte, ..] => {
                    depth += isize::from(byte == b'{') - isize::from(byte == b'}');
                    1
                }
            });
        }
        let end = self.cursor.at();
        self.skip_line();
        Ok(start..end)
    }

    /// Reads the rest of a line that is no rule. Flex treats it like an action.
    pub fn stray_code(&mut self) -> Parsed<()> {
        let code = self.action()?;
        self.add_code(code.clone(), code);
        Ok(())
    }

    /// Keeps the comments that come before any C. Later ones are about the C, which is left out.
    fn add_code(&mut self, whole: Range<usize>, inside: Range<usize>) {
        let mut tokens = c::tokens(self.cursor.text, inside).peekable();
        while let Some((_, place)) = tokens.next_if(|it| it.0 == Token::Comment) {
            self.gaps.push(Gap::Comment(place));
        }
        self.code.extend(tokens.next().map(|_| whole));
    }
}

fn unclosed(start: usize, opener: &str) -> Mistake {
    Mistake::new(start..start + opener.len(), format!("this `{opener}` is never closed"))
}
