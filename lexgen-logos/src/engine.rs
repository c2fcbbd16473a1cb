//! Moves a lexer from match to match.

use lexgen_runtime::internal::{Code, Match, Matcher, Miss, ModeId};

use crate::cache::Caches;
use crate::machine::Machine;

/// A new or morphed lexer scans this many bytes before it keeps a matcher for the sake of the lanes.
const HEAD_START: usize = 1024;

/// Most clones only look ahead, and would throw away what the lanes have prepared.
const HEAD_START_OF_CLONE: usize = 4096;

/// All of a lexer that has no type.
pub(crate) struct Position {
    /// In order, and both at boundaries of the source.
    pub start: usize,
    pub end: usize,
    /// Before this offset, an enum that has no matcher does without.
    gate: usize,
    caches: Caches,
    is_complete: bool,
}

impl Position {
    #[inline(always)]
    pub fn new(is_complete: bool) -> Self {
        Self { start: 0, end: 0, gate: HEAD_START, caches: Caches::default(), is_complete }
    }

    #[inline(always)]
    pub fn duplicate(&self, bytes: &[u8]) -> Self {
        Self { gate: self.end + HEAD_START_OF_CLONE, caches: self.caches.duplicate(bytes, self.end), ..*self }
    }

    /// Goes on with other tables.
    #[inline(always)]
    pub fn morph(&mut self, to: Machine) {
        self.gate = self.end + HEAD_START;
        self.caches.turn_to(to);
    }

    pub fn steps(&self) -> u64 {
        self.caches.steps()
    }

    #[inline(always)]
    pub fn extend_to(&mut self, machine: Machine, end: usize) {
        self.end = end;
        if let Some(matcher) = self.caches.of(machine) {
            matcher.note_move();
        }
    }

    /// Moves the span to the next match that is no plain skip, and gives its kind. Where nothing matches,
    /// that is a number which no kind has. At the end, or for want of more input, the span is empty.
    #[inline(always)]
    pub fn advance(&mut self, machine: Machine, bytes: &[u8]) -> Option<u16> {
        let (input, offset) = (machine.input(bytes, self.is_complete), self.end);
        let mut found = match self.caches.of(machine) {
            Some(matcher) => matcher.find_quickly(&input, offset, ModeId::MAIN),
            None if offset < self.gate => Matcher::find_directly(&input, offset, ModeId::MAIN),
            None => Match { code: Code::NONE, start: offset, end: offset },
        };
        if found.code >= Code::FOUND {
            if found.start >= bytes.len() {
                (self.start, self.end) = (found.start, found.start);
                return None;
            }
            if found.code != Code::FAIL {
                return self.advance_slowly(&machine, bytes, found.start);
            }
            // Some lexers take an error for each character of a comment.
            found.end = machine.boundary(bytes, found.start + 1);
        }
        (self.start, self.end) = (found.start, found.end);
        Some(found.code.0)
    }

    #[inline(never)]
    fn advance_slowly(&mut self, &machine: &Machine, bytes: &[u8], start: usize) -> Option<u16> {
        let found = match self.caches.of(machine) {
            Some(matcher) => find(matcher, machine, bytes, self.is_complete, start),
            None => self.find_with_new_matcher(machine, bytes, start),
        };
        (self.start, self.end) = (found.start, found.end);
        (found.end > found.start).then_some(found.code.0)
    }

    #[inline(never)]
    fn find_with_new_matcher(&mut self, machine: Machine, bytes: &[u8], start: usize) -> Match {
        let is_due = start >= self.gate;
        let mut matcher =
            if is_due { Matcher::default() } else { Matcher::new(&machine.input(bytes, true), start) };
        let found = find(&mut matcher, machine, bytes, self.is_complete, start);
        if is_due || matcher.has_record() {
            self.gate = found.end + HEAD_START;
            self.caches.keep(machine, matcher);
        }
        found
    }
}

/// The next token or error by any way. Without one, the match is empty.
#[inline(always)]
fn find(matcher: &mut Matcher, machine: Machine, bytes: &[u8], is_complete: bool, mut start: usize) -> Match {
    let input = machine.input(bytes, is_complete);
    while start < bytes.len() {
        let found = match matcher.find_slowly(&input, start, ModeId::MAIN) {
            Ok(skip) if skip.code == Code::SKIP => matcher.find_quickly(&input, skip.end, ModeId::MAIN),
            Ok(found) => found,
            Err(Miss::Starved) => break,
            Err(Miss::NoMatch) => {
                matcher.note_move();
                return Match { code: Code::FAIL, start, end: machine.error_end(bytes, start) };
            }
        };
        // A scan that gave up may have an end all the same.
        if found.code < Code::FOUND {
            return found;
        }
        start = found.start;
    }
    matcher.note_move();
    Match { code: Code::NONE, start, end: start }
}
