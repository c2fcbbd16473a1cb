//! Runs a DFA with forks over a short text, and yields each step. It is written to be simple, and is not linear
//! in time.

use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::{Dfa, DfaState};
use lexgen_compiler::tables::word_ranges;

pub(super) struct Walker<'d> {
    dfa: &'d Dfa,
    /// The Unicode word characters, if an assertion needs them.
    words: Vec<u8>,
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

impl<'d> Walker<'d> {
    pub fn new(dfa: &'d Dfa) -> Self {
        let is_unicode = |state| matches!(dfa.label(state), Label::Look(look) if look.is_unicode());
        Self { dfa, words: if dfa.states().any(is_unicode) { word_ranges() } else { Vec::new() } }
    }

    pub fn has_unicode_assertions(&self) -> bool {
        !self.words.is_empty()
    }

    /// The steps from `start` at the offset `at`, until the dead state or the end of the text.
    pub fn steps(&self, start: Option<DfaState>, text: &[u8], at: usize) -> impl Iterator<Item = Step> {
        std::iter::successors(
            Some(Step { cause: Cause::Start, state: start, at }),
            move |&Step { state, at, .. }| {
                let state = state?;
                let Some(holds) = self.decide(state, text, at) else {
                    let (state, len) = self.dfa.read(state, &text[at..])?;
                    return Some(Step { cause: Cause::Read(text[at]), state, at: at + len });
                };
                let symbol = if holds { YES } else { NO };
                Some(Step { cause: Cause::Answer(symbol), state: self.dfa.next(state, symbol), at })
            },
        )
    }

    /// Where the longest match from `at` ends.
    pub fn longest(&self, start: Option<DfaState>, text: &[u8], at: usize) -> Option<usize> {
        let accepts = |step: &Step| step.state.is_some_and(|state| self.dfa.accept(state).is_some());
        self.steps(start, text, at).filter(accepts).last().map(|step| step.at)
    }

    /// The answer to a fork's question. `None` for any other state.
    fn decide(&self, state: DfaState, text: &[u8], at: usize) -> Option<bool> {
        match self.dfa.label(state) {
            Label::Look(look) => Some(look.holds(&text[..at], &text[at..], &self.words)),
            // Probes do not nest, so this recurses once.
            Label::Probe => {
                let mut states =
                    self.steps(self.dfa.next(state, PROBE), text, at).filter_map(|step| step.state);
                Some(states.any(|state| self.dfa.label(state) == Label::Found))
            }
            _ => None,
        }
    }
}
