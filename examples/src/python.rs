//! Python 3.11, with the tokens of its `tokenize` module.

use std::fmt;

use lexgen_runtime::{LexError, Lexer};

lexgen_macro::lexer! { include "grammars/python.lexgen"; }

const TAB_WIDTH: usize = 8;

/// The lexer's state. It holds no offsets, so that a `TokenList` can compare it across an edit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Blocks {
    /// The column of each indented block that is open, innermost last.
    columns: Vec<usize>,
    has_ended: bool,
}

/// What is wrong with a piece of Python.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// No token starts here, or the brackets do not balance.
    Lex(LexError),
    /// A line goes back to a column at which no block is open.
    Dedent,
}

impl Blocks {
    fn column(&self) -> usize {
        self.columns.last().copied().unwrap_or(0)
    }
}

/// Opens or closes blocks before the first token of a logical line.
fn indentation(lex: &mut Lexer<'_, Token>) -> Result<(), Error> {
    lex.give_back(lex.slice().chars().next_back().map_or(0, char::len_utf8))?;
    let (column, span) = (width(lex.slice()), lex.span());
    if column > lex.state.column() {
        lex.state.columns.push(column);
        lex.emit(Token::Indent, span);
        return Ok(());
    }
    close_blocks(lex, column, span.end);
    if column == lex.state.column() { Ok(()) } else { Err(Error::Dedent) }
}

/// The file ends before a last line of nothing but blanks. The action then runs again at the very end.
fn end_of_file(lex: &mut Lexer<'_, Token>) {
    if !std::mem::replace(&mut lex.state.has_ended, true) {
        let at = lex.span().start;
        close_blocks(lex, 0, at);
        lex.emit(Token::EndMarker, at..at);
    }
}

fn close_blocks(lex: &mut Lexer<'_, Token>, column: usize, at: usize) {
    while lex.state.columns.pop_if(|open| *open > column).is_some() {
        lex.emit(Token::Dedent, at..at);
    }
}

fn width(blanks: &str) -> usize {
    blanks.bytes().fold(0, |column, blank| match blank {
        b'\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        b'\x0C' => 0,
        _ => column + 1,
    })
}

impl From<LexError> for Error {
    fn from(error: LexError) -> Self {
        Self::Lex(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lex(error) => error.fmt(f),
            Self::Dedent => f.write_str("the indentation matches no outer block"),
        }
    }
}

impl std::error::Error for Error {}
