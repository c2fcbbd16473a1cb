//! Works out which rules the dense tables serve badly, so that `lexgen check` can name them.

use lexgen_format::{Code, Command, ModeId, Row};

use super::{Marks, code_of, lanes, steps};
use crate::automata::dfa::Label;
use crate::automata::{Dfa, DfaState};

/// The slow parts of a grammar. Rules are given by their codes, in order.
#[derive(Debug, Default)]
pub struct Shortfalls {
    /// Those with a probe that the next character does not decide, and after which the lanes lose their place.
    pub probing: Vec<Code>,
    /// Those with states that the fast scanner's table had no room for.
    pub left_out: Vec<Code>,
    /// Those with characters that it had no column for.
    pub rare: Vec<Code>,
    /// The modes that the table of the lanes had no room for.
    pub modes_without_lanes: Vec<ModeId>,
}

impl Shortfalls {
    /// Takes the DFA of each of the two tables.
    pub(super) fn new(
        [of_steps, dfa]: [&Dfa; 2],
        marks: &Marks,
        gaps: steps::Gaps,
        mut lanes: lanes::Written,
    ) -> Self {
        lanes.undecided.sort_unstable();
        lanes.undecided.dedup();
        // At a fork the lanes go on as if a token ended there, in the same mode.
        let misleads = |&fork: &DfaState| {
            let codes = codes_from(dfa, vec![fork], Label::is_fork);
            let is_nested = dfa.nodes[fork.index()].onward().any(|edge| dfa.label(edge.to) == Label::Probe);
            is_nested
                || codes.into_iter().any(|code| code == Code::SKIP || marks.command(code) != Command::Stay)
        };
        let probing =
            lanes.undecided.into_iter().filter(|&fork| dfa.label(fork) == Label::Probe).filter(misleads);
        let modes = (0..).map(ModeId).zip(lanes.starts);
        Self {
            probing: codes_from(dfa, probing.collect(), Label::is_fork),
            left_out: codes_from(of_steps, gaps.left_out, |_| true),
            rare: codes_from(of_steps, gaps.after_rare, |_| true),
            modes_without_lanes: modes.filter(|&(_, row)| row == Row::VOID).map(|(mode, _)| mode).collect(),
        }
    }
}

/// What is accepted on the way on from some states, through those whose labels pass a test.
fn codes_from(dfa: &Dfa, mut states: Vec<DfaState>, passes: impl Fn(Label) -> bool) -> Vec<Code> {
    let (mut seen, mut codes) = (std::collections::HashSet::new(), Vec::new());
    while let Some(state) = states.pop() {
        let node = &dfa.nodes[state.index()];
        if seen.insert(state) {
            codes.extend(node.label.tag().map(|_| code_of(node.label)));
            states.extend(node.onward().filter(|_| passes(node.label)).map(|edge| edge.to));
        }
    }
    codes.sort_unstable();
    codes.dedup();
    codes
}
