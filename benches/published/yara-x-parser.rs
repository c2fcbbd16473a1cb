#[path = "CRATE/src/tokenizer/mod.rs"]
mod tokenizer;

use tokenizer::{Token, Tokenizer};

/// Stands in for the crate's own, which needs a library of syntax trees.
#[derive(Clone, Debug, PartialEq)]
pub struct Span(std::ops::Range<u32>);

impl Span {
    const MAX: usize = u32::MAX as usize;

    fn offset(self, by: isize) -> Self {
        Self(self.0.start + by as u32..self.0.end + by as u32)
    }
}

impl From<logos::Span> for Span {
    fn from(span: logos::Span) -> Self {
        Self(span.start as u32..span.end as u32)
    }
}

/// Changes modes where the parser does: `= {` opens a hex pattern, and `[` in one a jump.
fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
    let (mut tokenizer, mut after_equal, mut in_pattern) = (Tokenizer::new(text.as_bytes()), false, false);
    while let Some(token) = tokenizer.next_token() {
        let Span(span) = token.span();
        consume(kind(&token), span.start as usize, span.end as usize);
        match token {
            Token::L_BRACE(_) if after_equal => {
                tokenizer.enter_hex_pattern_mode();
                in_pattern = true;
            }
            Token::L_BRACKET(_) if in_pattern => tokenizer.enter_hex_jump_mode(),
            Token::R_BRACE(_) => in_pattern = false,
            _ => {}
        }
        after_equal = matches!(token, Token::EQUAL(_)) || (after_equal && token.is_trivia());
    }
}
