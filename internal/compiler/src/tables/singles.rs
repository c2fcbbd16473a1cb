//! The bytes that are a whole match by themselves, as most punctuation is.

use lexgen_runtime::internal::Singles;

use super::code_of;
use crate::automata::Dfa;

/// Later modes go without, which keeps the section small.
const MAX_MODES: usize = 16;

/// The section `singles`.
pub(super) fn section(dfa: &Dfa) -> Vec<u8> {
    let single = |start, byte: u8| {
        // A DFA that reads characters has other symbols beyond ASCII.
        let is_read = !dfa.label(start).is_fork() && (byte.is_ascii() || dfa.alphabet.is_none());
        let state = dfa.next(start, byte).filter(|_| is_read)?;
        let code = u8::try_from(code_of(dfa.label(state)).0).ok()?;
        dfa.nodes[state.index()].edges.is_empty().then_some(code)
    };
    let of_mode = |&start: &Option<_>| (0..=u8::MAX).map(move |byte| single(start?, byte));
    dfa.starts.iter().take(MAX_MODES).flat_map(of_mode).map(|code| code.unwrap_or(Singles::NONE)).collect()
}
