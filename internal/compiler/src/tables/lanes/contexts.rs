//! Which mode follows a match, as far as the table can know.
//!
//! `push` and `switch` name their mode, but `pop` depends on the stack. So a mode's rows are copied for
//! the likeliest stacks below it. A wrong guess is caught when the tape is read.

use lexgen_format::{Code, Command, ModeId};

use crate::automata::{Dfa, DfaState};
use crate::tables::{Marks, code_of};

/// How many modes of the stack a context knows at most.
const MAX_CHAIN: usize = 4;

/// Further copies of a mode are made while the table has fewer entries than this.
const ROOM_FOR_COPIES: usize = 10 << 10;

/// The number of a copy of a mode's rows.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Context(pub u32);

impl Context {
    /// Stands for all modes that have no rows.
    pub const NONE: Self = Self(0);
}

/// What a mode can reach.
#[derive(Default)]
pub(super) struct Extent {
    pub states: Vec<DfaState>,
    commands: Vec<Command>,
}

pub(super) struct Contexts {
    /// Empty for a mode that has no rows.
    pub extents: Vec<Extent>,
    /// The mode that most likely lies below each.
    usual_parents: Vec<ModeId>,
    /// For each context, its mode and then those known to lie below it, unless they are the usual ones.
    chains: Vec<Vec<ModeId>>,
    /// The context of each mode with the usual modes below it.
    homes: Vec<Context>,
}

/// The states that a scan from `start` can pass, up to a limit.
pub(super) fn reachable(dfa: &Dfa, start: Option<DfaState>, limit: usize) -> Vec<DfaState> {
    let (mut states, mut seen, mut next) = (Vec::from_iter(start), vec![false; dfa.nodes.len()], 0);
    start.inspect(|start| seen[start.index()] = true);
    while next < states.len() && states.len() < limit {
        for edge in dfa.nodes[states[next].index()].onward() {
            if !std::mem::replace(&mut seen[edge.to.index()], true) {
                states.push(edge.to);
            }
        }
        next += 1;
    }
    states
}

impl Contexts {
    /// The first `modes` modes may have rows, which have `width` entries and number `max_rows` at most.
    pub fn new(dfa: &Dfa, marks: &Marks, modes: usize, width: usize, max_rows: usize) -> Self {
        let (mut extents, mut rows) = (Vec::new(), 0);
        for &start in dfa.starts.iter().take(modes) {
            let states = reachable(dfa, start, max_rows);
            // Each also has two rows for when it is stuck.
            rows += states.len() + 2;
            let codes =
                states.iter().map(|&state| code_of(dfa.label(state))).filter(|&code| code < Code::FOUND);
            let commands = codes.map(|code| marks.command(code)).filter(|&it| it != Command::Stay).collect();
            extents.push(Extent { states, commands });
            if rows > max_rows {
                break;
            }
        }
        while extents.len() > 1 && rows > max_rows {
            rows -= extents.pop().map_or(0, |extent| extent.states.len() + 2);
        }
        let count = extents.len();
        let mut chains = vec![Vec::new()];
        chains.extend((0..count).map(|mode| vec![ModeId(mode as u16)]));
        let home = |mode| if mode < count { Context(mode as u32 + 1) } else { Context::NONE };
        extents.resize_with(dfa.starts.len(), Extent::default);
        let (usual_parents, homes) = (usual_parents(&extents), (0..extents.len()).map(home).collect());
        let mut contexts = Self { extents, usual_parents, chains, homes };
        contexts.add_copies((ROOM_FOR_COPIES / width).saturating_sub(rows));
        contexts
    }

    /// Breadth first, so shallow stacks come first.
    fn add_copies(&mut self, mut rows: usize) {
        let mut next = 1;
        while let Some(chain) = self.chains.get(next).cloned() {
            for command in self.extent(chain[0]).commands.clone() {
                let after = self.chain_after(&chain, command);
                let cost = self.extent(after[0]).states.len() + 2;
                if self.home(after[0]) != Context::NONE && cost <= rows && !self.chains.contains(&after) {
                    self.chains.push(after);
                    rows -= cost;
                }
            }
            next += 1;
        }
    }

    pub fn extent(&self, mode: ModeId) -> &Extent {
        &self.extents[usize::from(mode.0)]
    }

    pub fn home(&self, mode: ModeId) -> Context {
        self.homes[usize::from(mode.0)]
    }

    pub fn count(&self) -> usize {
        self.chains.len()
    }

    /// `None` for [`Context::NONE`].
    pub fn mode(&self, context: Context) -> Option<ModeId> {
        self.chains[context.0 as usize].first().copied()
    }

    /// The contexts that one command leads to.
    pub fn neighbours(&self, context: Context) -> impl Iterator<Item = Context> {
        let commands = self.mode(context).into_iter().flat_map(|mode| &self.extent(mode).commands);
        commands
            .map(move |&command| self.after(context, command))
            .filter(move |&it| it != context && it != Context::NONE)
    }

    pub fn after(&self, context: Context, command: Command) -> Context {
        if command == Command::Stay || context == Context::NONE {
            return context;
        }
        let chain = self.chain_after(&self.chains[context.0 as usize], command);
        // Where there is no copy for the whole chain, the one that knows most of it will do.
        let find = |len| self.chains.iter().position(|known| *known == chain[..len]);
        (2..=chain.len()).rev().find_map(find).map_or(self.home(chain[0]), |number| Context(number as u32))
    }

    fn chain_after(&self, chain: &[ModeId], command: Command) -> Vec<ModeId> {
        let usual_parent = |mode: ModeId| self.usual_parents[usize::from(mode.0)];
        let below = if chain.len() > 1 { &chain[1..] } else { &[usual_parent(chain[0])] };
        let mut chain = match command {
            Command::Stay => chain.to_vec(),
            Command::Pop => below.to_vec(),
            Command::Push(mode) => [&[mode], chain].concat(),
            Command::Switch(mode) => [&[mode], below].concat(),
        };
        // Where nothing pops, it does not matter what lies below.
        let pops = |extent: &Extent| extent.commands.contains(&Command::Pop);
        let may_pop = |mode: &ModeId| {
            let switches = self.extent(*mode).commands.iter().any(|it| matches!(it, Command::Switch(_)));
            pops(self.extent(*mode)) || switches && self.extents.iter().any(pops)
        };
        chain.truncate((chain.iter().take_while(|mode| may_pop(mode)).count() + 1).min(MAX_CHAIN));
        while matches!(chain[..], [.., mode, parent] if parent == usual_parent(mode)) {
            chain.pop();
        }
        chain
    }
}

/// For each mode, the one below it where it is first entered on the way from `Main`.
fn usual_parents(extents: &[Extent]) -> Vec<ModeId> {
    let (mut parents, mut order, mut next) = (vec![None; extents.len()], vec![ModeId::MAIN], 0);
    while let Some((&mode, extent)) =
        order.get(next).and_then(|mode| Some((mode, extents.get(usize::from(mode.0))?)))
    {
        for &command in &extent.commands {
            let (target, parent) = match command {
                Command::Push(target) => (target, mode),
                Command::Switch(target) => (target, parents[usize::from(mode.0)].unwrap_or(ModeId::MAIN)),
                Command::Stay | Command::Pop => continue,
            };
            if parents[usize::from(target.0)].is_none() {
                parents[usize::from(target.0)] = Some(parent);
                order.push(target);
            }
        }
        next += 1;
    }
    parents.into_iter().map(|parent| parent.unwrap_or(ModeId::MAIN)).collect()
}
