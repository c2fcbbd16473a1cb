use logos::{Lexer, Logos};

include!("CRATES/wdl-grammar-0.27.1/enums.rs");

type Outer<'s> = Lexer<'s, Token>;

/// Morphs where the parser does: for the version, for strings and commands, and for the code in those.
fn each_token(text: &str, mut consume: impl FnMut(u32, usize, usize)) {
    let mut preamble = PreambleToken::lexer(text);
    while step(&mut preamble, &mut consume).is_some_and(|it| it != Ok(PreambleToken::VersionKeyword)) {}
    let mut version = preamble.morph::<VersionStatementToken>();
    while step(&mut version, &mut consume).is_some_and(|it| it != Ok(VersionStatementToken::Version)) {}
    code(version.morph(), isize::MAX / 2, &mut consume);
}

#[inline(always)]
fn step<'s, T: Logos<'s, Error = ()>>(
    lex: &mut Lexer<'s, T>,
    consume: &mut impl FnMut(u32, usize, usize),
) -> Option<Result<T, ()>> {
    let item = lex.next()?;
    consume(item.as_ref().map_or(ERROR, kind), lex.span().start, lex.span().end);
    Some(item)
}

/// Up to the brace that closes the last of `depth` open ones.
fn code<'s>(mut lex: Outer<'s>, mut depth: isize, consume: &mut impl FnMut(u32, usize, usize)) -> Outer<'s> {
    let mut in_command = false;
    while depth > 0 {
        let Some(item) = step(&mut lex, consume) else { break };
        macro_rules! text {
            ($mode:ident, $placeholder:ident) => {
                lex = text(lex, $mode::$placeholder, $mode::End, consume)
            };
        }
        match item {
            Ok(Token::SingleQuote) => text!(SQStringToken, PlaceholderStart),
            Ok(Token::DoubleQuote) => text!(DQStringToken, PlaceholderStart),
            Ok(Token::OpenHeredoc) => text!(HeredocToken, TildePlaceholderStart),
            Ok(Token::OpenBrace) if in_command => text!(BraceCommandToken, PlaceholderStart),
            Ok(Token::OpenBrace) => depth += 1,
            Ok(Token::CloseBrace) => depth -= 1,
            _ => {}
        }
        in_command = item == Ok(Token::CommandKeyword) || (in_command && item == Ok(Token::Whitespace));
    }
    lex
}

fn text<'s, T>(lex: Outer<'s>, placeholder: T, end: T, consume: &mut impl FnMut(u32, usize, usize)) -> Outer<'s>
where
    T: Logos<'s, Source = str, Extras = (), Error = ()> + Copy + PartialEq,
{
    let mut lex = lex.morph::<T>();
    while let Some(item) = step(&mut lex, consume).filter(|&item| item != Ok(end)) {
        if item == Ok(placeholder) {
            lex = code(lex.morph(), 1, consume).morph();
        }
    }
    lex.morph()
}
