//! The calls on a real lexer.

use lexgen_runtime::{Checkpoint, Lex, LexError, Lexer};

use crate::calls::{Answer, Call, Memory, Seen, Steer, View};

/// A token type under test.
pub trait Subject<'s>: Lex<'s, Source = str, Error = LexError, State: Remembers> + Clone {
    /// As `Debug` shows it.
    fn payload(&self) -> String {
        String::new()
    }

    fn extra() -> Self {
        Self::plain(0, || "").unwrap()
    }
}

impl Subject<'_> for lexgen_core::Token {}

pub trait Remembers: Clone {
    fn memory(&mut self) -> Option<&mut Memory> {
        None
    }

    fn digest(&self) -> u64 {
        self.clone().memory().map_or(0, |memory| memory.digest)
    }
}

impl Remembers for () {}

impl Remembers for Memory {
    fn memory(&mut self) -> Option<&mut Memory> {
        Some(self)
    }
}

pub fn seen<'s, T: Subject<'s>>(item: &Result<T, LexError>) -> Seen {
    match item {
        Ok(token) => Seen::Token { kind: token.index(), payload: token.payload() },
        Err(error) => Seen::Error { kind: error.kind(), span: error.span(), entered: error.entered_at() },
    }
}

impl<'s, T: Subject<'s>> Steer<'s> for Lexer<'s, T> {
    type Saved = Checkpoint<'s, T>;

    fn call(&mut self, call: &Call) -> Answer {
        let done =
            |result: Result<(), LexError>| Answer::Done(result.map_err(|error| seen::<T>(&Err(error))));
        match *call {
            Call::Next => Answer::Item(self.next().as_ref().map(seen)),
            Call::Peek => Answer::Item(self.peek().map(seen)),
            Call::Preview => Answer::Item(self.preview().map(seen)),
            Call::GiveBack(len) => done(self.give_back(len)),
            Call::Consume(len) => done(self.consume(len)),
            Call::ConsumeLetters => Answer::Number(self.consume_while(char::is_alphabetic)),
            Call::ConsumeThrough(closer) => Answer::Number(self.consume_through(closer).into()),
            Call::Following => Answer::Number(self.following().map_or(0, |unit| unit as usize + 1)),
            Call::Remainder => Answer::Number(self.remainder().len()),
            Call::Source => Answer::Number(self.source().bytes().map(usize::from).sum()),
            Call::Emit(ref span) => {
                self.emit(T::extra(), span.clone());
                done(Ok(()))
            }
            Call::Seek(at) => done(self.seek(at)),
            Call::SetMode(mode) => {
                self.set_mode(T::mode_at(mode));
                done(Ok(()))
            }
            Call::PushMode(mode) => done(self.push_mode(T::mode_at(mode))),
            Call::PopMode => done(self.pop_mode()),
        }
    }

    fn view(&self) -> View<'s> {
        let (mode, digest) = (T::mode_index(self.mode()), self.state.digest());
        View { span: self.span(), slice: self.slice(), matched: self.matched(), mode, digest }
    }

    fn memory(&mut self) -> Option<&mut Memory> {
        self.state.memory()
    }

    fn save(&self) -> Self::Saved {
        self.checkpoint()
    }

    fn load(&mut self, saved: &Self::Saved) {
        self.restore(saved);
    }
}
