use lexer::{Filter, Lexer, Logos};

use super::{Step, Subject};

include!(concat!(env!("OUT_DIR"), "/enums.rs"));

fn starts_with_a(text: impl AsRef<[u8]>) -> bool {
    text.as_ref().starts_with(b"a")
}

/// All items, and two calls after the last.
fn trace<'s, Token>(source: &'s Token::Source, is_partial: bool) -> Vec<Step>
where
    Token: Logos<'s, Extras = usize, Error = usize> + std::fmt::Debug,
{
    let mut lex = if is_partial { Lexer::<Token>::new_partial(source) } else { Lexer::new(source) };
    super::steps(&mut || Step { item: lex.next().map(|item| format!("{item:?}")), span: lex.span(), extras: lex.extras })
}
