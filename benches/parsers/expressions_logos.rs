/// `$int` converts the payload of a number. The variants for numbers and trivia follow.
macro_rules! parser {
    ($name:ident<$s:lifetime>, $is_trivia:expr, $int:expr, { $($on_enum:tt)* } $($variants:tt)*) => {
        export!($name, $name::parse);

        mod $name {
            use logos::Logos;

            use super::*;

            #[derive(Logos, Clone, Copy)]
            $($on_enum)*
            enum Token<$s> {
                #[token("let")] Let,
                #[token("=")] Assign,
                #[token(";")] Semicolon,
                #[token(",")] Comma,
                #[token("(")] Open,
                #[token(")")] Close,
                #[token("!")] Not,
                #[token("||")] Or,
                #[token("&&")] And,
                #[token("==")] Equal,
                #[token("<")] Less,
                #[token("+")] Plus,
                #[token("-")] Minus,
                #[token("*")] Star,
                #[token("/")] Slash,
                #[regex(r"[A-Za-z_][A-Za-z0-9_]*")] Name(&$s str),
                $($variants)*
            }

            type Item<'s> = (Result<Token<'s>, ()>, logos::Span);

            use std::iter::Peekable;

            #[cold]
            fn expected(what: &str, found: Option<Item<'_>>) -> Box<Error> {
                Box::new(Error(found.map_or(0..0, |(_, span)| span), format!("expected {what}")))
            }

            pub fn parse<'s>(text: &'s str, tree: &mut Tree<'s>) -> Parsed {
                let tokens = &mut Token::lexer(text).spanned().filter(|(token, _)| !token.is_ok_and($is_trivia)).peekable();
                while tokens.peek().is_some() {
                    expect!(tokens, Token::Let);
                    let name = match tokens.next() {
                        Some((Ok(Token::Name(name)), _)) => name,
                        found => return Err(expected("a name", found)),
                    };
                    expect!(tokens, Token::Assign);
                    expression(tokens, tree, 0)?;
                    expect!(tokens, Token::Semicolon);
                    tree.push(Node::Text(name));
                }
                Ok(())
            }

            fn expression<'s>(tokens: &mut Peekable<impl Iterator<Item = Item<'s>>>, tree: &mut Tree<'s>, floor: u8) -> Parsed {
                operand(tokens, tree)?;
                loop {
                    let (code, power) = match tokens.peek() {
                        Some((Ok(Token::Or), _)) => (0, 1),
                        Some((Ok(Token::And), _)) => (1, 2),
                        Some((Ok(Token::Equal), _)) => (2, 3),
                        Some((Ok(Token::Less), _)) => (3, 3),
                        Some((Ok(Token::Plus), _)) => (4, 4),
                        Some((Ok(Token::Minus), _)) => (5, 4),
                        Some((Ok(Token::Star), _)) => (6, 5),
                        Some((Ok(Token::Slash), _)) => (7, 5),
                        _ => return Ok(()),
                    };
                    if power <= floor {
                        return Ok(());
                    }
                    tokens.next();
                    expression(tokens, tree, power)?;
                    tree.push(Node::Binary(code));
                }
            }

            fn operand<'s>(tokens: &mut Peekable<impl Iterator<Item = Item<'s>>>, tree: &mut Tree<'s>) -> Parsed {
                let node = match tokens.next() {
                    Some((Ok(Token::Int(payload)), _)) => Node::Int($int(payload)),
                    Some((Ok(Token::Name(name)), _)) if eat!(tokens, Token::Open) => {
                        tree.push(Node::Name(name));
                        let mut len = 0;
                        while len == 0 || eat!(tokens, Token::Comma) {
                            expression(tokens, tree, 0)?;
                            len += 1;
                        }
                        expect!(tokens, Token::Close);
                        Node::Group(0, len)
                    }
                    Some((Ok(Token::Name(name)), _)) => Node::Name(name),
                    Some((Ok(Token::Minus), _)) => operand(tokens, tree).map(|()| Node::Unary(0))?,
                    Some((Ok(Token::Not), _)) => operand(tokens, tree).map(|()| Node::Unary(1))?,
                    Some((Ok(Token::Open), _)) => {
                        expression(tokens, tree, 0)?;
                        expect!(tokens, Token::Close);
                        return Ok(());
                    }
                    found => return Err(expected("an operand", found)),
                };
                tree.push(node);
                Ok(())
            }
        }
    };
}

macro_rules! eat {
    ($tokens:ident, $token:pat) => {
        matches!($tokens.peek(), Some((Ok($token), _))) && $tokens.next().is_some()
    };
}

macro_rules! expect {
    ($tokens:ident, $token:pat) => {
        match $tokens.next() {
            Some((Ok($token), _)) => {}
            found => return Err(expected(stringify!($token), found)),
        }
    };
}

parser! {
    plain<'s>, |_| false, decimal,
    { #[logos(skip r"[ \t\r\n]+")] #[logos(skip(r"#[^\n]*", allow_greedy = true))] }
    #[regex(r"[0-9]+")] Int(&'s str),
}

parser! {
    acting<'s>, |_| false, u64::from,
    { #[logos(skip r"[ \t\r\n]+")] #[logos(skip(r"#[^\n]*", allow_greedy = true))] }
    #[regex(r"[0-9]+", |lex| decimal(lex.slice()))] Int(u64),
}

parser! {
    lossless<'s>, |token| matches!(token, Token::Space | Token::Comment), decimal,
    {}
    #[regex(r"[0-9]+")] Int(&'s str),
    #[regex(r"[ \t\r\n]+")] Space,
    #[regex(r"#[^\n]*", allow_greedy = true)] Comment,
}
