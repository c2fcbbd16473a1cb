// A parser that looks at every token with another lexer first, whose scans all run to the end of the row and fail.
use logos::Logos;

#[derive(Logos, Clone)]
enum Plain {
    #[token("=")]
    #[token("\n")]
    Sign,
}

#[derive(Logos, Clone)]
enum Arrows {
    #[regex("=|=+>")]
    #[token("\n")]
    Sign,
}

fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
    let mut lexer = Plain::lexer(text);
    loop {
        let mut ahead = lexer.clone().morph::<Arrows>();
        let Some(item) = ahead.next() else { return };
        consume(item.as_ref().map_or(ERROR, kind), ahead.span().start, ahead.span().end);
        lexer.next();
    }
}
