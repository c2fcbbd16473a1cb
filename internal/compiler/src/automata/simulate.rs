//! Runs an NFA directly, by keeping the set of states that it can be in.

use super::closure::{Closure, Keying};
use super::{Nfa, NfaState, Tag};

impl Nfa {
    /// The states that epsilon edges lead to from `states`, these included, in order.
    ///
    /// ```
    /// use lexgen_core::automata::Nfa;
    ///
    /// let mut nfa = Nfa::new();
    /// let [a, b, c] = [(); 3].map(|()| nfa.add_state());
    /// nfa.add_epsilon(a, b);
    /// nfa.add_edge(b, b'x'..=b'x', c);
    /// assert_eq!(nfa.epsilon_closure(&[a]), [a, b]);
    /// assert_eq!(nfa.move_on(&[a, b], b'x'), [c]);
    /// ```
    pub fn epsilon_closure(&self, states: &[NfaState]) -> Vec<NfaState> {
        Closure::new(self, Keying::WholeClosure).enter(self, states).members().collect()
    }

    /// The states that one edge on `byte` leads to from `states`, in order: the textbook's *move*.
    pub fn move_on(&self, states: &[NfaState], byte: u8) -> Vec<NfaState> {
        let mut targets = Vec::new();
        self.move_into(states.iter().copied(), byte, &mut targets);
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// What the automaton accepts after reading all of `word`, found without building a DFA.
    pub fn run(&self, word: impl AsRef<[u8]>) -> Option<Tag> {
        let mut closure = Closure::new(self, Keying::ImportantStates);
        let mut seeds = self.starts.clone();
        for &byte in word.as_ref() {
            let members = closure.enter(self, &seeds).members();
            self.move_into(members, byte, &mut seeds);
        }
        closure.enter(self, &seeds).label().tag()
    }

    /// [`Self::move_on`] in the order of `states`, which is their order of preference.
    #[doc(hidden)]
    pub fn move_into(&self, states: impl Iterator<Item = NfaState>, byte: u8, targets: &mut Vec<NfaState>) {
        targets.clear();
        for state in states {
            for edge in &self.nodes[state.index()].edges {
                if edge.first <= byte && byte <= edge.last {
                    targets.push(edge.to);
                }
            }
        }
    }
}
