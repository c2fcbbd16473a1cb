//! Finds the named groups in a match by simulating the rule's NFA, as Pike's virtual machine does.
//!
//! It gives what the compiler's tagged DFA gives. It is slower, but no pattern makes it large.

use std::mem::replace;
use std::ops::Range;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use lexgen_compiler::automata::tagging::GroupTag;
use lexgen_compiler::automata::thompson::Thompson;
use lexgen_compiler::automata::{Nfa, NfaState, Tag};
use lexgen_compiler::pattern::{PatternId, Patterns};
use lexgen_engine::format::Look;

use crate::automaton::{alphabet_for, first_symbol};

/// The groups of one rule. Most rules never match, so the NFA is built on first use.
pub struct GroupFinder {
    patterns: Arc<Patterns>,
    choices: Vec<PatternId>,
    names: Vec<String>,
    tagged: OnceLock<TaggedNfa>,
}

struct TaggedNfa {
    nfa: Nfa,
    /// What a thread records in passing each state: twice the number of a group for its start, plus one for its end.
    tags: Vec<Option<GroupTag>>,
}

struct Thread {
    state: NfaState,
    /// An offset for each tag. Threads share them until one passes a tag.
    offsets: Rc<[Option<usize>]>,
}

impl GroupFinder {
    /// For the patterns of a rule that is within the limit on NFA states.
    pub fn new(choices: Vec<PatternId>, patterns: &Arc<Patterns>) -> Self {
        let names = patterns.group_names(&choices).into_iter().map(str::to_owned).collect();
        Self { patterns: Arc::clone(patterns), choices, names, tagged: OnceLock::new() }
    }

    /// The names of the groups, in alphabetical order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The place of each group in `matched`. `holds` decides an assertion at an offset of that text.
    pub fn find(&self, matched: &[u8], holds: &dyn Fn(Look, usize) -> bool) -> Vec<Option<Range<usize>>> {
        if self.names.is_empty() {
            return Vec::new();
        }
        let tagged = self.tagged.get_or_init(|| self.build(&self.patterns));
        let offsets = tagged.run(matched, vec![None; 2 * self.names.len()].into(), holds);
        let group = |number: usize| Some(offsets.as_ref()?[2 * number]?..offsets.as_ref()?[2 * number + 1]?);
        (0..self.names.len()).map(group).collect()
    }

    fn build(&self, patterns: &Patterns) -> TaggedNfa {
        let mut builder = Thompson::new(patterns, usize::MAX);
        let tags = |number: u32| [Some(GroupTag(2 * number)), Some(GroupTag(2 * number + 1))];
        builder.tagging.groups =
            (0..).zip(&self.names).map(|(number, it)| (it.clone(), tags(number))).collect();
        builder.nfa.alphabet = alphabet_for(&self.choices, patterns);
        for &choice in self.choices.iter().filter(|&&choice| !patterns[choice].is_until()) {
            let Ok(fragment) = builder.fragment(choice, true) else { unreachable!("there is no limit") };
            builder.nfa.add_start(fragment.start);
            builder.nfa.set_accept(fragment.end, Tag(0));
        }
        let tags = builder.nfa.states().map(|state| builder.tagging.tags.get(&state).copied()).collect();
        TaggedNfa { nfa: builder.nfa, tags }
    }
}

impl TaggedNfa {
    /// The offsets of the most preferred thread that matches all of `text`.
    fn run(
        &self,
        text: &[u8],
        unset: Rc<[Option<usize>]>,
        holds: &dyn Fn(Look, usize) -> bool,
    ) -> Option<Rc<[Option<usize>]>> {
        let start = |&state| Thread { state, offsets: Rc::clone(&unset) };
        // The most preferred thread is on top of the stack.
        let (mut stack, mut moved) = (Vec::from_iter(self.nfa.starts.iter().rev().map(start)), Vec::new());
        // For each state, the offset at which it was last visited, plus one.
        let (mut visited, mut at) = (vec![0; self.nfa.nodes.len()], 0);
        loop {
            let next = if at < text.len() { Some(first_symbol(&self.nfa, &text[at..])?) } else { None };
            while let Some(Thread { state, mut offsets }) = stack.pop() {
                if replace(&mut visited[state.index()], at + 1) == at + 1 {
                    continue;
                }
                if let Some(tag) = self.tags[state.index()] {
                    Rc::make_mut(&mut offsets)[tag.0 as usize] = Some(at);
                }
                let (node, thread) =
                    (&self.nfa.nodes[state.index()], |state| Thread { state, offsets: Rc::clone(&offsets) });
                match next {
                    Some((symbol, _)) => {
                        let edge = node.edges.iter().find(|edge| (edge.first..=edge.last).contains(&symbol));
                        moved.extend(edge.map(|edge| thread(edge.to)));
                    }
                    None if node.accept.is_some() => return Some(offsets),
                    None => {}
                }
                if node.guard.is_none_or(|look| holds(look, at)) {
                    stack.extend(node.epsilons.iter().rev().copied().map(thread));
                }
            }
            at += next?.1;
            stack.extend(moved.drain(..).rev());
        }
    }
}
