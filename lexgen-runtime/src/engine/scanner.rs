//! Turns matches into events: applies skips, `more`, mode commands and the rules for the end of input.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::cache::{Cache, Cursor};
use super::longest::{Found, Longest};
use super::modes::ModeStack;
use super::pace::Pace;
use super::{Engine, Input, Starved};
use crate::ErrorKind;
use crate::source::{Span, is_continuation};
use crate::tables::{Command, Effect, Mark, ModeId, Row, RuleRecord, Tables};

/// After a jump back of more than this, the cache is filled anew rather than waited for. A parser
/// that backtracks over the start of a block must not cause a fill each time.
const FAR_BACK: usize = 4096;

/// The part of a lexer that knows no token type and borrows nothing.
#[derive(Default)]
pub struct Scanner {
    cache: Cache,
    /// Its offset is stale while the cache's fast path is open.
    place: Place,
    longest: Longest,
    pace: Pace,
    engine: Engine,
    #[cfg(feature = "alloc")]
    lazy: Option<Box<dyn super::Automaton + Send>>,
}

/// All that decides the tokens from here on, besides the input and the user's state.
#[derive(Clone, Default)]
#[cfg_attr(feature = "alloc", derive(PartialEq))]
pub(crate) struct Place {
    pub offset: usize,
    /// Where the text kept by `more` starts.
    pub kept: Option<usize>,
    pub modes: ModeStack,
    pub phase: Phase,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Phase {
    #[default]
    Running,
    /// The input has ended, and only `Main`'s `end` rule is left.
    Closing,
    Done,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub mark: Mark,
    pub span: Span,
}

pub(crate) enum Event {
    /// A variant, which is the mark.
    Token(Match),
    Error(ErrorKind, Span),
    /// A match with an action. It is not consumed until [`Scanner::commit`].
    Action(u16, Match),
    /// The input has ended, or a stream needs more of it.
    Stop,
}

impl Scanner {
    /// A scanner that takes its states from `dfa` and only the rules and modes from the tables.
    #[cfg(feature = "alloc")]
    pub fn lazy(dfa: Box<dyn super::Automaton + Send>) -> Self {
        Self { lazy: Some(dfa), engine: Engine::Plain, ..Self::default() }
    }

    /// A scanner at the same place, with caches of its own.
    pub(crate) fn duplicate(&self) -> Self {
        Self {
            cache: Cache::default(),
            place: self.place(),
            longest: Longest::default(),
            pace: Pace::default(),
            engine: self.engine,
            #[cfg(feature = "alloc")]
            lazy: self.lazy.as_ref().and_then(|dfa| dfa.duplicate()),
        }
    }

    pub(crate) fn set_engine(&mut self, engine: Engine) {
        self.engine = engine;
    }

    pub(crate) fn steps(&self) -> u64 {
        self.longest.steps
    }

    /// The next match, if the fast path is open. Adding one to the cursor's `next` consumes it.
    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<Match> {
        self.cache.peek()
    }

    #[inline(always)]
    pub(crate) fn cursor(&mut self) -> &mut Cursor {
        &mut self.cache.cursor
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn take_run(&mut self, kinds: u16, until: usize) -> super::cache::Run<'_> {
        self.cache.take_run(kinds, until)
    }

    /// The end of the furthest byte that the full scanner has read since the last call.
    #[cfg(feature = "alloc")]
    pub(crate) fn take_reach(&mut self) -> usize {
        core::mem::take(&mut self.longest.reach)
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.cache.position().unwrap_or(self.place.offset)
    }

    #[inline]
    pub(crate) fn modes(&self) -> &ModeStack {
        &self.place.modes
    }

    /// Whether the offset and the modes are all there is to the place.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_between_tokens(&self) -> bool {
        self.place.kept.is_none() && self.place.phase == Phase::Running
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.place.phase == Phase::Done
    }

    #[inline]
    pub(crate) fn place(&self) -> Place {
        Place { offset: self.offset(), ..self.place.clone() }
    }

    /// Closes the fast path and gives access to the place.
    #[inline]
    pub(crate) fn settle(&mut self) -> &mut Place {
        self.place.offset = self.offset();
        self.cache.close();
        &mut self.place
    }

    /// Opens the fast path if the scanner is in step with the cache.
    #[inline]
    pub(crate) fn resume(&mut self) {
        if self.place.kept.is_none() && !self.cache.is_open() {
            self.cache.open(self.place.offset, self.place.modes.current);
        }
    }

    pub(crate) fn go_to(&mut self, place: Place) {
        self.longest.abandon();
        if place.offset + FAR_BACK < self.cache.cursor.base {
            self.pace = Pace::default();
        }
        *self.settle() = place;
    }

    /// Runs a command for an action or for the caller.
    #[inline]
    pub(crate) fn change_mode(&mut self, command: Command, max_depth: u32) -> Result<(), ErrorKind> {
        self.settle();
        self.longest.abandon();
        self.apply(command, max_depth)
    }

    /// Follows a stream that dropped its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, len: usize) {
        let place = self.settle();
        place.offset -= len;
        place.kept = place.kept.map(|start| start - len);
        self.cache.clear();
        self.longest.shift(len);
        self.pace.shift(len);
    }

    /// Scans up to the next thing that the lexer has to act on.
    #[inline(always)]
    pub(crate) fn scan(&mut self, input: &Input<'_>) -> Event {
        match self.cached_action(input.tables) {
            Some((action, found)) => Event::Action(action, found),
            None => self.scan_slowly(input),
        }
    }

    /// The next match, if it is on the fast path and has an action but no command.
    #[inline(always)]
    pub(crate) fn cached_action(&self, tables: &Tables<'_>) -> Option<(u16, Match)> {
        let found = self.cache.peek().filter(|found| found.mark != Mark::STUCK)?;
        match tables.rule(found.mark) {
            RuleRecord { effect: Effect::Act(action), command: Command::Stay } => Some((action, found)),
            _ => None,
        }
    }

    /// Whether nothing has been scanned, so that [`Self::start`] may do.
    #[inline(always)]
    pub(crate) fn is_new(&self) -> bool {
        self.pace.due | self.place.offset == 0
    }

    /// Opens the fast path on a short input. This and [`Self::finish`] are short cuts: for one line,
    /// the general way in and out would cost as much as the tokens.
    #[inline(always)]
    pub(crate) fn start(&mut self, input: &Input<'_>) {
        let row = input.tables.mode(ModeId::MAIN).row;
        let is_plain =
            self.place.modes.current == ModeId::MAIN && self.place.kept.is_none() && input.origin() == 0;
        if is_plain && row != Row::NONE && !matches!(self.engine, Engine::Textbook | Engine::Plain) {
            let bytes = self.cache.start(input, row);
            self.pace.due = bytes;
            self.longest.steps += bytes as u64;
        }
    }

    /// Ends the input, if the fast path has reached its end and no rule or error is due there.
    #[inline(always)]
    pub(crate) fn finish(&mut self, input: &Input<'_>) -> bool {
        let is_over = self.cache.peek().is_some_and(|last| last.span.start == input.bytes.len())
            && input.complete
            && !self.is_unclosed_end()
            && input.tables.mode(ModeId::MAIN).end == Mark::NONE;
        if is_over {
            self.cache.close();
            (self.place.offset, self.place.phase) = (input.bytes.len(), Phase::Done);
        }
        is_over
    }

    #[inline(never)]
    fn scan_slowly(&mut self, input: &Input<'_>) -> Event {
        if self.settle().offset == 0 {
            self.place.offset = input.origin();
        }
        loop {
            let found = match self.next_match(input) {
                Ok(found) => found,
                Err(event) => return event,
            };
            if found.mark == Mark::SKIP {
                self.consume(found.span);
                continue;
            }
            let rule = input.tables.rule(found.mark);
            if let Effect::Act(action) = rule.effect {
                return Event::Action(action, found);
            }
            let span = self.consume(found.span);
            if let Err(kind) = self.apply(rule.command, input.tables.max_depth) {
                return Event::Error(kind, span);
            }
            match rule.effect {
                Effect::Emit(kind) => {
                    self.resume();
                    return Event::Token(Match { mark: Mark(kind), span });
                }
                Effect::More => self.place.kept = Some(span.start),
                Effect::Skip | Effect::Act(_) => {}
            }
        }
    }

    /// Consumes the match of an [`Event::Action`] and runs its command. The span includes kept text.
    #[inline(always)]
    pub(crate) fn commit(&mut self, input: &Input<'_>, found: Match) -> (Span, Result<(), ErrorKind>) {
        if self.cache.is_open() {
            self.cache.cursor.next += 1;
            return (found.span, Ok(()));
        }
        self.commit_slowly(input, found)
    }

    #[inline(never)]
    fn commit_slowly(&mut self, input: &Input<'_>, found: Match) -> (Span, Result<(), ErrorKind>) {
        let span = self.consume(found.span);
        (span, self.apply(input.tables.rule(found.mark).command, input.tables.max_depth))
    }

    /// Consumes one character, or one byte, with any kept text.
    pub(crate) fn consume_unit(&mut self, input: &Input<'_>) -> Span {
        let start = self.settle().offset;
        let rest = input.bytes.get(start + 1..).unwrap_or_default();
        let tail = rest.iter().take_while(|&&byte| input.is_text && is_continuation(byte)).count();
        self.consume(Span::new(start, input.bytes.len().min(start + 1 + tail)))
    }

    #[inline]
    fn consume(&mut self, span: Span) -> Span {
        // Only the end of input matches empty.
        if span.start == span.end {
            self.place.phase = if self.is_unclosed_end() { Phase::Closing } else { Phase::Done };
        }
        self.place.offset = span.end;
        Span::new(self.place.kept.take().unwrap_or(span.start), span.end)
    }

    /// Whether the end of input has more to deal with than `Main`'s `end` rule.
    #[inline]
    fn is_unclosed_end(&self) -> bool {
        let Place { kept, modes, phase, .. } = &self.place;
        *phase == Phase::Running && (kept.is_some() || modes.depth() > 0 || modes.current != ModeId::MAIN)
    }

    #[inline]
    fn apply(&mut self, command: Command, max_depth: u32) -> Result<(), ErrorKind> {
        if command == Command::Stay {
            return Ok(());
        }
        let before = self.place.modes.current;
        self.place.modes.apply(command, max_depth)?;
        if self.place.modes.current != before {
            self.pace.note_mode_change(self.place.offset);
        }
        Ok(())
    }

    /// The next match other than a skip that the cache has dropped, or the event that takes its place.
    #[inline(always)]
    fn next_match(&mut self, input: &Input<'_>) -> Result<Match, Event> {
        let (mut at, mode) = (self.place.offset, self.place.modes.current);
        if at >= self.pace.due && at < input.bytes.len() {
            self.fill(input, at, mode);
        }
        if let Some(entry) = self.cache.lookup(at, mode) {
            self.longest.abandon();
            if entry.span.start > at {
                at = self.consume(Span::new(at, entry.span.start)).end;
            }
            if entry.mark != Mark::STUCK {
                return Ok(entry);
            }
        }
        if at >= input.bytes.len() {
            return self.match_end(input);
        }
        let found = self.find(input, mode, at).map_err(|Starved| Event::Stop)?;
        self.pace.note_repair(found.map_or(1, |found| found.len));
        match found {
            Some(Found { mark, len }) => Ok(Match { mark, span: Span::new(at, at + len) }),
            None => Err(Event::Error(ErrorKind::NoMatch, self.consume_unit(input))),
        }
    }

    #[inline(always)]
    fn find(&mut self, input: &Input<'_>, mode: ModeId, at: usize) -> Result<Option<Found>, Starved> {
        #[cfg(feature = "alloc")]
        if let Some(dfa) = &mut self.lazy {
            return self.longest.find(&mut **dfa, input, mode, at);
        }
        let mut tables = input.tables;
        if self.engine == Engine::Textbook {
            return self.longest.find_fully(&mut tables, input, mode, at);
        }
        self.longest.find(&mut tables, input, mode, at)
    }

    #[inline(always)]
    fn fill(&mut self, input: &Input<'_>, at: usize, mode: ModeId) {
        if matches!(self.engine, Engine::Textbook | Engine::Plain) {
            self.pace.due = usize::MAX;
        } else if self.pace.should_fill(at, mode) && !self.longest.is_suspended() {
            let row = input.tables.mode(mode).row;
            if row != Row::NONE {
                let filled = self.cache.fill(input, at, mode, row, self.engine);
                self.pace.note_fill(at, &filled);
                self.longest.steps += filled.bytes as u64;
            }
        }
    }

    #[inline]
    fn match_end(&mut self, input: &Input<'_>) -> Result<Match, Event> {
        if !input.complete || self.is_done() {
            return Err(Event::Stop);
        }
        let span = Span::new(input.bytes.len(), input.bytes.len());
        if self.is_unclosed_end() {
            let mode = self.place.modes.current;
            let mark = input.tables.mode(mode).end;
            if mode != ModeId::MAIN && mark != Mark::NONE {
                return Ok(Match { mark, span });
            }
            let is_error = self.place.kept.is_some() || self.place.modes.depth() > 0;
            let span = self.consume(span);
            if is_error {
                return Err(Event::Error(ErrorKind::UnexpectedEnd, span));
            }
        }
        // An action at the end may have kept text, but `Main`'s rule matches empty.
        self.place.kept = None;
        match input.tables.mode(ModeId::MAIN).end {
            Mark::NONE => {
                self.place.phase = Phase::Done;
                Err(Event::Stop)
            }
            mark => Ok(Match { mark, span }),
        }
    }
}
