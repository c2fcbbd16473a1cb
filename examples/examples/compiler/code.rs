//! What the parser emits and the machine runs. It is flat, so that neither running nor dropping it recurses.

use std::fmt;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Text(String),
}

/// An operation, and the source to blame if it fails.
pub struct Instruction {
    pub op: Op,
    pub span: Range<usize>,
}

/// The index of an instruction.
#[derive(Clone, Copy)]
pub struct Address(pub usize);

/// The index of a variable. Variables lie at the bottom of the stack, in the order of their `let`.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

pub enum Op {
    Push(Value),
    Load(Slot),
    Store(Slot),
    /// Drops the variables from this one on.
    Forget(Slot),
    Binary(Operator),
    /// Replaces this many values with their text.
    Join(usize),
    Jump(Address),
    JumpUnless(Address),
    Print,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    Greater,
    Equal,
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
        }
    }
}
