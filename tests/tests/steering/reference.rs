//! A lexer as the manual describes it: one match at a time, with no cache and no shortcut.

use std::collections::VecDeque;
use std::mem;
use std::ops::Range;

use lexgen_runtime::ErrorKind;
use lexgen_tests::model::{Command, Outcome};

use crate::calls::{Answer, Call, Memory, Seen, Steer, Verdict, View, act};
use crate::rules::Rules;

#[derive(Clone)]
pub struct Reference<'s> {
    rules: &'s Rules,
    text: &'s str,
    pub memory: Memory,
    token: Token,
    /// Where the next match is looked for.
    pub at: usize,
    kept: Option<usize>,
    /// Each mode and where it was entered. The last is the current one.
    modes: Vec<(u16, usize)>,
    /// The end of input is still due to a mode that has fewer than this many below and including it.
    end_is_due_below: Option<usize>,
    queue: VecDeque<(Seen, Token)>,
    /// An item that has been peeked at, and the lexer that has taken it.
    peeked: Option<(Option<Seen>, Box<Self>)>,
}

#[derive(Clone)]
struct Token {
    span: Range<usize>,
    /// Where it starts without kept text.
    own_start: usize,
}

impl From<Range<usize>> for Token {
    fn from(span: Range<usize>) -> Self {
        Self { own_start: span.start, span }
    }
}

impl<'s> Reference<'s> {
    pub fn new(rules: &'s Rules, text: &'s str, memory: Memory) -> Self {
        let (token, modes, end_is_due_below) = (Token::from(0..0), vec![(0, 0)], Some(usize::MAX));
        let queue = VecDeque::new();
        Self { rules, text, memory, token, at: 0, kept: None, modes, end_is_due_below, queue, peeked: None }
    }

    pub fn next(&mut self) -> Option<Seen> {
        loop {
            if let Some(item) = self.step() {
                return item;
            }
        }
    }

    /// Deals with one match. Gives what `next` returns, unless that has to go on.
    pub fn step(&mut self) -> Option<Option<Seen>> {
        if let Some((item, token)) = self.queue.pop_front() {
            self.token = token;
            return Some(Some(item));
        }
        if let Some((item, after)) = self.peeked.take() {
            *self = Self { memory: self.memory, ..*after };
            return Some(item);
        }
        if self.at == 0 && self.text.starts_with('\u{FEFF}') {
            self.take(3);
            return None;
        }
        let Some(unit) = self.text[self.at..].chars().next() else { return self.step_at_end() };
        let Some((rule, end)) = self.rules.longest(self.text, self.at, self.mode()) else {
            self.take(self.at + unit.len_utf8());
            return Some(Some(self.error(ErrorKind::NoMatch)));
        };
        self.follow(rule, end).map(Some)
    }

    fn step_at_end(&mut self) -> Option<Option<Seen>> {
        let (depth, (mode, entered)) = (self.modes.len(), self.modes[self.modes.len() - 1]);
        let is_due = self.end_is_due_below.is_some_and(|limit| depth < limit);
        if let Some(rule) = self.rules.end_rule(mode).filter(|_| is_due && mode != 0) {
            self.end_is_due_below = Some(depth);
            return self.follow(rule, self.at).map(Some);
        }
        if is_due && (depth > 1 || self.kept.is_some()) {
            self.end_is_due_below = Some(0);
            self.take(self.at);
            let (span, entered) = (self.token.span.clone(), (depth > 1 || mode != 0).then_some(entered));
            return Some(Some(Seen::Error { kind: ErrorKind::UnexpectedEnd, span, entered }));
        }
        (self.kept, self.token) = (None, Token::from(self.at..self.at));
        match self.end_is_due_below.take().and(self.rules.end_rule(0)) {
            Some(rule) => self.follow(rule, self.at).map(Some),
            None => Some(None),
        }
    }

    fn take(&mut self, end: usize) {
        let own_start = mem::replace(&mut self.at, end);
        self.token = Token { span: self.kept.take().unwrap_or(own_start)..end, own_start };
    }

    fn follow(&mut self, index: usize, end: usize) -> Option<Seen> {
        let (rule, acts) = (&self.rules.model.rules[index], self.rules.acts[index]);
        self.take(end);
        if let Some(Err(error)) = rule.command.map(|command| self.command(command)) {
            return Some(error);
        }
        let item = match (if acts { act(self) } else { Verdict::Value(0) }, &rule.outcome) {
            (Verdict::Value(value), Outcome::Token(name)) => {
                let kind = self.rules.names.iter().position(|it| it == name).unwrap() as u16;
                let payload = match name.as_str() {
                    "Borrowed" | "Owned" => format!("{:?}", self.view().slice),
                    "Acted" => value.to_string(),
                    _ => String::new(),
                };
                Seen::Token { kind, payload }
            }
            (Verdict::Skip, _) | (Verdict::Value(_), Outcome::Skip) => return None,
            (Verdict::More, _) | (Verdict::Value(_), Outcome::More) => {
                (self.kept, self.peeked) = (Some(self.token.span.start.min(self.at)), None);
                return None;
            }
            (Verdict::Extra, _) => Seen::EXTRA,
            (Verdict::Reject, _) => self.error(ErrorKind::Rejected),
        };
        if self.queue.is_empty() {
            return Some(item);
        }
        self.queue.push_back((item, self.token.clone()));
        None
    }

    fn mode(&self) -> u16 {
        self.modes[self.modes.len() - 1].0
    }

    fn command(&mut self, command: Command) -> Result<(), Seen> {
        let (start, last) = (self.token.span.start, self.modes.len() - 1);
        match command {
            Command::Switch(mode) if mode as u16 == self.mode() => return Ok(()),
            Command::Switch(mode) => self.modes[last] = (mode as u16, start),
            Command::Push(mode) => self.modes.push((mode as u16, start)),
            Command::Pop if last == 0 => return Err(self.error(ErrorKind::NothingToPop)),
            Command::Pop => self.modes.truncate(last),
        }
        self.peeked = None;
        Ok(())
    }

    fn error(&self, kind: ErrorKind) -> Seen {
        Seen::Error { kind, span: self.token.span.clone(), entered: None }
    }

    fn peek(&mut self) -> Option<Seen> {
        if let Some((item, _)) = self.queue.front() {
            return Some(item.clone());
        }
        if self.peeked.is_none() {
            let mut after = self.clone();
            let item = after.next();
            (self.memory, self.peeked) = (after.memory, Some((item, Box::new(after))));
        }
        self.peeked.as_ref()?.0.clone()
    }

    fn end_at(&mut self, end: Option<usize>) -> Result<(), Seen> {
        let end =
            end.filter(|&end| self.text.is_char_boundary(end)).ok_or(self.error(ErrorKind::BadOffset))?;
        if end != self.token.span.end {
            (self.token.span.end, self.at, self.peeked) = (end, end, None);
            self.kept = self.kept.map(|start| start.min(end));
        }
        Ok(())
    }

    fn seek(&mut self, at: usize) -> Result<(), Seen> {
        if !self.text.is_char_boundary(at) {
            return Err(Seen::Error { kind: ErrorKind::BadOffset, span: at..at, entered: None });
        }
        let (token, modes) = (Token::from(at..at), mem::take(&mut self.modes));
        *self = Self { at, token, modes, ..Self::new(self.rules, self.text, self.memory) };
        Ok(())
    }
}

impl<'s> Steer<'s> for Reference<'s> {
    type Saved = Self;

    fn call(&mut self, call: &Call) -> Answer {
        let (end, own_start) = (self.token.span.end, self.token.own_start);
        let rest = &self.text[end..];
        match *call {
            Call::Next => Answer::Item(self.next()),
            Call::Peek => Answer::Item(self.peek()),
            Call::Preview => Answer::Item(self.clone().next()),
            Call::GiveBack(len) => {
                Answer::Done(self.end_at(end.checked_sub(len).filter(|&it| it >= own_start)))
            }
            Call::Consume(len) => Answer::Done(self.end_at(Some(end + len))),
            Call::ConsumeLetters => {
                let len = rest.len() - rest.trim_start_matches(char::is_alphabetic).len();
                self.end_at(Some(end + len)).unwrap();
                Answer::Number(len)
            }
            Call::ConsumeThrough(closer) => {
                let len = rest.find(closer).map(|at| at + closer.len());
                self.end_at(Some(end + len.unwrap_or(rest.len()))).unwrap();
                Answer::Number(len.is_some().into())
            }
            Call::Following => Answer::Number(rest.chars().next().map_or(0, |unit| unit as usize + 1)),
            Call::Remainder => Answer::Number(rest.len()),
            Call::Source => Answer::Number(self.text.bytes().map(usize::from).sum()),
            Call::Emit(ref span) => {
                self.queue.push_back(match self.text.get(span.clone()) {
                    Some(_) => (Seen::EXTRA, span.clone().into()),
                    None => (self.error(ErrorKind::BadOffset), self.token.span.clone().into()),
                });
                Answer::Done(Ok(()))
            }
            Call::Seek(at) => Answer::Done(self.seek(at)),
            Call::SetMode(mode) => Answer::Done(self.command(Command::Switch(mode.into()))),
            Call::PushMode(mode) => Answer::Done(self.command(Command::Push(mode.into()))),
            Call::PopMode => Answer::Done(self.command(Command::Pop)),
        }
    }

    fn view(&self) -> View<'s> {
        let Token { span, own_start } = self.token.clone();
        let (slice, matched) = (&self.text[span.clone()], &self.text[own_start..span.end]);
        View { span, slice, matched, mode: self.mode(), digest: self.memory.digest }
    }

    fn memory(&mut self) -> Option<&mut Memory> {
        Some(&mut self.memory)
    }

    fn save(&self) -> Self {
        self.clone()
    }

    fn load(&mut self, saved: &Self) {
        self.clone_from(saved);
    }
}
