//! Runs a DFA with forks over a text, one step at a time.

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem;

use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::{Dfa, DfaState, Tag};
use lexgen_compiler::tables::word_ranges;
use lexgen_format::Look;

/// A run is remembered once in so many bytes.
const STRIDE: usize = 64;

pub(super) struct Walker<'d> {
    pub dfa: &'d Dfa,
    /// The Unicode word characters, if an assertion needs them.
    words: Vec<u8>,
}

/// A walker on one text.
pub(super) struct Walk<'w> {
    walker: &'w Walker<'w>,
    text: &'w [u8],
    /// Whether a run matches later on from a state at an offset. Without this, runs that look far ahead would
    /// take quadratic time.
    outcomes: RefCell<HashMap<(DfaState, usize), bool>>,
}

/// An arrival in a state. `None` is the dead state.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub cause: Cause,
    pub state: Option<DfaState>,
    /// How much of the text has been read.
    pub at: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Cause {
    Start,
    /// A byte, or the first one of a character.
    Read(u8),
    /// A fork's [`YES`] or [`NO`].
    Answer(u8),
}

/// A rule, and the offset at which its match ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Accepted {
    pub tag: Tag,
    pub end: usize,
}

impl Step {
    pub fn accepted(&self, dfa: &Dfa) -> Option<Accepted> {
        Some(Accepted { tag: dfa.accept(self.state?)?, end: self.at })
    }
}

impl<'d> Walker<'d> {
    pub fn new(dfa: &'d Dfa) -> Self {
        let is_unicode = |state| matches!(dfa.label(state), Label::Look(look) if look.is_unicode());
        Self { dfa, words: if dfa.states().any(is_unicode) { word_ranges() } else { Vec::new() } }
    }

    pub fn has_unicode_assertions(&self) -> bool {
        !self.words.is_empty()
    }

    pub fn holds(&self, look: Look, before: &[u8], after: &[u8]) -> bool {
        look.holds(before, after, &self.words)
    }

    /// Reads a whole character, which takes a step for each byte if the DFA has no alphabet.
    pub fn read(&self, mut state: DfaState, mut unit: &[u8]) -> Option<DfaState> {
        while let Some((onward, len)) = self.dfa.read(state, unit) {
            (state, unit) = (onward?, &unit[len..]);
        }
        Some(state)
    }

    pub fn on<'w>(&'w self, text: &'w [u8]) -> Walk<'w> {
        Walk { walker: self, text, outcomes: RefCell::default() }
    }
}

impl Walk<'_> {
    /// The steps from `start` at the offset `at`, until the dead state or the end of the text.
    pub fn steps(&self, start: Option<DfaState>, at: usize) -> impl Iterator<Item = Step> {
        let dfa = self.walker.dfa;
        std::iter::successors(
            Some(Step { cause: Cause::Start, state: start, at }),
            move |&Step { state, at, .. }| {
                let state = state?;
                let Some(holds) = self.decide(state, at) else {
                    let (state, len) = dfa.read(state, &self.text[at..])?;
                    return Some(Step { cause: Cause::Read(self.text[at]), state, at: at + len });
                };
                let symbol = if holds { YES } else { NO };
                Some(Step { cause: Cause::Answer(symbol), state: dfa.next(state, symbol), at })
            },
        )
    }

    /// The longest match from `at`.
    pub fn longest(&self, start: Option<DfaState>, at: usize) -> Option<Accepted> {
        self.last_match(start, at).and_then(|(label, end)| Some(Accepted { tag: label.tag()?, end }))
    }

    /// The last label on the way that accepts or ends a probe, and its offset.
    fn last_match(&self, start: Option<DfaState>, at: usize) -> Option<(Label, usize)> {
        let (mut found, mut since, mut stride) = (None, Vec::new(), at / STRIDE);
        for Step { state, at, .. } in self.steps(start, at) {
            let Some(state) = state else { break };
            let mut label = self.walker.dfa.label(state);
            if mem::replace(&mut stride, at / STRIDE) != stride {
                match self.outcomes.borrow().get(&(state, at)) {
                    Some(true) => label = Label::Found,
                    Some(false) => break,
                    None => since.push((state, at)),
                }
            }
            match label {
                Label::Accept(_) => since.clear(),
                Label::Found => {}
                _ => continue,
            }
            found = Some((label, at));
            if label == Label::Found {
                break;
            }
        }
        let is_found = matches!(found, Some((Label::Found, _)));
        self.outcomes.borrow_mut().extend(since.into_iter().map(|place| (place, is_found)));
        found
    }

    /// The answer to a fork's question. `None` for any other state.
    fn decide(&self, state: DfaState, at: usize) -> Option<bool> {
        match self.walker.dfa.label(state) {
            Label::Look(look) => Some(self.walker.holds(look, &self.text[..at], &self.text[at..])),
            // Probes do not nest, so this recurses once.
            Label::Probe => Some(self.last_match(self.walker.dfa.next(state, PROBE), at).is_some()),
            _ => None,
        }
    }
}
