use logos::Logos;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
enum Token<'s> {
    #[token("true")] True,
    #[token("false")] False,
    #[token("null")] Null,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number(&'s str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)] Text(&'s str),
}

type Tokens<'s> = std::iter::Peekable<logos::SpannedIter<'s, Token<'s>>>;
type Item<'s> = Option<(Result<Token<'s>, ()>, logos::Span)>;

#[cold]
fn expected(what: &str, found: Item<'_>) -> Box<Error> {
    Box::new(Error(found.map_or(0..0, |(_, span)| span), format!("expected {what}")))
}

export!(run, parse);

fn parse<'s>(text: &'s str, tree: &mut Tree<'s>) -> Parsed {
    let mut tokens = Token::lexer(text).spanned().peekable();
    value(&mut tokens, tree)?;
    tokens.next().map_or(Ok(()), |found| Err(expected("the end", Some(found))))
}

fn value<'s>(tokens: &mut Tokens<'s>, tree: &mut Tree<'s>) -> Parsed {
    let node = match tokens.next() {
        Some((Ok(Token::True), _)) => Node::Constant(0),
        Some((Ok(Token::False), _)) => Node::Constant(1),
        Some((Ok(Token::Null), _)) => Node::Constant(2),
        Some((Ok(Token::Number(text)), _)) => Node::Number(text),
        Some((Ok(Token::Text(text)), _)) => Node::Text(text),
        Some((Ok(Token::OpenBracket), _)) => {
            Node::Group(0, list(tokens, tree, |it| matches!(it, Token::CloseBracket), value)?)
        }
        Some((Ok(Token::OpenBrace), _)) => {
            Node::Group(1, list(tokens, tree, |it| matches!(it, Token::CloseBrace), member)?)
        }
        found => return Err(expected("a value", found)),
    };
    tree.push(node);
    Ok(())
}

#[inline(always)]
fn member<'s>(tokens: &mut Tokens<'s>, tree: &mut Tree<'s>) -> Parsed {
    match tokens.next() {
        Some((Ok(Token::Text(key)), _)) => tree.push(Node::Text(key)),
        found => return Err(expected("a key", found)),
    }
    match tokens.next() {
        Some((Ok(Token::Colon), _)) => value(tokens, tree),
        found => Err(expected("`:`", found)),
    }
}

#[inline(always)]
fn list<'s>(
    tokens: &mut Tokens<'s>,
    tree: &mut Tree<'s>,
    is_closer: impl Fn(Token<'s>) -> bool,
    item: impl Fn(&mut Tokens<'s>, &mut Tree<'s>) -> Parsed,
) -> Result<u32, Box<Error>> {
    if tokens.next_if(|(token, _)| token.is_ok_and(&is_closer)).is_some() {
        return Ok(0);
    }
    let mut len = 0;
    loop {
        item(tokens, tree)?;
        len += 1;
        match tokens.next() {
            Some((Ok(Token::Comma), _)) => {}
            Some((Ok(token), _)) if is_closer(token) => return Ok(len),
            found => return Err(expected("`,` or a closer", found)),
        }
    }
}
