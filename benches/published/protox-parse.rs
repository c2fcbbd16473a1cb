#[path = "CRATES/protox-parse-0.10.0/src/lex/mod.rs"]
mod lex;

/// Stands in for the crate's own, which needs a library of reports.
mod error {
    use logos::Span;

    pub enum ParseErrorKind {
        FloatSuffixOutsideTextFormat { span: Span },
        HashCommentOutsideTextFormat { span: Span },
        IntegerOutOfRange { span: Span },
        InvalidStringCharacters { span: Span },
        InvalidStringEscape { span: Span },
        NestedBlockComment { span: Span },
        NoSpaceBetweenIntAndIdent { span: Span },
        UnexpectedEof { expected: String },
        UnterminatedString { span: Span },
    }
}

fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
    for (item, span) in logos::Lexer::<lex::Token>::new(text).spanned() {
        consume(item.as_ref().map_or(ERROR, kind), span.start, span.end);
    }
}
