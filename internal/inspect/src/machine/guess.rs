//! Moves runs of the DFA past one character, and guesses the answers that depend on later ones.

use std::cell::Cell;

use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::{DfaState, Tag};

use super::units::{Unit, Units};
use crate::walk::Walker;

/// A run of the DFA that must match on the rest of the input, or must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty {
    pub state: DfaState,
    pub must_match: bool,
}

/// A part of the lexer that a move makes use of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    /// A cell of the transition table, which may hold the dead state.
    Read(DfaState, Unit),
    /// An edge of a fork.
    Answer(DfaState, bool),
    Win(Tag),
}

/// What one series of guesses has led to.
#[derive(Clone, Default)]
pub struct Branch {
    /// The duties after the character, sorted.
    pub duties: Vec<Duty>,
    pub uses: Vec<Use>,
}

/// A place between two characters, either of which may be an end of the input.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub walker: &'a Walker<'a>,
    pub units: &'a Units,
    pub before: Option<Unit>,
    pub next: Option<Unit>,
    pub is_bytes: bool,
    /// It is set when a branch is dropped because an assertion cannot be decided.
    pub has_gaps: &'a Cell<bool>,
}

impl Position<'_> {
    /// The ways in which all duties survive the character.
    pub fn carry_on(self, duties: &[Duty]) -> Vec<Branch> {
        duties.iter().fold(vec![Branch::default()], |branches, duty| {
            branches
                .into_iter()
                .flat_map(|branch| self.impose(Some(duty.state), duty.must_match, branch))
                .collect()
        })
    }

    /// The states that the forks from `state` on can lead to.
    pub fn past_forks(self, state: Option<DfaState>, branch: Branch) -> Vec<(Option<DfaState>, Branch)> {
        let dfa = self.walker.dfa;
        // A grammar may have thousands of contexts in a row, so this does not recurse along them.
        let (mut open, mut past) = (vec![(state, branch)], Vec::new());
        while let Some((state, branch)) = open.pop() {
            let answer = |fork, holds: bool, mut branch: Branch| {
                branch.uses.push(Use::Answer(fork, holds));
                (dfa.next(fork, if holds { YES } else { NO }), branch)
            };
            match state.map(|state| (state, dfa.label(state))) {
                Some((fork, Label::Look(look))) => {
                    let [before, after] =
                        [self.before, self.next].map(|it| it.map_or(&[][..], |it| self.units.text(it)));
                    if self.is_bytes && look.is_unicode() && !(before.is_ascii() && after.is_ascii()) {
                        self.has_gaps.set(true);
                    } else {
                        open.push(answer(fork, self.walker.holds(look, before, after), branch));
                    }
                }
                Some((fork, Label::Probe)) => {
                    for holds in [true, false] {
                        let branches = self.impose(dfa.next(fork, PROBE), holds, branch.clone());
                        open.extend(branches.map(|branch| answer(fork, holds, branch)));
                    }
                }
                _ => past.push((state, branch)),
            }
        }
        past
    }

    /// Reads the character in a state that is not a fork.
    pub fn read(self, state: Option<DfaState>, branch: &mut Branch) -> Option<DfaState> {
        let (state, unit) = state.zip(self.next)?;
        branch.uses.push(Use::Read(state, unit));
        self.walker.read(state, self.units.text(unit))
    }

    /// Leaves the duty for a run that is in `state` after the character. Returns `None` if it cannot be met.
    pub fn leave(self, state: Option<DfaState>, must_match: bool, mut branch: Branch) -> Option<Branch> {
        let Some(state) = state.filter(|&state| !self.matches(state)) else {
            return (state.is_some() == must_match).then_some(branch);
        };
        match branch.duties.binary_search_by_key(&state, |duty| duty.state) {
            Ok(index) if branch.duties[index].must_match != must_match => return None,
            Ok(_) => {}
            Err(index) => branch.duties.insert(index, Duty { state, must_match }),
        }
        Some(branch)
    }

    /// The ways in which a run that is in `state` before the character can still meet its duty.
    fn impose(
        self,
        state: Option<DfaState>,
        must_match: bool,
        branch: Branch,
    ) -> impl Iterator<Item = Branch> {
        self.past_forks(state, branch).into_iter().filter_map(move |(state, mut branch)| {
            if state.is_some_and(|state| self.matches(state)) {
                return must_match.then_some(branch);
            }
            self.leave(self.read(state, &mut branch), must_match, branch)
        })
    }

    fn matches(self, state: DfaState) -> bool {
        matches!(self.walker.dfa.label(state), Label::Accept(_) | Label::Found)
    }
}
