lexgen_macro::lexer! {
    pub struct Token;

    A = "a";
}

fn main() {}
