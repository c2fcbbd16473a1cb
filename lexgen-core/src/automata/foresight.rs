//! Decides forks ahead of time, where the byte before and the byte after are enough.
//!
//! That covers the usual assertions and contexts (`\b`, `(?m)$`, `not_followed_by r"[a-z]"`), which
//! then cost nothing at run time.

use lexgen_runtime::internal::Look;

use crate::automata::dfa::{Label, NO, PROBE, YES};
use crate::automata::{Dfa, DfaState};

/// One byte of each kind that assertions tell apart.
const KINDS: [u8; 5] = [b'\n', b'\r', b'a', b' ', 0x80];

/// How many forks in a row to look through.
const MAX_FORKS: usize = 32;

pub(super) fn kind_of(byte: u8) -> usize {
    match byte {
        b'\n' => 0,
        b'\r' => 1,
        b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => 2,
        ..0x80 => 3,
        0x80.. => 4,
    }
}

/// What can come before a position: a bit for each of [`KINDS`], and one for the start of the input.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Behind(u8);

impl Behind {
    pub const ANYTHING: Self = Self(0b11_1111);

    /// What can come before each state.
    pub fn of_states(dfa: &Dfa) -> Vec<Self> {
        let mut behind = vec![Self::default(); dfa.nodes.len()];
        if !dfa.nodes.iter().any(|node| matches!(node.label, Label::Look(_))) {
            return behind;
        }
        dfa.starts.iter().flatten().for_each(|start| behind[start.index()] = Self::ANYTHING);
        for edge in dfa.nodes.iter().filter(|node| !node.label.is_fork()).flat_map(|node| &node.edges) {
            let bytes = edge.first..=edge.last.min(edge.first.max(0x80));
            behind[edge.to.index()].0 |= bytes.fold(0, |kinds, byte| kinds | 1 << kind_of(byte));
        }
        behind
    }
}

/// The state's answer to `judge` with its forks decided, if all that it could become agree.
/// `next` is the byte after the position, or `None` at the end of input.
pub(super) fn foresee<T: PartialEq>(
    dfa: &Dfa,
    state: Option<DfaState>,
    (behind, next): (Behind, Option<u8>),
    judge: impl Fn(Option<DfaState>) -> Option<T>,
) -> Option<T> {
    if state.is_none_or(|state| !dfa.label(state).is_fork()) {
        return judge(state);
    }
    let (mut open, mut agreed) = (vec![state], None);
    for _ in 0..MAX_FORKS {
        let Some(state) = open.pop() else { return agreed };
        let Some(fork) = state.filter(|&state| dfa.label(state).is_fork()) else {
            let answer = judge(state)?;
            if agreed.as_ref().is_some_and(|agreed| *agreed != answer) {
                return None;
            }
            agreed = Some(answer);
            continue;
        };
        let holds = match dfa.label(fork) {
            Label::Look(look) => look_holds(look, behind, next),
            _ => probe_holds(dfa, fork, behind, next),
        };
        let symbols = [(YES, true), (NO, false)].into_iter().filter(|&(_, way)| holds != Some(!way));
        open.extend(symbols.map(|(symbol, _)| dfa.next(fork, symbol)));
    }
    None
}

fn look_holds(look: Look, behind: Behind, next: Option<u8>) -> Option<bool> {
    let befores =
        KINDS.into_iter().map(Some).chain([None]).enumerate().filter(|(bit, _)| behind.0 >> bit & 1 == 1);
    let mut answers = befores.map(|(_, last)| {
        let needs_more = look.is_unicode() && [last, next].iter().flatten().any(|byte| !byte.is_ascii());
        (!needs_more).then(|| look.holds(last.as_slice(), next.as_slice(), &[]))
    });
    let first = answers.next()??;
    answers.all(|answer| answer == Some(first)).then_some(first)
}

/// Probes do not nest, so this recursion is two deep.
fn probe_holds(dfa: &Dfa, fork: DfaState, behind: Behind, next: Option<u8>) -> Option<bool> {
    let judge: &dyn Fn(Option<DfaState>) -> Option<bool> = &|state| match state {
        Some(state) if dfa.label(state) == Label::Found => Some(true),
        _ => match state.zip(next).and_then(|(state, byte)| dfa.next(state, byte)) {
            Some(after) => (dfa.label(after) == Label::Found).then_some(true),
            None => Some(false),
        },
    };
    foresee(dfa, dfa.next(fork, PROBE), (behind, next), judge)
}
