lexgen_macro::lexer! {
    #[derive(Clone, Copy)]
    #[lexer(kind = Kind)]
    enum Token<'s>;

    skip r"[ \t\r\n]+";
    True = "true";
    False = "false";
    Null = "null";
    OpenBrace = "{";
    CloseBrace = "}";
    OpenBracket = "[";
    CloseBracket = "]";
    Colon = ":";
    Comma = ",";
    Number(&'s str) = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    Text(&'s str) = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#;
}

type Cursor<'s> = lexgen_runtime::Cursor<'s, Token<'s>>;

impl From<lexgen_runtime::SyntaxError<Kind>> for Box<Error> {
    #[cold]
    fn from(error: lexgen_runtime::SyntaxError<Kind>) -> Self {
        Box::new(Error(error.span(), error.to_string()))
    }
}

export!(run, parse);

fn parse<'s>(text: &'s str, tree: &mut Tree<'s>) -> Parsed {
    let mut cursor = Token::lexer(text).cursor(Kind::set(&[]));
    value(&mut cursor, tree)?;
    cursor.expect_end()?;
    cursor.errors().first().map_or(Ok(()), |it| Err(Box::new(Error(it.span.clone(), it.error.to_string()))))
}

fn value<'s>(cursor: &mut Cursor<'s>, tree: &mut Tree<'s>) -> Parsed {
    let node = match cursor.next() {
        Some(Token::True) => Node::Constant(0),
        Some(Token::False) => Node::Constant(1),
        Some(Token::Null) => Node::Constant(2),
        Some(Token::Number(text)) => Node::Number(text),
        Some(Token::Text(text)) => Node::Text(text),
        Some(Token::OpenBracket) => Node::Group(0, list(cursor, tree, Kind::CloseBracket, value)?),
        Some(Token::OpenBrace) => Node::Group(1, list(cursor, tree, Kind::CloseBrace, member)?),
        _ => return Err(Box::new(Error(cursor.span(), "expected a value".into()))),
    };
    tree.push(node);
    Ok(())
}

#[inline(always)]
fn member<'s>(cursor: &mut Cursor<'s>, tree: &mut Tree<'s>) -> Parsed {
    let Token::Text(key) = cursor.expect(Kind::Text)? else { unreachable!() };
    tree.push(Node::Text(key));
    cursor.expect(Kind::Colon)?;
    value(cursor, tree)
}

#[inline(always)]
fn list<'s>(
    cursor: &mut Cursor<'s>,
    tree: &mut Tree<'s>,
    closer: Kind,
    item: impl Fn(&mut Cursor<'s>, &mut Tree<'s>) -> Parsed,
) -> Result<u32, Box<Error>> {
    let mut len = 0;
    while len > 0 || !cursor.at(closer) {
        item(cursor, tree)?;
        len += 1;
        if cursor.eat(Kind::Comma).is_none() {
            break;
        }
    }
    cursor.expect(closer)?;
    Ok(len)
}
