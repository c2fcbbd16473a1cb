//! The rules of the grammar language that lie between matches: modes, `more`, errors and the end of input.
//!
//! The [`Driver`] adds them to the engine's `Matcher`, which owns the position. It knows no token type, so it is
//! compiled once for all lexers of a program.

mod context;
mod modes;

pub(crate) use context::{Context, Phase, Position};
use lexgen_engine::format::{Code, Command, ModeId};
use lexgen_engine::{Context as _, Features, Input, Match, Matcher, Span};
pub(crate) use modes::ModeStack;
#[cfg(feature = "alloc")]
pub(crate) use modes::Shared;

use self::context::{OptionalOffset, Repeats};
use crate::{ErrorKind, LexError};

/// How often actions may fail to move the lexer on, besides once for each pushed mode, before that is an error.
const MAX_STALLS: u32 = 10_000;

pub(crate) struct Driver {
    pub matcher: Matcher<Context>,
}

/// Why there is no next match. In the first two cases the current token is now the text of the error.
#[derive(Clone, Copy)]
pub(crate) enum Halt {
    NoMatch,
    UnexpectedEnd,
    /// A stream needs more input.
    Starved,
    Done,
}

impl Driver {
    /// A driver that stands at `position` in `text`.
    #[inline(always)]
    pub fn new(text: &[u8], position: Position) -> Self {
        Self { matcher: Matcher::new(text, position) }
    }

    /// The current token.
    #[inline(always)]
    pub fn token(&self) -> Span {
        self.matcher.token()
    }

    #[inline(always)]
    pub fn context(&self) -> &Context {
        &self.matcher.context
    }

    /// Where the next match is looked for.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.context().offset(self.token())
    }

    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.context().mode()
    }

    /// Whether the next token is just the next match after the current one, as the quick ways assume.
    #[inline(always)]
    pub fn is_at_token_end(&self) -> bool {
        self.context().kept == OptionalOffset::NONE && self.context().resume_at == OptionalOffset::NONE
    }

    /// Finishes the input, if the fast scanner has reached its end and nothing is due there. For a single line,
    /// the general way would cost as much as the tokens.
    #[inline(always)]
    pub fn finish_quickly(&mut self, input: &Input<'_>, tried: Match) -> bool {
        let Context { phase, modes, .. } = self.context();
        let is_over = (tried.start == input.bytes.len() && tried.code == Code::NONE && input.is_complete)
            && (self.is_at_token_end() && *phase == Phase::Running && modes.depth() == 0)
            && (self.mode() == ModeId::MAIN && input.tables.mode(ModeId::MAIN).end == Code::NONE);
        if is_over {
            self.matcher.take(tried.span());
            self.matcher.context.phase = Phase::Done;
        }
        is_over
    }

    /// The next match, starting from the matcher's answer if it has been asked. Skips before it may be consumed.
    #[inline(never)]
    pub fn find(
        &mut self,
        features: &Features,
        input: &Input<'_>,
        mut tried: Option<Match>,
    ) -> Result<Match, Halt> {
        self.resume();
        loop {
            let found = tried.take().unwrap_or_else(|| self.matcher.find_apart(features, input));
            if found.code.is_rule() {
                return Ok(found);
            }
            self.skip_to(found.start);
            if found.start >= input.bytes.len() && input.is_complete {
                return self.find_at_end(input);
            }
            if found.code == Code::NONE {
                return Err(Halt::Starved);
            }
            self.consume_unit(input);
            if !input.tables.is_search() {
                return Err(Halt::NoMatch);
            }
        }
    }

    /// The empty match of an `end` rule.
    fn find_at_end(&mut self, input: &Input<'_>) -> Result<Match, Halt> {
        let (len, mode) = (input.bytes.len(), self.mode());
        let end_of = |mode| Match { code: input.tables.mode(mode).end, start: len, end: len };
        let context = &mut self.matcher.context;
        let (depth, has_kept) = (context.modes.depth(), context.kept.get().is_some());
        let (has_turn, was_done) = match context.phase {
            Phase::Running => (true, false),
            Phase::Ended(deeper) => (depth < deeper, false),
            Phase::Done => (false, true),
        };
        if has_turn && mode != ModeId::MAIN && end_of(mode).code != Code::NONE {
            context.phase = Phase::Ended(depth);
            return Ok(end_of(mode));
        }
        let is_per_mode = input.tables.has_end_per_mode();
        if has_turn && !is_per_mode && (has_kept || depth > 0) {
            context.phase = Phase::Ended(0);
            self.consume(end_of(mode).span());
            return Err(Halt::UnexpectedEnd);
        }
        // An action at the end may have kept text, but `Main`'s rule matches empty.
        (context.kept, context.phase) = (OptionalOffset::NONE, Phase::Done);
        self.matcher.move_to(end_of(mode).span());
        let is_due = !was_done && (mode == ModeId::MAIN || !is_per_mode);
        Some(end_of(ModeId::MAIN)).filter(|it| it.code != Code::NONE && is_due).ok_or(Halt::Done)
    }

    /// Makes the match that was just found the current token, with any kept text that no skip has dropped.
    #[inline(always)]
    pub fn consume(&mut self, found: Span) {
        self.resume();
        let (offset, context, mut start) = (self.token().end, &mut self.matcher.context, found.start);
        if let Some(kept) = context.kept.get() {
            start = if found.start == offset { kept } else { start };
            (context.kept, context.match_start) = (OptionalOffset::NONE, found.start);
        }
        self.matcher.take(Span { start, end: found.end });
    }

    /// Consumes the plain skips, if there are any, before a match that starts at `start`.
    #[inline]
    pub fn skip_to(&mut self, start: usize) {
        if start > self.offset() {
            self.consume(Span { start: self.offset(), end: start });
        }
    }

    /// Consumes one character, or one byte.
    fn consume_unit(&mut self, input: &Input<'_>) {
        let start = self.offset();
        self.consume(Span { start, end: input.boundary(start + 1).min(input.bytes.len()) });
    }

    /// Keeps the current token as the start of the next.
    #[inline(always)]
    pub fn keep(&mut self) {
        self.matcher.context.kept = OptionalOffset::some(self.token().start.min(self.offset()));
    }

    /// Runs a command for a token that starts at `start`.
    #[inline(always)]
    pub fn apply(&mut self, input: &Input<'_>, command: Command, start: usize) -> Result<(), ErrorKind> {
        self.matcher.context.modes.apply(command, input.absolute(start), input.tables.max_depth())
    }

    /// Makes a token that was found earlier the current one. The next match stays where it is.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn show(&mut self, token: Span, match_start: usize) {
        let resume_at = OptionalOffset::some(self.offset());
        (self.matcher.context.resume_at, self.matcher.context.match_start) = (resume_at, match_start);
        self.matcher.move_to(token);
    }

    /// Goes back from a token that was shown to where the next match is looked for.
    #[inline(always)]
    fn resume(&mut self) {
        if let Some(end) = self.context().resume_at.get() {
            self.end_at(end);
            self.matcher.context.match_start = 0;
        }
    }

    /// Moves the end of the current token, within its match or past it, and goes on from there.
    #[inline(always)]
    pub fn end_at(&mut self, end: usize) {
        let context = &mut self.matcher.context;
        (context.kept, context.resume_at) = (context.kept.map(|start| start.min(end)), OptionalOffset::NONE);
        self.matcher.move_to(Span { end, ..self.token() });
    }

    /// Goes to another position. An action that keeps going back must not wipe out the count of that.
    pub fn go_to(&mut self, mut position: Position, is_in_action: bool) {
        if is_in_action {
            position.context.stalls = self.context().stalls;
        }
        self.matcher.restore(position);
    }

    /// Goes on from an offset, in the same modes.
    pub fn seek(&mut self, offset: usize, is_in_action: bool) {
        let modes = core::mem::replace(&mut self.matcher.context.modes, ModeStack::MAIN);
        self.go_to(Context::position(offset, modes), is_in_action);
    }

    /// Counts an action that left the lexer no further on than `start`, where its match began. That is useful
    /// with a change of mode or state, and endless without one. So at last this consumes one character as an
    /// error, and returns `true`.
    #[cold]
    pub fn is_stalled(&mut self, input: &Input<'_>, start: usize) -> bool {
        let (offset, is_in_place) = (input.absolute(start) as u32, self.offset() == start);
        let Context { modes, stalls, .. } = &mut self.matcher.context;
        let repeats = if is_in_place { &mut stalls.in_place } else { &mut stalls.backwards };
        let progress = offset.wrapping_sub(repeats.offset).cast_signed();
        if repeats.left == 0 || progress > 0 || is_in_place && progress < 0 {
            *repeats = Repeats { offset, left: MAX_STALLS.saturating_add(modes.depth()) };
        }
        if repeats.left > 1 {
            repeats.left -= 1;
            return false;
        }
        if !is_in_place {
            self.seek(start, true);
        }
        self.consume_unit(input);
        if start == input.bytes.len() {
            self.matcher.context.phase = Phase::Done;
        }
        true
    }

    /// An error that covers the current token. The caller is cold, and its constant tables make this smaller.
    #[inline]
    pub fn error(&self, input: &Input<'_>, kind: ErrorKind) -> LexError {
        let (Span { start, end }, modes) = (self.token(), &self.context().modes);
        let error = LexError::new(kind, input.absolute(start) as usize..input.absolute(end) as usize);
        let frame = modes.current();
        if kind == ErrorKind::NoMatch {
            return error.unmatched(frame.mode(), self.context().match_start.saturating_sub(start));
        }
        if kind == ErrorKind::UnexpectedEnd && (modes.depth() > 0 || frame.mode() != ModeId::MAIN) {
            return error.in_mode(input.tables.mode_name(frame.mode()), frame.entered());
        }
        error
    }
}
