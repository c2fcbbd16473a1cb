//! The public calls as data, and random sequences of them that run on a lexer and on the reference alike.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use fastrand::Rng;
use lexgen_runtime::ErrorKind;

/// A token or an error.
#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Seen {
    Token { kind: u16, payload: String },
    Error { kind: ErrorKind, span: Range<usize>, entered: Option<usize> },
}

impl Seen {
    /// The token that `emit` is given.
    pub const EXTRA: Self = Self::Token { kind: 0, payload: String::new() };
}

#[derive(Clone, Debug, PartialEq)]
pub enum Call {
    Next,
    Peek,
    Preview,
    GiveBack(usize),
    Consume(usize),
    ConsumeLetters,
    ConsumeThrough(&'static str),
    Following,
    Remainder,
    Source,
    Emit(Range<usize>),
    Seek(usize),
    SetMode(u16),
    PushMode(u16),
    PopMode,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Answer {
    Item(Option<Seen>),
    Done(Result<(), Seen>),
    Number(usize),
}

/// What can be read without looking at further text.
#[derive(Clone, Debug, PartialEq)]
pub struct View<'s> {
    pub span: Range<usize>,
    pub slice: &'s str,
    pub matched: &'s str,
    pub mode: u16,
    pub digest: u64,
}

/// The state of a grammar with actions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Memory {
    /// Of all that actions have seen. It decides what the next one does.
    pub digest: u64,
    pub habits: Habits,
    /// How many actions are running.
    pub depth: u8,
    /// Whether the next action to end panics.
    pub panics: bool,
}

/// Which calls are made.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Habits {
    /// A bit for each kind of call. With only a few kinds, their rare combinations come up often.
    pub kinds: u32,
    pub modes: u16,
    pub setting: Setting,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Setting {
    #[default]
    Whole,
    /// The text before the current token may be gone. An action may name it in `emit` or take
    /// tokens with `next`, but not both: it would then stand on that text.
    Stream { emits_earlier: bool },
    /// No offset gets into the state, which has few values so that it falls in step again.
    Edited,
}

impl Habits {
    pub fn random(rng: &mut Rng, modes: u16, setting: Setting) -> Self {
        let kinds = (0..rng.u8(..3)).fold(rng.u32(..) | rng.u32(..), |kinds, _| kinds & rng.u32(..));
        Self { kinds, modes, setting }
    }
}

/// A lexer, or the reference.
pub trait Steer<'s>: Clone {
    type Saved;

    fn call(&mut self, call: &Call) -> Answer;
    fn view(&self) -> View<'s>;
    fn memory(&mut self) -> Option<&mut Memory>;
    fn save(&self) -> Self::Saved;
    fn load(&mut self, saved: &Self::Saved);
}

/// One call, what it gave, and how the lexer stood after it.
#[derive(Debug, PartialEq)]
pub struct Record<'s> {
    pub call: Result<Call, &'static str>,
    pub answer: Option<Answer>,
    pub view: View<'s>,
}

/// A parser or an action.
pub struct Caller<'s, L: Steer<'s>> {
    pub rng: Rng,
    pub records: Vec<Record<'s>>,
    habits: Habits,
    is_action: bool,
    saved: Vec<L::Saved>,
    /// A clone that the parser goes on with now and then. It drifts away from the other.
    twin: Option<L>,
}

impl<'s, L: Steer<'s>> Caller<'s, L> {
    pub fn new(seed: u64, habits: Habits, is_action: bool) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            records: Vec::new(),
            habits,
            is_action,
            saved: Vec::new(),
            twin: None,
        }
    }

    pub fn make(&mut self, lex: &mut L, call: Call) {
        let answer = Some(lex.call(&call));
        self.records.push(Record { call: Ok(call), answer, view: lex.view() });
    }

    fn note(&mut self, lex: &L, what: &'static str) {
        self.records.push(Record { call: Err(what), answer: None, view: lex.view() });
    }

    pub fn make_any(&mut self, lex: &mut L) {
        let Habits { kinds, modes, setting } = self.habits;
        let Some(kind) = (0..20).map(|_| self.rng.u32(..24)).find(|kind| kinds >> kind & 1 == 1) else {
            return;
        };
        let (View { span, matched, .. }, rng) = (lex.view(), &mut self.rng);
        let takes = setting != Setting::Stream { emits_earlier: true };
        let is_stream = matches!(setting, Setting::Stream { .. });
        let call = match kind {
            0 if takes => Call::Next,
            1 | 2 => Call::Peek,
            3 => Call::Preview,
            // A state with few values would come round to the same call for ever.
            4 | 5 if setting == Setting::Edited => Call::GiveBack(rng.usize(..matched.len().max(1))),
            4 | 5 => Call::GiveBack(rng.usize(..matched.len() + 2)),
            6 => Call::Consume(rng.usize(..4)),
            7 => Call::ConsumeLetters,
            8 => Call::ConsumeThrough([" ", "a", "  ", ""][rng.usize(..4)]),
            9 => Call::Following,
            10 if rng.u8(..8) == 0 => Call::Remainder,
            11 if !is_stream && rng.u8(..8) == 0 => Call::Source,
            12 => {
                Call::Emit([span.clone(), span.start..span.start, span.end..span.end][rng.usize(..3)].clone())
            }
            13 if !takes => Call::Emit(0..span.end),
            13 => {
                let start = span.start.saturating_sub(if is_stream { 0 } else { rng.usize(..4) });
                Call::Emit(start + rng.usize(..3)..span.end + rng.usize(..3))
            }
            14 if setting == Setting::Edited => Call::Seek(span.end + rng.usize(..9)),
            14 if is_stream || self.is_action => Call::Seek(span.start + rng.usize(..12)),
            14 => {
                let far = [4, 40, 6000][rng.usize(..3)];
                Call::Seek((span.end + rng.usize(..far)).saturating_sub(rng.usize(..far)))
            }
            15 => Call::SetMode(rng.u16(..modes)),
            16 => Call::PushMode(rng.u16(..modes)),
            17 => Call::PopMode,
            18 | 19 => return self.backtrack(lex),
            20 if takes => return self.look_with_clone(lex),
            21 if !self.is_action => {
                *lex = lex.clone();
                return self.note(lex, "go on with a clone");
            }
            22 if !self.is_action => {
                let other = self.twin.take().unwrap_or_else(|| lex.clone());
                self.twin = Some(std::mem::replace(lex, other));
                return self.note(lex, "go on with the twin");
            }
            23 if !self.is_action && self.rng.u8(..4) == 0 => return self.catch_panics(lex),
            _ => return,
        };
        self.make(lex, call);
    }

    fn backtrack(&mut self, lex: &mut L) {
        match self.saved.len().checked_sub(self.rng.usize(..3)).and_then(|index| self.saved.get(index)) {
            Some(saved) => {
                lex.load(saved);
                self.note(lex, "restore");
            }
            None => {
                self.saved.push(lex.save());
                self.note(lex, "checkpoint");
            }
        }
    }

    /// Runs into an action that panics, and returns to a checkpoint. Sometimes it does that more often than peeks may nest.
    fn catch_panics(&mut self, lex: &mut L) {
        let (saved, call) =
            (lex.save(), [Call::Next, Call::Peek, Call::Preview][self.rng.usize(..3)].clone());
        for _ in 0..[1, 1, 1, 40][self.rng.usize(..4)] {
            lex.memory().into_iter().for_each(|memory| memory.panics = true);
            let outcome = catch_unwind(AssertUnwindSafe(|| lex.call(&call)));
            lex.load(&saved);
            self.note(lex, if outcome.is_err() { "a panic" } else { "no panic" });
        }
    }

    fn look_with_clone(&mut self, lex: &L) {
        let mut copy = lex.clone();
        self.note(&copy, "clone");
        if !self.is_action {
            self.make_any(&mut copy);
        }
        (0..self.rng.u8(1..3)).for_each(|_| self.make(&mut copy, Call::Next));
        self.note(lex, "drop the clone");
    }
}

/// What an action returns.
pub enum Verdict {
    Value(u64),
    Extra,
    Skip,
    More,
    Reject,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The action of every rule: a few calls that depend on the state and the match alone.
pub fn act<'s>(lex: &mut impl Steer<'s>) -> Verdict {
    let Memory { digest, habits, depth, panics } = *lex.memory().unwrap();
    lex.memory().unwrap().depth += 1;
    let mut caller = Caller::new(hash((digest, habits.kinds, lex.view().slice)), habits, true);
    for _ in 0..[0, 0, 0, 1, 1, 1, 2, 2, 3, 5][caller.rng.usize(..10)] * u8::from(depth < 3) {
        caller.make_any(lex);
    }
    if panics {
        // Unlike `panic!`, this prints nothing.
        resume_unwind(Box::new(()));
    }
    let digest = caller.records.iter().fold(caller.rng.u64(..), |digest, Record { answer, view, .. }| {
        let text = (digest, view.slice, view.matched, view.mode, view.digest);
        match answer {
            _ if habits.setting != Setting::Edited => hash((text, answer, &view.span)),
            Some(
                Answer::Item(Some(Seen::Error { kind, .. })) | Answer::Done(Err(Seen::Error { kind, .. })),
            ) => hash((text, kind)),
            _ => hash((text, answer)),
        }
    });
    let remembered = if habits.setting == Setting::Edited { digest % 2 } else { digest };
    *lex.memory().unwrap() = Memory { digest: remembered, habits, depth, panics };
    match digest / 2 % 10 {
        0 => Verdict::Extra,
        1 | 2 => Verdict::Skip,
        3 => Verdict::More,
        4 => Verdict::Reject,
        _ => Verdict::Value(digest),
    }
}
