//! Decides forks ahead of time, where the byte before and the byte after are enough.
//!
//! That covers the usual assertions and contexts (`\b`, `(?m)$`, `not_followed_by r"[a-z]"`), which
//! then cost nothing at run time.

use lexgen_runtime::internal::Look;

use super::dfa::{Label, NO, PROBE, YES};
use super::{Dfa, DfaState, Edge};

/// One byte of each kind that assertions tell apart.
const KINDS: [u8; 5] = [b'\n', b'\r', b'a', b' ', 0x80];

/// How many forks in a row to look through.
const MAX_FORKS: usize = 32;

pub(crate) fn kind_of(byte: u8) -> usize {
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
pub(crate) struct Behind(u8);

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
            behind[edge.to.index()].0 |= kinds_in(edge);
        }
        behind
    }
}

/// The state's answer to `judge` with its forks decided, if all that it could become agree.
/// `next` is the byte after the position, or `None` at the end of input.
pub(crate) fn foresee<T: PartialEq>(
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

/// Which states a token's scan can be in. The DFA also has those behind assertions that cannot
/// hold, such as the end of input in `a$b`.
pub(crate) fn possible_states(dfa: &Dfa) -> Vec<bool> {
    if !dfa.nodes.iter().any(|node| matches!(node.label, Label::Look(_))) {
        return vec![true; dfa.nodes.len()];
    }
    // A state, the bit of what came before it, and what comes next.
    let nexts = || KINDS.into_iter().map(Some).chain([None]);
    let arrivals = |state, behind| nexts().map(move |next| (state, behind, next));
    let starts =
        dfa.starts.iter().flatten().flat_map(|&start| (0..=KINDS.len()).map(move |bit| (start, bit)));
    let mut worklist: Vec<_> = starts.flat_map(|(start, bit)| arrivals(start, bit)).collect();
    let mut seen = vec![0_u64; dfa.nodes.len()];
    while let Some((state, behind, next)) = worklist.pop() {
        let situation = 1 << (behind * 8 + next.map_or(KINDS.len(), kind_of));
        if seen[state.index()] & situation != 0 {
            continue;
        }
        seen[state.index()] |= situation;
        let node = &dfa.nodes[state.index()];
        let holds = if let Label::Look(look) = node.label {
            look_holds(look, Behind(1 << behind), next)
        } else {
            None
        };
        for edge in node.onward() {
            if node.label.is_fork() {
                worklist.extend((holds != Some(edge.first == NO)).then_some((edge.to, behind, next)));
            } else if let Some(kind) = next.map(kind_of).filter(|kind| kinds_in(edge) >> kind & 1 == 1) {
                worklist.extend(arrivals(edge.to, kind));
            }
        }
    }
    seen.into_iter().map(|situations| situations != 0).collect()
}

/// A bit for each kind of byte that an edge reads.
fn kinds_in(edge: &Edge<DfaState>) -> u8 {
    (edge.first..=edge.last.min(edge.first.max(0x80))).fold(0, |kinds, byte| kinds | 1 << kind_of(byte))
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
