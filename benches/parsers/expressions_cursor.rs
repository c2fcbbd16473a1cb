/// `$int` converts the payload of a number. The rules for numbers and trivia follow.
macro_rules! parser {
    ($name:ident, $trivia:expr, $int:expr, $($rules:tt)*) => {
        export!($name, $name::parse);

        mod $name {
            use super::*;

            lexgen_macro::lexer! {
                #[derive(Clone, Copy)]
                #[lexer(kind = Kind)]
                enum Token<'s>;

                Let = "let";
                Assign = "=";
                Semicolon = ";";
                Comma = ",";
                Open = "(";
                Close = ")";
                Not = "!";
                Or = "||";
                And = "&&";
                Equal = "==";
                Less = "<";
                Plus = "+";
                Minus = "-";
                Star = "*";
                Slash = "/";
                Name(&'s str) = r"[A-Za-z_][A-Za-z0-9_]*";
                $($rules)*
            }

            type Cursor<'s> = lexgen_runtime::Cursor<'s, Token<'s>>;

            impl From<lexgen_runtime::SyntaxError<Kind>> for Box<Error> {
                #[cold]
                fn from(error: lexgen_runtime::SyntaxError<Kind>) -> Self {
                    Box::new(Error(error.span(), error.to_string()))
                }
            }

            pub fn parse<'s>(text: &'s str, tree: &mut Tree<'s>) -> Parsed {
                let cursor = &mut Token::lexer(text).cursor($trivia);
                while !cursor.at_end() {
                    cursor.expect(Kind::Let)?;
                    let Token::Name(name) = cursor.expect(Kind::Name)? else { unreachable!() };
                    cursor.expect(Kind::Assign)?;
                    expression(cursor, tree, 0)?;
                    cursor.expect(Kind::Semicolon)?;
                    tree.push(Node::Text(name));
                }
                cursor.errors().first().map_or(Ok(()), |it| Err(Box::new(Error(it.span.clone(), it.error.to_string()))))
            }

            fn expression<'s>(cursor: &mut Cursor<'s>, tree: &mut Tree<'s>, floor: u8) -> Parsed {
                operand(cursor, tree)?;
                loop {
                    let (code, power) = match cursor.kind() {
                        Some(Kind::Or) => (0, 1),
                        Some(Kind::And) => (1, 2),
                        Some(Kind::Equal) => (2, 3),
                        Some(Kind::Less) => (3, 3),
                        Some(Kind::Plus) => (4, 4),
                        Some(Kind::Minus) => (5, 4),
                        Some(Kind::Star) => (6, 5),
                        Some(Kind::Slash) => (7, 5),
                        _ => return Ok(()),
                    };
                    if power <= floor {
                        return Ok(());
                    }
                    cursor.next();
                    expression(cursor, tree, power)?;
                    tree.push(Node::Binary(code));
                }
            }

            fn operand<'s>(cursor: &mut Cursor<'s>, tree: &mut Tree<'s>) -> Parsed {
                let node = match cursor.next() {
                    Some(Token::Int(payload)) => Node::Int($int(payload)),
                    Some(Token::Name(name)) if cursor.eat(Kind::Open).is_some() => {
                        tree.push(Node::Name(name));
                        let mut len = 0;
                        while len == 0 || cursor.eat(Kind::Comma).is_some() {
                            expression(cursor, tree, 0)?;
                            len += 1;
                        }
                        cursor.expect(Kind::Close)?;
                        Node::Group(0, len)
                    }
                    Some(Token::Name(name)) => Node::Name(name),
                    Some(Token::Minus) => operand(cursor, tree).map(|()| Node::Unary(0))?,
                    Some(Token::Not) => operand(cursor, tree).map(|()| Node::Unary(1))?,
                    Some(Token::Open) => {
                        expression(cursor, tree, 0)?;
                        cursor.expect(Kind::Close)?;
                        return Ok(());
                    }
                    _ => return Err(Box::new(Error(cursor.span(), "expected an operand".into()))),
                };
                tree.push(node);
                Ok(())
            }
        }
    };
}

parser! {
    plain, Kind::set(&[]), decimal,
    Int(&'s str) = r"[0-9]+";
    skip r"[ \t\r\n]+" | r"#[^\n]*";
}

parser! {
    acting, Kind::set(&[]), u64::from,
    Int(u64) = r"[0-9]+" => |lex| decimal(lex.slice());
    skip r"[ \t\r\n]+" | r"#[^\n]*";
}

parser! {
    lossless, Kind::TRIVIA, decimal,
    Int(&'s str) = r"[0-9]+";
    #[lexer(sets(TRIVIA))] Space = r"[ \t\r\n]+";
    #[lexer(sets(TRIVIA))] Comment = r"#[^\n]*";
}
