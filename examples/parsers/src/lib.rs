//! What the parser examples share: a lexer for arithmetic, a `main` and a test.

use std::fmt;
use std::process::ExitCode;

use lexgen_runtime::Vocabulary;

lexgen_macro::lexer! {
    /// A token of arithmetic.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Token;

    skip r"\s+";
    skip r"#.*";
    Number(f64) = r"[0-9]+(\.[0-9]+)?" => |lex| lex.slice().parse();
    Plus = "+";
    Minus = "-";
    Star = "*";
    Slash = "/";
    Open = "(";
    Close = ")";
}

/// How deep parentheses may nest for the parsers that recurse.
pub const MAX_DEPTH: usize = 64;

/// A parser and evaluator of arithmetic.
pub type Calculator = fn(&str) -> Result<f64, Error>;

/// Why a text is no arithmetic.
#[derive(Debug, PartialEq)]
pub struct Error {
    /// The byte at which it goes wrong.
    pub offset: usize,
    /// The cause.
    pub message: String,
}

impl Error {
    /// An error at a byte.
    pub fn new(offset: usize, message: impl fmt::Display) -> Self {
        Self { offset, message: message.to_string() }
    }
}

impl From<lexgen_runtime::LexError> for Error {
    fn from(error: lexgen_runtime::LexError) -> Self {
        Self::new(error.span().start, error.kind())
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => value.fmt(f),
            _ => f.write_str(self.literal().unwrap_or(self.name())),
        }
    }
}

/// The program's arguments as one text, or a sample if there are none.
pub fn input() -> String {
    let words: Vec<_> = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    if words.is_empty() { "2 * (3 + 4.5) - 1 # a comment".to_owned() } else { words.join(" ") }
}

/// Prints the value of the [`input`].
pub fn run(calculator: Calculator) -> ExitCode {
    let text = input();
    match calculator(&text) {
        Ok(value) => {
            println!("{text}\n= {value}");
            ExitCode::SUCCESS
        }
        Err(Error { offset, message }) => {
            eprintln!("byte {offset}: {message}");
            ExitCode::FAILURE
        }
    }
}

/// Refuses parentheses deeper than [`MAX_DEPTH`], which could overflow a recursive parser's stack.
pub fn check_depth(text: &str) -> Result<(), Error> {
    let mut depth = 0_usize;
    for (item, span) in Token::lexer(text).spanned() {
        match item? {
            Token::Open if depth == MAX_DEPTH => return Err(Error::new(span.start, "nested too deeply")),
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Panics unless a calculator gives the right values, and errors at the right places.
pub fn test(calculator: Calculator) {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let values =
        [("2 * (3 + 4.5) # a", 15.0), ("8 - 2 - 1", 5.0), ("1 + 8 / 4 / 2", 2.0), (&nested(MAX_DEPTH), 1.0)];
    for (text, value) in values {
        assert_eq!(calculator(text), Ok(value), "in {text:?}");
    }
    for (text, offset) in [("1 + ?", 4), ("1 + * 2", 4), ("1 2", 2), ("(1", 2), ("1)", 1), ("", 0)] {
        assert_eq!(calculator(text).map_err(|error| error.offset), Err(offset), "in {text:?}");
    }
    let very_deep = calculator(&nested(100_000)).map_err(|error| error.offset);
    assert!(very_deep == Ok(1.0) || very_deep == Err(MAX_DEPTH), "{very_deep:?}");
}
