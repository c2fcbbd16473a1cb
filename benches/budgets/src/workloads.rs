//! Runs the workload that the argument names. Callgrind counts the instructions of the function `measured`.

mod texts;

use logos::Logos;

mod c {
    lexgen_macro::lexer! { include "../../examples/grammars/c.lexgen"; }
}

mod keywords {
    include!(concat!(env!("OUT_DIR"), "/keywords.rs"));
}

lexgen_macro::lexer! {
    /// JSON with strings as a mode.
    enum Modes;
    skip r"[ \n]+";
    Word = r"[a-z]+";
    Number = r"[0-9]+";
    Mark = r"[\[\]{}:,]";
    Quote = "\"" -> push(Quoted);
    mode Quoted {
        Text = r#"[^"\\]+"#;
        Escape = r"\\.";
        Quote = "\"" -> pop;
    }
}

/// As in published lexers, a callback reads each comment, so the lexer is often moved.
#[derive(Logos)]
#[logos(skip r"[ \n]+")]
enum DropIn {
    #[token("if")]
    #[token("for")]
    #[token("return")]
    #[token("static")]
    Keyword,
    #[regex("[a-z]+")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    #[regex(r"[-+*=<(){}\[\];,]|->|!=|&&|<=|\+\+")]
    Mark,
    #[token("/*", |lex| lex.remainder().find("*/").map(|len| lex.bump(len + 2)))]
    Comment,
}

/// A checksum of the kinds and the spans of all tokens in a text, which must have no error.
macro_rules! checksum {
    ($token:ty) => {
        |text: &str| {
            let items = <$token>::lexer(text).spanned();
            items.map(|(item, span)| item.expect("the text is valid") as usize + span.start + span.end).sum()
        }
    };
}

#[unsafe(no_mangle)]
#[inline(never)]
fn measured(texts: &[&str], checksum: fn(&str) -> usize) -> usize {
    texts.iter().map(|text| checksum(text)).sum()
}

fn main() {
    let checksum = match std::env::args().nth(1).as_deref() {
        Some("size") => return println!("{}", size_of_val(&c::Token::lexer(""))),
        Some("lines") => measured(&Vec::from_iter(texts::c().lines()), checksum!(c::Token)),
        Some("file") => measured(&[&texts::c()], checksum!(c::Token)),
        Some("modes") => measured(&[&texts::json()], checksum!(Modes)),
        Some("keywords") => measured(&[&texts::queries(keywords::KEYWORDS)], checksum!(keywords::Token)),
        Some("drop-in") => measured(&[&texts::c()], checksum!(DropIn)),
        _ => panic!("usage: workloads size|lines|file|modes|keywords|drop-in"),
    };
    // Valgrind hides AVX-512, so every processor that has AVX2 runs the same kernel.
    #[cfg(target_arch = "x86_64")]
    assert!(!is_x86_feature_detected!("avx512f"), "the budgets are for the AVX2 kernel, under valgrind");
    println!("{checksum}");
}
