//! Runs compiled code.

use crate::code::{Instruction, Op, Operator, Value};
use crate::error::Error;

/// An iterator over the lines that a program prints. An error is its last item.
pub struct Machine {
    code: Vec<Instruction>,
    next: usize,
    stack: Vec<Value>,
}

impl Machine {
    pub fn new(code: Vec<Instruction>) -> Self {
        Self { code, next: 0, stack: Vec::new() }
    }

    fn run_to_print(&mut self) -> Result<Option<String>, Error> {
        let stack = &mut self.stack;
        while let Some(Instruction { op, span }) = self.code.get(self.next) {
            let fail = |message| Error::new(message, span.clone());
            self.next += 1;
            match op {
                Op::Push(value) => stack.push(value.clone()),
                Op::Load(slot) => stack.push(stack[slot.0].clone()),
                Op::Store(slot) => stack[slot.0] = pop(stack),
                Op::Forget(slot) => stack.truncate(slot.0),
                Op::Binary(operator) => {
                    let (right, left) = (pop(stack), pop(stack));
                    stack.push(apply(*operator, left, right).map_err(fail)?);
                }
                Op::Join(count) => {
                    let text = stack.drain(stack.len() - count..).map(|part| part.to_string()).collect();
                    stack.push(Value::Text(text));
                }
                Op::Jump(target) => self.next = target.0,
                Op::JumpUnless(target) => match pop(stack) {
                    Value::Bool(true) => {}
                    Value::Bool(false) => self.next = target.0,
                    _ => return Err(fail("a condition must be `true` or `false`")),
                },
                Op::Print => return Ok(Some(pop(stack).to_string())),
            }
        }
        Ok(None)
    }
}

impl Iterator for Machine {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.run_to_print().inspect_err(|_| self.next = self.code.len()).transpose()
    }
}

fn pop(stack: &mut Vec<Value>) -> Value {
    stack.pop().expect("the parser emits operands before their operation")
}

fn apply(operator: Operator, left: Value, right: Value) -> Result<Value, &'static str> {
    use Value::{Bool, Int};
    let checked = |result: Option<i64>| result.map(Int).ok_or("the result does not fit 64 bits");
    match (operator, left, right) {
        (Operator::Equal, left, right) => Ok(Bool(left == right)),
        (Operator::Less, Int(left), Int(right)) => Ok(Bool(left < right)),
        (Operator::Greater, Int(left), Int(right)) => Ok(Bool(left > right)),
        (Operator::Add, Int(left), Int(right)) => checked(left.checked_add(right)),
        (Operator::Subtract, Int(left), Int(right)) => checked(left.checked_sub(right)),
        (Operator::Multiply, Int(left), Int(right)) => checked(left.checked_mul(right)),
        (Operator::Divide, Int(_), Int(0)) => Err("division by zero"),
        (Operator::Divide, Int(left), Int(right)) => checked(left.checked_div(right)),
        _ => Err("this operator needs numbers"),
    }
}
