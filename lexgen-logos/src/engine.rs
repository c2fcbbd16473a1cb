//! Moves a lexer from match to match.

use lexgen_runtime::internal::{Code, Match, Matcher, Miss, ModeId};

use crate::cache::Caches;
use crate::machine::Machine;

/// A new lexer scans this many bytes before it turns to a matcher for the sake of the lanes.
const HEAD_START: usize = 1024;

/// Most clones only look ahead, and most morphs are soon followed by another. Either would throw away
/// what the lanes have prepared.
const LONG_HEAD_START: usize = 4096;

/// All of a lexer that has no type.
///
/// The token's ends lie apart, since reading two fresh stores as one vector stalls the processor.
#[repr(C)]
pub(crate) struct Position {
    /// In order with `end`, and both at boundaries of the source.
    pub start: usize,
    /// Before this offset the direct scanner runs with no questions asked, and no tape is open.
    gate: usize,
    pub end: usize,
    caches: Caches,
    is_complete: bool,
    /// Whether a matcher has a record of failed scans, which the direct scanner would repeat.
    has_record: bool,
}

impl Position {
    #[inline(always)]
    pub fn new(is_complete: bool) -> Self {
        Self { start: 0, end: 0, gate: HEAD_START, caches: Caches::default(), is_complete, has_record: false }
    }

    #[inline(always)]
    pub fn duplicate(&self, bytes: &[u8]) -> Self {
        let caches = if self.has_record { self.caches.duplicate(bytes, self.end) } else { Caches::default() };
        Self { gate: self.late_gate(), caches, ..*self }
    }

    /// Goes on with other tables.
    #[inline(always)]
    pub fn morph(&mut self) {
        self.gate = self.late_gate();
        self.close_tape();
    }

    #[inline(always)]
    fn late_gate(&self) -> usize {
        if self.has_record { 0 } else { self.end + LONG_HEAD_START }
    }

    #[inline(always)]
    fn close_tape(&mut self) {
        if let Some(matcher) = self.caches.latest() {
            matcher.note_move();
        }
    }

    pub fn steps(&self) -> u64 {
        self.caches.steps()
    }

    #[inline(always)]
    pub fn extend_to(&mut self, end: usize) {
        self.end = end;
        self.close_tape();
    }

    /// Moves the span to the next match that is no plain skip, and gives its kind. Where nothing matches,
    /// that is a number which no kind has. At the end, or for want of more input, the span is empty.
    #[inline(always)]
    pub fn advance(&mut self, machine: fn() -> Machine, bytes: &[u8]) -> Option<u16> {
        let mut found;
        if self.end < self.gate {
            debug_assert!(self.caches.allow_direct_scan(machine(), self.end));
            found =
                Matcher::find_inline(&machine().input(bytes, self.is_complete), self.end, *machine().rules);
            if found.code >= Code::FOUND {
                if found.code != Code::FAIL || found.start >= bytes.len() {
                    return self.advance_from(found.start, machine, bytes);
                }
                // Some lexers take an error for each character of a comment.
                found.end = machine().boundary(bytes, found.start + 1);
            }
        } else {
            match self.caches.latest().and_then(Matcher::take_waiting) {
                Some(entry) if entry.code < machine().rules.kinds() => found = entry,
                _ => return self.advance_from(self.end, machine, bytes),
            }
        }
        (self.start, self.end) = (found.start, found.end);
        Some(found.code.0)
    }

    #[inline(never)]
    fn advance_from(&mut self, start: usize, machine: fn() -> Machine, bytes: &[u8]) -> Option<u16> {
        let mut found = Match { code: Code::NONE, start, end: start };
        if start < bytes.len().min(self.gate) {
            found = Matcher::find_directly(&machine().input(bytes, self.is_complete), start);
        }
        if found.code >= Code::FOUND && found.start < bytes.len() {
            found = self.find_with_matcher(machine(), bytes, found.start);
        } else if found.code >= Code::FOUND {
            self.close_tape();
        }
        (self.start, self.end) = (found.start, found.end);
        (found.end > found.start).then_some(found.code.0)
    }

    #[inline(never)]
    fn find_with_matcher(&mut self, machine: Machine, bytes: &[u8], start: usize) -> Match {
        let Some(matcher) = self.caches.turn_to(machine) else {
            return self.find_with_new_matcher(machine, bytes, start);
        };
        let found = find(matcher, machine, bytes, self.is_complete, start);
        (self.gate, self.has_record) = (matcher.gate(), self.has_record || matcher.has_record());
        found
    }

    #[inline(never)]
    fn find_with_new_matcher(&mut self, machine: Machine, bytes: &[u8], start: usize) -> Match {
        let is_due = start >= self.gate;
        let mut matcher =
            if is_due { Matcher::default() } else { Matcher::new(&machine.input(bytes, true), start) };
        let found = find(&mut matcher, machine, bytes, self.is_complete, start);
        if is_due || matcher.has_record() {
            (self.gate, self.has_record) = (matcher.gate(), self.has_record || matcher.has_record());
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
