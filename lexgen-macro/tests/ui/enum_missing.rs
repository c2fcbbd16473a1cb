lexgen_macro::lexer! {
    A = "a";
}

fn main() {}
