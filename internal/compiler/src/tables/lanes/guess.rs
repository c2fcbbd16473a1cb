//! Where a lane probably is when no token can start. Any guess is correct; a good one makes it faster.

use super::contexts::{Context, Contexts};
use crate::automata::DfaState;
use crate::automata::static_forks::Behind;
use crate::tables::dense::{Move, Mover};

/// Three quarters of the printable ASCII characters.
const MOST: usize = 72;

/// Only this many states near a mode's start are considered.
const NEAR: usize = 256;

/// A state that most characters leave as it is: the inside of a string, or the text of another mode.
pub(super) fn likeliest_loop(
    mover: &Mover<'_>,
    contexts: &Contexts,
    context: Context,
) -> Option<(Context, DfaState)> {
    let (dfa, mode) = (mover.dfa, contexts.mode(context)?);
    // Where nearly anything starts a token, one stray character is no sign of being in the wrong place.
    if mover.printable(dfa.starts[usize::from(mode.0)], |step| !matches!(step, Move::Ends(_))) >= MOST {
        return None;
    }
    let loops = |context: Context| {
        let states = contexts
            .mode(context)
            .into_iter()
            .flat_map(|mode| contexts.extent(mode).states.iter().take(NEAR));
        let loops =
            states.filter(|&&state| dfa.nodes[state.index()].edges.iter().any(|edge| edge.to == state));
        loops
            .filter(|&&state| mover.printable(Some(state), |step| step == Move::To(state)) >= MOST)
            .map(move |&state| (context, state))
    };
    let is_text = |&(_, state): &(Context, DfaState)| dfa.accept(state).is_some();
    // Among the mode's own, one that ends with the line costs little if it is wrong.
    let line_feed = mover.units.of_ascii(b'\n').map(|unit| &mover.units.list[unit]);
    let ends_with_line = |&(_, state): &(Context, DfaState)| {
        mover.step(Some(state), Behind::ANYTHING, line_feed) != Move::To(state)
    };
    contexts
        .neighbours(context)
        .take(8)
        .flat_map(loops)
        .find(is_text)
        .or_else(|| loops(context).find(ends_with_line))
}
