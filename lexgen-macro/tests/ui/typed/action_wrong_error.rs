struct Bad;

impl From<lexgen_runtime::LexError> for Bad {
    fn from(_: lexgen_runtime::LexError) -> Self {
        Self
    }
}

lexgen_macro::lexer! {
    #[lexer(error = Bad)]
    enum Token;

    A(u64) = r"[0-9]+" => |lex| lex.slice().parse();
}

fn main() {
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::A(1))));
}
