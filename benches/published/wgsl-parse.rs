#[path = "CRATES/wgsl-parse-0.4.0/src/lexer.rs"]
mod lexer;

// The lexer needs only the list of reserved words from this crate.
extern crate self as wgsl_types;
#[path = "CRATES/wgsl-types-0.4.0/src/idents.rs"]
pub mod idents;

// These two stand in for the crate's own, which need its generated parser.
mod error {
    #[derive(Clone, Debug, Default, PartialEq)]
    pub enum ParseError {
        #[default]
        LexerError,
        ReservedWord(String),
        Attribute(&'static str, &'static str),
    }
}

mod parser {
    pub fn recognize_template_list<T>(_: T) -> Result<(), ()> {
        unreachable!("only the wrapper around the lexer calls the parser, and the benchmark does not use it")
    }
}

fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
    for (item, span) in logos::Lexer::<lexer::Token>::new(text).spanned() {
        consume(item.as_ref().map_or(ERROR, kind), span.start, span.end);
    }
}
