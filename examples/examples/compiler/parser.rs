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

use lexgen_runtime::Cursor;

use crate::code::{Address, Instruction, Op, Operator, Slot, Value};
use crate::error::Error;
use crate::lexer::{Kind, Token};

/// How deep operands and blocks may nest. It keeps the recursion far from the end of the stack.
const MAX_DEPTH: usize = 200;

/// The binary operators, from those that bind most loosely to those that bind most tightly.
const LEVELS: &[&[(Kind, Operator)]] = &[
    &[(Kind::Equal, Operator::Equal), (Kind::Less, Operator::Less), (Kind::Greater, Operator::Greater)],
    &[(Kind::Plus, Operator::Add), (Kind::Minus, Operator::Subtract)],
    &[(Kind::Star, Operator::Multiply), (Kind::Slash, Operator::Divide)],
];

type Parsed<T = ()> = Result<T, Error>;

pub fn compile(source: &str) -> Parsed<Vec<Instruction>> {
    let cursor = Token::lexer(source).cursor(Kind::set(&[]));
    let mut parser = Parser { cursor, code: Vec::new(), variables: Vec::new(), depth: 0 };
    let parsed = parser.statements(Kind::End);
    // A lexical error comes first, since the parser may have failed for lack of that token.
    parser.cursor.errors().first().map_or(parsed, |first| Err(first.error.clone())).map(|()| parser.code)
}

struct Parser<'s> {
    cursor: Cursor<'s, Token<'s>>,
    code: Vec<Instruction>,
    /// The names in scope, indexed by [`Slot`].
    variables: Vec<&'s str>,
    depth: usize,
}

impl Parser<'_> {
    fn statements(&mut self, closer: Kind) -> Parsed {
        let first_local = Slot(self.variables.len());
        while self.cursor.eat(closer).is_none() {
            self.nested(Self::statement)?;
        }
        self.variables.truncate(first_local.0);
        self.emit(Op::Forget(first_local));
        Ok(())
    }

    fn statement(&mut self) -> Parsed {
        match self.cursor.expect_any(Kind::STATEMENT)? {
            Token::If => return self.conditional(),
            Token::While => return self.repetition(),
            Token::Let => {
                let name = self.cursor.expect(Kind::Name).map(|_| self.cursor.slice())?;
                self.cursor.expect(Kind::Assign)?;
                self.enclosed(Kind::Semicolon)?;
                self.variables.push(name);
            }
            Token::Name(name) => {
                let slot = self.slot(name)?;
                self.cursor.expect(Kind::Assign)?;
                self.enclosed(Kind::Semicolon)?;
                self.emit(Op::Store(slot));
            }
            _print => {
                self.enclosed(Kind::Semicolon)?;
                self.emit(Op::Print);
            }
        }
        Ok(())
    }

    fn conditional(&mut self) -> Parsed {
        let mut skip = self.guarded_block()?;
        if self.cursor.eat(Kind::Else).is_some() {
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
        let start = self.cursor.span().start;
        self.expression(LEVELS)?;
        let skip = self.emit_at(Op::JumpUnless(self.here()), start..self.cursor.span().end);
        self.block().map(|()| skip)
    }

    fn block(&mut self) -> Parsed {
        self.cursor.expect(Kind::OpenBrace)?;
        self.statements(Kind::CloseBrace)
    }

    /// An expression and the token that ends it.
    fn enclosed(&mut self, closer: Kind) -> Parsed {
        self.expression(LEVELS)?;
        Ok(self.cursor.expect(closer).map(drop)?)
    }

    fn expression(&mut self, levels: &[&[(Kind, Operator)]]) -> Parsed {
        let Some((operators, tighter)) = levels.split_first() else { return self.nested(Self::operand) };
        self.expression(tighter)?;
        while let Some(&(_, operator)) = operators.iter().find(|it| self.cursor.eat(it.0).is_some()) {
            let span = self.cursor.span();
            self.expression(tighter)?;
            self.emit_at(Op::Binary(operator), span);
        }
        Ok(())
    }

    fn operand(&mut self) -> Parsed {
        let token = self.cursor.expect_any(Kind::OPERAND).map_err(|it| it.expecting("an expression"))?;
        let span = self.cursor.span();
        let op = match token {
            Token::Int(value) => Op::Push(Value::Int(value)),
            Token::Bool(value) => Op::Push(Value::Bool(value)),
            Token::Name(name) => Op::Load(self.slot(name)?),
            Token::Quote => Op::Join(self.string_parts()?),
            Token::Minus => {
                self.emit(Op::Push(Value::Int(0)));
                self.nested(Self::operand).map(|()| Op::Binary(Operator::Subtract))?
            }
            _open_paren => return self.enclosed(Kind::CloseParen),
        };
        self.emit_at(op, span);
        Ok(())
    }

    /// Pushes the parts of a string, and returns how many there are.
    fn string_parts(&mut self) -> Parsed<usize> {
        let mut parts = 0;
        loop {
            match self.cursor.next() {
                Some(Token::Chunk(text)) => _ = self.emit(Op::Push(Value::Text(text.replace("\r\n", "\n")))),
                Some(Token::Escape(character)) => _ = self.emit(Op::Push(Value::Text(character.into()))),
                Some(Token::Interpolate) => self.enclosed(Kind::CloseBrace)?,
                _closing_quote => return Ok(parts),
            }
            parts += 1;
        }
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(Error::new(format!("this nests more than {MAX_DEPTH} deep"), self.cursor.span()));
        }
        self.depth += 1;
        parse(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn slot(&self, name: &str) -> Parsed<Slot> {
        let index = self.variables.iter().rposition(|variable| *variable == name);
        index.map(Slot).ok_or_else(|| Error::new(format!("`{name}` is not defined"), self.cursor.span()))
    }

    fn here(&self) -> Address {
        Address(self.code.len())
    }

    fn emit(&mut self, op: Op) -> Address {
        self.emit_at(op, self.cursor.span())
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
