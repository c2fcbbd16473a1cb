//! Recursive descent, emitting code as it goes.
//!
//! ```text
//! statement  = "let"? name "=" expression ";" | "print" expression ";"
//!            | "if" expression block ("else" block)? | "while" expression block
//! block      = "{" statement* "}"
//! expression = operand (operator operand)*
//! operand    = int | bool | name | "-" operand | "(" expression ")" | '"' (text | "${" expression "}")* '"'
//! ```

use std::ops::Range;

use lexgen_runtime::{Lexer, Vocabulary};

use crate::code::{Address, Instruction, Op, Operator, Slot, Value};
use crate::error::Error;
use crate::lexer::Token;

/// How deep operands and blocks may nest. It keeps the recursion far from the end of the stack.
const MAX_DEPTH: usize = 200;

type Parsed<T = ()> = Result<T, Error>;

pub fn compile(source: &str) -> Parsed<Vec<Instruction>> {
    let mut parser =
        Parser { lexer: Token::lexer(source), code: Vec::new(), variables: Vec::new(), depth: 0 };
    while !parser.eat(Token::End)? {
        parser.statement()?;
    }
    Ok(parser.code)
}

struct Parser<'s> {
    lexer: Lexer<'s, Token<'s>>,
    code: Vec<Instruction>,
    /// The names in scope, indexed by [`Slot`].
    variables: Vec<&'s str>,
    depth: usize,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    None,
    Comparison,
    Sum,
    Product,
}

impl<'s> Parser<'s> {
    fn statement(&mut self) -> Parsed {
        match self.next()? {
            Token::If => return self.conditional(),
            Token::While => return self.repetition(),
            Token::Let => {
                let Token::Name(name) = self.next()? else { return Err(self.expected("a name")) };
                self.expect(Token::Assign)?;
                self.expression(Binding::None)?;
                self.variables.push(name);
            }
            Token::Name(name) => {
                let slot = self.slot(name)?;
                self.expect(Token::Assign)?;
                self.expression(Binding::None)?;
                self.emit(Op::Store(slot));
            }
            Token::Print => {
                self.expression(Binding::None)?;
                self.emit(Op::Print);
            }
            _ => return Err(self.expected("a statement")),
        }
        self.expect(Token::Semicolon)
    }

    fn conditional(&mut self) -> Parsed {
        let mut skip = self.guarded_block()?;
        if self.eat(Token::Else)? {
            let past_else = self.emit(Op::Jump(self.here()));
            self.aim_here(std::mem::replace(&mut skip, past_else));
            self.block()?;
        }
        self.aim_here(skip);
        Ok(())
    }

    fn repetition(&mut self) -> Parsed {
        let (start, exit) = (self.here(), self.guarded_block()?);
        self.emit(Op::Jump(start));
        self.aim_here(exit);
        Ok(())
    }

    /// A condition and its block. Returns the jump that is taken if the condition fails.
    fn guarded_block(&mut self) -> Parsed<Address> {
        let start = self.lexer.span().start;
        self.expression(Binding::None)?;
        let skip = self.emit_at(Op::JumpUnless(self.here()), start..self.lexer.span().end);
        self.block()?;
        Ok(skip)
    }

    fn block(&mut self) -> Parsed {
        let first_local = Slot(self.variables.len());
        self.expect(Token::OpenBrace)?;
        while !matches!(self.peek()?, Token::CloseBrace | Token::End) {
            self.nested(Self::statement)?;
        }
        self.variables.truncate(first_local.0);
        self.emit(Op::Forget(first_local));
        self.expect(Token::CloseBrace)
    }

    /// An expression whose operators bind more tightly than `floor`.
    fn expression(&mut self, floor: Binding) -> Parsed {
        self.nested(Self::operand)?;
        while let Some((operator, binding)) = operator(self.peek()?).filter(|it| it.1 > floor) {
            self.next()?;
            let span = self.lexer.span();
            self.expression(binding)?;
            self.emit_at(Op::Binary(operator), span);
        }
        Ok(())
    }

    fn operand(&mut self) -> Parsed {
        let (token, span) = (self.next()?, self.lexer.span());
        let op = match token {
            Token::Int(value) => Op::Push(Value::Int(value)),
            Token::Bool(value) => Op::Push(Value::Bool(value)),
            Token::Name(name) => Op::Load(self.slot(name)?),
            Token::Quote => Op::Join(self.string_parts()?),
            Token::Minus => {
                self.emit(Op::Push(Value::Int(0)));
                self.nested(Self::operand)?;
                Op::Binary(Operator::Subtract)
            }
            Token::OpenParen => return self.enclosed(Token::CloseParen),
            _ => return Err(self.expected("an expression")),
        };
        self.emit_at(op, span);
        Ok(())
    }

    /// Pushes the parts of a string, and returns how many there are.
    fn string_parts(&mut self) -> Parsed<usize> {
        let (quote, mut parts) = (self.lexer.span(), 0);
        loop {
            // Only the end of input gives an empty error, and the opening quote is a better place to show.
            let at_quote = |error: Error| Error { span: quote.clone(), ..error };
            match self.next().map_err(|it| if it.span.is_empty() { at_quote(it) } else { it })? {
                Token::Chunk(text) => _ = self.emit(Op::Push(Value::Text(text.replace("\r\n", "\n")))),
                Token::Escape(character) => _ = self.emit(Op::Push(Value::Text(character.into()))),
                Token::Interpolate => self.enclosed(Token::CloseBrace)?,
                _closing_quote => return Ok(parts),
            }
            parts += 1;
        }
    }

    fn enclosed(&mut self, closer: Token<'s>) -> Parsed {
        self.expression(Binding::None)?;
        self.expect(closer)
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(Error::new(format!("this nests more than {MAX_DEPTH} deep"), self.lexer.span()));
        }
        self.depth += 1;
        parse(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn slot(&self, name: &str) -> Parsed<Slot> {
        let index = self.variables.iter().rposition(|variable| *variable == name);
        index.map(Slot).ok_or_else(|| Error::new(format!("`{name}` is not defined"), self.lexer.span()))
    }

    fn next(&mut self) -> Parsed<Token<'s>> {
        self.lexer.next().unwrap_or(Ok(Token::End))
    }

    fn peek(&mut self) -> Parsed<Token<'s>> {
        self.lexer.peek().cloned().unwrap_or(Ok(Token::End))
    }

    fn eat(&mut self, token: Token<'s>) -> Parsed<bool> {
        Ok(self.peek()? == token && self.next().is_ok())
    }

    fn expect(&mut self, token: Token<'s>) -> Parsed {
        if self.next()? == token {
            return Ok(());
        }
        Err(self.expected(&format!("`{}`", token.literal().unwrap_or(token.name()))))
    }

    /// An error at the token just taken.
    fn expected(&self, what: &str) -> Error {
        let message = match self.lexer.slice() {
            "" => format!("expected {what}, found the end of the file"),
            text => format!("expected {what}, found `{text}`"),
        };
        Error::new(message, self.lexer.span())
    }

    fn here(&self) -> Address {
        Address(self.code.len())
    }

    fn emit(&mut self, op: Op) -> Address {
        self.emit_at(op, self.lexer.span())
    }

    fn emit_at(&mut self, op: Op, span: Range<usize>) -> Address {
        let address = self.here();
        self.code.push(Instruction { op, span });
        address
    }

    /// Makes an earlier jump go to the next instruction.
    fn aim_here(&mut self, jump: Address) {
        let here = self.here();
        match &mut self.code[jump.0].op {
            Op::Jump(target) | Op::JumpUnless(target) => *target = here,
            _ => unreachable!("only a jump has a target"),
        }
    }
}

fn operator(token: Token<'_>) -> Option<(Operator, Binding)> {
    Some(match token {
        Token::Equal => (Operator::Equal, Binding::Comparison),
        Token::Less => (Operator::Less, Binding::Comparison),
        Token::Greater => (Operator::Greater, Binding::Comparison),
        Token::Plus => (Operator::Add, Binding::Sum),
        Token::Minus => (Operator::Subtract, Binding::Sum),
        Token::Star => (Operator::Multiply, Binding::Product),
        Token::Slash => (Operator::Divide, Binding::Product),
        _ => return None,
    })
}
