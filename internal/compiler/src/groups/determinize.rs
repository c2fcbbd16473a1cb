//! The subset construction for a tagged DFA.
//!
//! A state is a list of NFA states in order of preference. The NFA state at index `n` keeps the positions of
//! its tags in row `n` of the registers, so a transition may have to copy rows.

use std::collections::HashMap;

use lexgen_format::{Instruction, Look};

use super::Excess;
use super::threads::{Closure, TaggedNfa, Thread};
use crate::Limits;
use crate::automata::NfaState;
use crate::limits::Limit;

/// A tagged DFA before it is packed. Its `Enter` instructions hold the numbers of states, not their offsets.
pub(super) struct TaggedDfa {
    /// The first symbol of each range that no edge divides.
    pub cuts: Vec<u8>,
    /// For each state, what to do at the end and then in each range.
    pub states: Vec<Vec<Instruction>>,
    pub code: Vec<Instruction>,
    pub registers: usize,
}

struct Builder<'n> {
    nfa: &'n TaggedNfa,
    tags: usize,
    lists: Vec<Vec<NfaState>>,
    numbers: HashMap<Vec<NfaState>, u32>,
    code: Vec<Instruction>,
    offsets: HashMap<Vec<Instruction>, u32>,
    rows: usize,
    work: u64,
}

pub(super) fn determinize(
    nfa: &TaggedNfa,
    start: NfaState,
    tags: usize,
    limits: &Limits,
) -> Result<TaggedDfa, Excess> {
    let edges = nfa.nfa.nodes.iter().flat_map(|node| &node.edges);
    let mut cuts: Vec<_> =
        edges.flat_map(|edge| [edge.first, edge.last.wrapping_add(1)]).chain([0]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let (lists, numbers, code, offsets) = Default::default();
    let mut builder = Builder { nfa, tags, lists, numbers, code, offsets, rows: 1, work: 0 };
    builder.state_for(vec![start]);
    let mut states = Vec::new();
    while let Some(seeds) = builder.lists.get(states.len()) {
        let closure = nfa.closure(seeds, &mut Vec::new(), &mut builder.work);
        let symbols = [None].into_iter().chain(cuts.iter().copied().map(Some));
        states.push(symbols.map(|symbol| builder.transition(&closure, symbol)).collect());
        builder.check(limits)?;
    }
    Ok(TaggedDfa { cuts, states, code: builder.code, registers: builder.rows * tags })
}

impl Builder<'_> {
    fn check(&self, limits: &Limits) -> Result<(), Excess> {
        if self.lists.len() > limits.max_states {
            Err(Excess::Limit(Limit::States))
        } else if self.work > limits.work() {
            Err(Excess::Limit(Limit::Work))
        } else if self.rows * self.tags > Instruction::MAX_REGISTERS {
            Err(Excess::Format)
        } else {
            Ok(())
        }
    }

    /// What to do on a symbol, or on `None` at the end of the match.
    fn transition(&mut self, closure: &Closure, symbol: Option<u8>) -> Instruction {
        match (closure, symbol) {
            (Closure::Fork(look, branches), _) => self.fork(*look, branches, symbol),
            (Closure::Threads(threads), Some(symbol)) => self.read(threads, symbol),
            (Closure::Threads(threads), None) => {
                let winner = threads.iter().find(|it| self.nfa.nfa.nodes[it.state.index()].accept.is_some());
                self.after_updates(winner.as_slice(), Instruction::Stop)
            }
        }
    }

    fn fork(&mut self, look: Look, branches: &[Closure; 2], symbol: Option<u8>) -> Instruction {
        let [no, yes] = branches.each_ref().map(|branch| self.transition(branch, symbol));
        if no == yes { no } else { self.jump_to(vec![Instruction::SkipIf(look as u8), no, yes]) }
    }

    fn read(&mut self, threads: &[Thread], symbol: u8) -> Instruction {
        let (mut seeds, mut survivors) = (Vec::new(), Vec::new());
        for thread in threads {
            for edge in &self.nfa.nfa.nodes[thread.state.index()].edges {
                if edge.first <= symbol && symbol <= edge.last && !seeds.contains(&edge.to) {
                    seeds.push(edge.to);
                    survivors.push(thread);
                }
            }
            self.work += 1 + seeds.len() as u64 / 8;
        }
        let next = match seeds[..] {
            [] => Instruction::Stop,
            // The text is known to match, so the only thread left will win.
            [only] if !self.nfa.has_tags_ahead(only) => Instruction::Stop,
            _ => Instruction::Enter(self.state_for(seeds)),
        };
        self.after_updates(&survivors, next)
    }

    /// The code that moves the tags of each surviving thread to its new row, and then goes on with `next`.
    fn after_updates(&mut self, survivors: &[&Thread], next: Instruction) -> Instruction {
        let (tags, rows) = (self.tags, survivors.iter().enumerate());
        // These numbers can overflow only if there are too many registers, and then `check` refuses the DFA.
        let register = |row: usize, tag: usize| (row * tags + tag) as u16;
        // Survivors keep the order of their parents, so in this order no row is lost before it is copied.
        let moved_up = rows.clone().filter(|&(row, thread)| thread.parent > row);
        let moved_down = rows.clone().rev().filter(|&(row, thread)| thread.parent < row);
        let mut code = Vec::new();
        for (row, thread) in moved_up.chain(moved_down) {
            let kept = (0..tags).filter(|&tag| thread.tags.iter().all(|set| set.0 as usize != tag));
            code.extend(
                kept.map(|tag| Instruction::Copy {
                    to: register(row, tag),
                    from: register(thread.parent, tag),
                }),
            );
        }
        for (row, thread) in rows {
            code.extend(thread.tags.iter().map(|tag| Instruction::Set(register(row, tag.0 as usize))));
        }
        (self.rows, self.work) = (self.rows.max(survivors.len()), self.work + code.len() as u64);
        if code.is_empty() {
            return next;
        }
        code.push(next);
        self.jump_to(code)
    }

    fn jump_to(&mut self, code: Vec<Instruction>) -> Instruction {
        Instruction::Jump(*self.offsets.entry(code).or_insert_with_key(|code| {
            self.code.extend(code);
            (self.code.len() - code.len()) as u32
        }))
    }

    fn state_for(&mut self, seeds: Vec<NfaState>) -> u32 {
        *self.numbers.entry(seeds).or_insert_with_key(|seeds| {
            self.lists.push(seeds.clone());
            self.lists.len() as u32 - 1
        })
    }
}
