//! A program that has one small lexer and little else.

lexgen_macro::lexer! { include "../../examples/grammars/json.lexgen"; }

fn main() {
    let text: String = std::env::args().collect();
    print!("{}", Token::lexer(&text).flatten().map(|token| token as usize).sum::<usize>());
}
