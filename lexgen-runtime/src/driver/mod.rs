//! Moves a position from match to match: skips, `more`, modes and the end of input.
//!
//! The [`Position`] is private to the [`Driver`], so every change of it reaches the [`Matcher`]'s caches.

mod matcher;
mod modes;
mod position;
mod stateless;

pub use matcher::Matcher;
#[cfg(feature = "alloc")]
pub(crate) use modes::{ModeStack, Shared};
pub(crate) use position::{Brief, Phase, Position};

use self::position::Repeats;
use crate::format::{Code, Command, ModeId, Rules, StoredRule};
use crate::scan::{Input, Match, MatchBits, Miss};
use crate::source::{Span, is_continuation};
use crate::{ErrorKind, LexError};

/// How often actions may fail to move the lexer on, besides once for each pushed mode, before it is an error.
const MAX_STALLS: u32 = 10_000;

/// The part of a lexer that knows no token type and borrows nothing.
#[derive(Default)]
pub(crate) struct Driver {
    position: Position,
    pub matcher: Matcher,
}

/// Why there is no next match. An error is now the current token.
#[derive(Clone, Copy)]
pub(crate) enum Halt {
    NoMatch,
    UnexpectedEnd,
    Starved,
    Done,
}

impl Halt {
    /// A number that no match has.
    #[inline(always)]
    fn code(self) -> Code {
        Code(u16::MAX - self as u16)
    }

    #[inline(always)]
    fn of_code(code: Code) -> Self {
        [Self::NoMatch, Self::UnexpectedEnd, Self::Starved, Self::Done][usize::from(!code.0 & 3)]
    }
}

impl Driver {
    #[inline(always)]
    pub fn new(position: Position, matcher: Matcher) -> Self {
        Self { position, matcher }
    }

    #[inline(always)]
    pub fn position(&self) -> &Position {
        &self.position
    }

    /// Goes to another position, and returns the old one.
    #[inline]
    pub fn go_to(&mut self, position: Position) -> Position {
        self.matcher.note_jump(self.position.offset(), position.offset());
        if !position.is_at_token_end() {
            self.matcher.shut();
        }
        core::mem::replace(&mut self.position, position)
    }

    /// As [`Self::find_between_tokens`], but the match stays the next.
    #[inline(always)]
    pub fn look(&mut self, input: &Input<'_>, rules: &Rules<'_>) -> Match {
        let mode = if rules.has_modes { self.position.mode() } else { ModeId::MAIN };
        self.matcher.look(input, self.position.end, mode, rules)
    }

    /// Goes back to where a peek began, if only the current token has changed since, and returns that token.
    #[inline]
    pub fn start_brief_peek(&mut self, before: Brief) -> Option<Span> {
        let after = self
            .position
            .brief()
            .filter(|it| (it.frame, it.match_start) == (before.frame, before.match_start))?;
        self.matcher.pause();
        self.position.set_span(before.span);
        Some(after.span)
    }

    /// Goes back to where a peek began, and returns where it ended. The tape waits there.
    #[inline]
    pub fn start_peek(&mut self, before: Position) -> Position {
        self.matcher.pause();
        core::mem::replace(&mut self.position, before)
    }

    /// Stays where the peek began.
    #[inline]
    pub fn drop_peek(&mut self) {
        match self.position.is_at_token_end() {
            true => self.matcher.note_drop_of_peek(self.position.offset()),
            false => self.matcher.shut(),
        }
    }

    /// Goes on to where the peek ended.
    #[inline]
    pub fn end_peek(&mut self, after: Position) {
        self.position = after;
    }

    /// Follows a stream that dropped its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, len: usize) {
        self.position.shift(len);
        self.matcher.shift(len);
    }

    /// The next entry of the tape, or else what the direct scanner finds, while both are shut unless
    /// the lexer stands at the end of its token with no text kept. See [`Matcher::find_unchecked`].
    #[inline(always)]
    pub fn find_between_tokens(&mut self, input: &mut Input<'_>, rules: &Rules<'_>) -> Match {
        let mode = if rules.has_modes { self.position.mode() } else { ModeId::MAIN };
        if let Some(found) = self.matcher.read_tape(mode, rules) {
            return found;
        }
        let (base, found) = (input.base, self.matcher.find_off_tape(input, self.position.end, mode, rules));
        // Storing what is there already lets the caller's loop know that it is 0, unless this is a stream.
        input.base = base;
        found
    }

    /// Makes a match from [`Self::find_between_tokens`] the current token.
    #[inline(always)]
    pub fn take(&mut self, found: Match) {
        (self.position.start, self.position.end) = (found.start, found.end);
    }

    /// Runs the command of such a match, unless that would fail or take a call.
    #[inline(always)]
    pub fn apply_quickly(
        &mut self,
        input: &Input<'_>,
        rules: &Rules<'_>,
        rule: StoredRule<'_>,
        found: Match,
    ) -> bool {
        self.position.modes.apply_quickly(rules, rule, absolute(input, found.start))
    }

    /// As [`Matcher::find_unchecked`].
    #[inline(always)]
    pub fn find_quickly(&mut self, input: &Input<'_>) -> Match {
        self.matcher.find_unchecked(input, self.position.offset(), self.position.mode(), &input.fast.rules())
    }

    /// As [`Matcher::find_in_format_1`].
    #[inline(always)]
    pub fn find_in_format_1(&self, input: &Input<'_>) -> Option<Match> {
        self.matcher.find_in_format_1(input, self.position.offset(), self.position.mode())
    }

    /// The next match, where the quick ways have found none. Plain skips before it may be consumed.
    #[inline(always)]
    pub fn find_slowly(&mut self, input: &Input<'_>, so_far: Match) -> Result<Match, Halt> {
        let found = self.find_by_any_way(input, so_far.into()).get();
        if found.code < Code::FOUND { Ok(found) } else { Err(Halt::of_code(found.code)) }
    }

    /// A short cut out, if the quick ways have reached the end and nothing is due there. For one line,
    /// the general way would cost as much as the tokens.
    #[inline(always)]
    pub fn finish_quickly(&mut self, input: &Input<'_>, so_far: Match) -> bool {
        let Position { phase, modes, .. } = &self.position;
        let is_over = so_far.start == input.bytes.len()
            && matches!(so_far.code, Code::NONE | Code::FAIL)
            && input.is_complete
            && (self.position.is_at_token_end() && *phase == Phase::Running && modes.depth() == 0)
            && (self.position.mode() == ModeId::MAIN && input.tables.mode(ModeId::MAIN).end == Code::NONE);
        if is_over {
            self.finish(input);
        }
        is_over
    }

    #[inline(never)]
    fn find_by_any_way(&mut self, input: &Input<'_>, so_far: MatchBits) -> MatchBits {
        let (mut so_far, halt) = (so_far.get(), |halt: Halt| MatchBits::empty(halt.code(), 0));
        if self.position.overhang != 0 {
            // The quick ways were shut, and took the end of an emitted token for the offset.
            so_far = MatchBits::empty(Code::NONE, self.position.offset()).get();
        }
        loop {
            so_far = so_far.or_nothing_at(self.position.offset());
            let start = if so_far.start == 0 { input.origin() } else { so_far.start };
            if start > self.position.offset() {
                self.consume(Match { code: Code::SKIP, start, end: start });
            }
            if start >= input.bytes.len() {
                return self.find_at_end(input).map_or_else(halt, MatchBits::from);
            }
            let outcome = match so_far.code {
                Code::FAIL => Err(Miss::NoMatch),
                _ => self.matcher.find_slowly(input, self.position.offset(), self.position.mode()),
            };
            match outcome {
                Ok(found) if found.code == Code::SKIP => self.consume(found),
                Ok(found) => return found.into(),
                Err(Miss::Starved) => return halt(Halt::Starved),
                Err(Miss::NoMatch) => {
                    self.consume_unit(input);
                    if !input.tables.is_search() {
                        return halt(Halt::NoMatch);
                    }
                }
            }
            so_far = self.find_quickly(input);
            if so_far.code < input.fast.fused().codes() {
                return so_far.into();
            }
        }
    }

    /// The empty match of an `end` rule.
    fn find_at_end(&mut self, input: &Input<'_>) -> Result<Match, Halt> {
        self.matcher.shut();
        if !input.is_complete {
            return Err(Halt::Starved);
        }
        let (len, mode) = (input.bytes.len(), self.position.mode());
        let end_of = |mode| Match { code: input.tables.mode(mode).end, start: len, end: len };
        let (depth, has_kept) = (self.position.modes.depth(), self.position.kept.is_some());
        let has_turn = match self.position.phase {
            Phase::Running => true,
            Phase::Ended(deeper) => depth < deeper,
            Phase::Done => return Err(self.finish(input)),
        };
        if has_turn && mode != ModeId::MAIN && end_of(mode).code != Code::NONE {
            self.position.phase = Phase::Ended(depth);
            return Ok(end_of(mode));
        }
        if has_turn && (has_kept || depth > 0) {
            self.position.phase = Phase::Ended(0);
            self.consume(end_of(mode));
            return Err(Halt::UnexpectedEnd);
        }
        // An action at the end may have kept text, but `Main`'s rule matches empty.
        (self.position.kept, self.position.phase) = (None, Phase::Done);
        Some(end_of(ModeId::MAIN)).filter(|it| it.code != Code::NONE).ok_or_else(|| self.finish(input))
    }

    #[inline(always)]
    fn finish(&mut self, input: &Input<'_>) -> Halt {
        let len = input.bytes.len();
        self.matcher.note_move();
        (self.position.start, self.position.end, self.position.overhang) = (len, len, 0);
        self.position.phase = Phase::Done;
        Halt::Done
    }

    /// Makes the match just found the current token, with any kept text that no skip has dropped.
    #[inline(always)]
    pub fn consume(&mut self, found: Match) {
        let (position, mut start) = (&mut self.position, found.start);
        if let Some(kept) = position.kept {
            start = if found.start == position.offset() { kept } else { start };
            (position.kept, position.match_start) = (None, found.start);
        } else if position.match_start > start {
            // The token before was a queued one that lay ahead.
            position.match_start = 0;
        }
        (position.start, position.end, position.overhang) = (start, found.end, 0);
    }

    /// Consumes one character, or one byte.
    fn consume_unit(&mut self, input: &Input<'_>) {
        let start = self.position.offset();
        let rest = input.bytes.get(start + 1..).unwrap_or_default();
        let tail = rest.iter().take_while(|&&byte| input.is_text && is_continuation(byte)).count();
        self.matcher.note_move();
        self.consume(Match { code: Code::NONE, start, end: input.bytes.len().min(start + 1 + tail) });
    }

    /// Keeps the current token as the start of the next.
    #[inline(always)]
    pub fn keep(&mut self) {
        self.position.kept = Some(self.position.start.min(self.position.offset()));
    }

    /// Runs a command for the current token.
    #[inline(always)]
    pub fn apply(&mut self, input: &Input<'_>, command: Command) -> Result<(), ErrorKind> {
        let offset = absolute(input, self.position.start);
        self.position.modes.apply(command, offset, input.tables.max_depth())
    }

    /// Makes a token that was found earlier the current one. The next match stays where it is.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn show(&mut self, span: Span, match_start: usize) {
        self.matcher.shut();
        self.position.match_start = match_start;
        self.position.overhang = self.position.offset().wrapping_sub(span.end);
        self.position.set_span(span);
    }

    /// Moves the end of the current token, within its match or past it, and goes on from there.
    #[inline(always)]
    pub fn end_at(&mut self, end: usize) {
        self.matcher.lanes().note_steer();
        if self.position.is_at_token_end() {
            self.matcher.note_move();
        } else {
            self.matcher.note_jump(self.position.offset(), end);
            self.position.kept = self.position.kept.map(|start| start.min(end));
        }
        (self.position.end, self.position.overhang) = (end, 0);
    }

    /// Goes on from an offset, in the same modes.
    pub fn seek(&mut self, offset: usize, is_in_action: bool) {
        let stall = self.position.stall.filter(|_| is_in_action);
        let modes = core::mem::take(&mut self.position.modes);
        self.go_to(Position { stall, ..Position::at(offset, modes) });
    }

    /// Counts an action that left the lexer no further on than the start of its match. That is useful
    /// with a change of mode or state, and endless without one, so at last it consumes one character
    /// as an error.
    #[cold]
    pub fn is_stalled(&mut self, input: &Input<'_>, found: Match) -> bool {
        let (offset, is_in_place) = (absolute(input, found.start), self.position.offset() == found.start);
        let allowed = MAX_STALLS.saturating_add(self.position.modes.depth());
        let stall = self.position.stall.get_or_insert_default();
        let repeats = if is_in_place { &mut stall.in_place } else { &mut stall.backwards };
        if repeats.left == 0 || offset > repeats.offset || is_in_place && offset < repeats.offset {
            *repeats = Repeats { offset, left: allowed };
        }
        if repeats.left > 1 {
            repeats.left -= 1;
            return false;
        }
        if !is_in_place {
            self.seek(found.start, true);
        }
        self.consume_unit(input);
        if found.start == input.bytes.len() {
            self.position.phase = Phase::Done;
        }
        true
    }

    /// An error that covers the current token.
    #[cold]
    pub fn error(&self, input: &Input<'_>, kind: ErrorKind) -> LexError {
        let (span, modes) = (self.position.span(), &self.position.modes);
        let error =
            LexError::new(kind, absolute(input, span.start) as usize..absolute(input, span.end) as usize);
        let frame = modes.current();
        if kind == ErrorKind::UnexpectedEnd && (modes.depth() > 0 || frame.mode() != ModeId::MAIN) {
            return error.in_mode(input.tables.mode_name(frame.mode()), frame.entered() as usize);
        }
        error
    }
}

/// An offset in the whole input. That of an emitted token may lie before what a stream still holds.
#[inline(always)]
pub(crate) fn absolute(input: &Input<'_>, offset: usize) -> u64 {
    input.base.wrapping_add(offset as isize as u64)
}
