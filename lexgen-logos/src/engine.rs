//! The one file that knows the engine.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use lexgen_runtime::internal::{
    Automaton, Code, Input, Match, Matcher, Miss, ModeId, StateId, Tables, Test, is_continuation,
};

/// What the derive stores for an enum.
#[derive(Clone, Copy)]
pub struct Machine {
    /// They have one mode, and only kinds and plain skips.
    pub tables: Tables<'static>,
    /// Whether the input is a `str`.
    pub is_text: bool,
    /// For each class of characters beyond ASCII: one of them, and a bit for each byte that any of them
    /// starts with, modulo 64. Empty if the tables read bytes.
    pub wide_classes: &'static [(&'static str, u64)],
}

/// All of a lexer that has no type.
pub(crate) struct Position {
    /// In order, and both at boundaries of the source.
    pub start: usize,
    pub end: usize,
    is_complete: bool,
    matcher: Matcher,
    #[cfg(feature = "alloc")]
    parked: Parked,
}

/// The matchers of the enums that a lexer was morphed from, if they have a record of failed scans. Going
/// back and forth would otherwise repeat those scans, and be quadratic.
#[cfg(feature = "alloc")]
type Parked = Option<Box<Vec<(Machine, Matcher)>>>;

impl Position {
    #[inline(always)]
    pub fn new(machine: Machine, bytes: &[u8], is_complete: bool) -> Self {
        let matcher = Matcher::new(&machine.input(bytes, is_complete), 0);
        Self {
            start: 0,
            end: 0,
            is_complete,
            matcher,
            #[cfg(feature = "alloc")]
            parked: None,
        }
    }

    #[inline(always)]
    pub fn duplicate(&self, machine: Machine, bytes: &[u8]) -> Self {
        let copy =
            |machine: Machine, matcher: &Matcher| matcher.duplicate(&machine.input(bytes, true), self.end);
        Self {
            matcher: copy(machine, &self.matcher),
            #[cfg(feature = "alloc")]
            parked: (self.parked.as_ref())
                .map(|all| Box::new(all.iter().map(|(its, matcher)| (*its, copy(*its, matcher))).collect())),
            ..*self
        }
    }

    /// Goes on with other tables.
    #[inline(always)]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn morph(&mut self, from: Machine, to: Machine, bytes: &[u8]) {
        #[cfg(feature = "alloc")]
        if self.matcher.has_record() || self.parked.is_some() {
            return self.exchange(from, to, bytes);
        }
        self.matcher = Matcher::new(&to.input(bytes, true), self.end);
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn exchange(&mut self, from: Machine, to: Machine, bytes: &[u8]) {
        let old = core::mem::replace(&mut self.matcher, Matcher::new(&to.input(bytes, true), self.end));
        let parked = self.parked.get_or_insert_default();
        parked.extend(old.has_record().then_some((from, old)));
        if let Some(index) = parked.iter().position(|(machine, _)| machine.is(to)) {
            self.matcher = parked.swap_remove(index).1;
            self.matcher.note_move();
        }
    }

    pub fn steps(&self) -> u64 {
        self.matcher.steps()
    }

    #[inline(always)]
    pub fn extend_to(&mut self, end: usize) {
        self.end = end;
        self.matcher.note_move();
    }

    /// Moves the span to the next match that is no plain skip, and gives its kind. Where nothing matches,
    /// that is a number which no kind has. At the end, or for want of more input, the span is empty.
    #[inline(always)]
    pub fn advance(&mut self, machine: Machine, bytes: &[u8]) -> Option<u16> {
        let mut found =
            self.matcher.find_quickly(&machine.input(bytes, self.is_complete), self.end, ModeId::MAIN);
        if found.code >= Code::FOUND {
            // Some lexers take an error for each character of a comment.
            if found.code == Code::FAIL && found.start < bytes.len() {
                found.end = machine.boundary(bytes, found.start + 1);
            } else {
                return self.advance_slowly(&machine, bytes, found.start);
            }
        }
        (self.start, self.end) = (found.start, found.end);
        Some(found.code.0)
    }

    #[inline(never)]
    fn advance_slowly(&mut self, machine: &Machine, bytes: &[u8], mut start: usize) -> Option<u16> {
        let input = machine.input(bytes, self.is_complete);
        while start < bytes.len() {
            let found = match self.matcher.find_slowly(&input, start, ModeId::MAIN) {
                Ok(skip) if skip.code == Code::SKIP => {
                    self.matcher.find_quickly(&input, skip.end, ModeId::MAIN)
                }
                Ok(found) => found,
                Err(Miss::Starved) => break,
                Err(Miss::NoMatch) => {
                    self.matcher.note_move();
                    Match { code: Code::FAIL, start, end: machine.error_end(bytes, start) }
                }
            };
            if found.end > found.start {
                (self.start, self.end) = (found.start, found.end);
                return Some(found.code.0);
            }
            start = found.start;
        }
        self.start = start;
        self.extend_to(start);
        None
    }
}

impl Machine {
    #[inline(always)]
    fn input(self, bytes: &[u8], is_complete: bool) -> Input<'_> {
        let mut input = Input::new(self.tables, bytes, self.is_text);
        input.is_complete = is_complete;
        input
    }

    #[cfg(feature = "alloc")]
    fn is(self, other: Self) -> bool {
        matches!((self.tables, other.tables), (Tables::V2(one), Tables::V2(other)) if core::ptr::eq(one, other))
    }

    /// In logos an error covers the bytes that could have begun a match, in whole characters and at least
    /// one. Scanning them again is linear, since the error consumes them.
    fn error_end(self, bytes: &[u8], start: usize) -> usize {
        let mut dfa = self.tables.packed();
        let (mut state, mut at) = (dfa.start(ModeId::MAIN), start);
        while let Some(&byte) = bytes.get(at) {
            while dfa.code(state) == Code::FORK {
                let Test::Look(look) = dfa.test(state) else { unreachable!("logos has no contexts") };
                state = dfa.branch(state, look.holds(&bytes[..at], &bytes[at..], self.tables.words()));
            }
            let (next, len) = dfa.step(state, &bytes[at..]);
            if next == StateId::DEAD {
                // The first byte of this character may be that of one which would have led on.
                let could_lead_on = |&(sample, leads): &(&str, u64)| {
                    leads >> (byte % 64) & 1 == 1 && dfa.step(state, sample.as_bytes()).0 != StateId::DEAD
                };
                at += usize::from(!byte.is_ascii() && self.wide_classes.iter().any(could_lead_on));
                break;
            }
            (state, at) = (next, at + len);
        }
        self.boundary(bytes, at.max(start + 1))
    }

    /// The first boundary from `offset` on.
    #[inline(always)]
    fn boundary(self, bytes: &[u8], mut offset: usize) -> usize {
        while self.is_text && bytes.get(offset).is_some_and(|&byte| is_continuation(byte)) {
            offset += 1;
        }
        offset
    }
}
