//! Runs two machines side by side, breadth first, in search of a shortest input on which their items differ.
//!
//! Stacks of modes can grow without bound. So the search keeps only their upper frames, and records which pairs of
//! frames it has hidden. A `pop` may then uncover any such pair. That allows every real path and perhaps more, so
//! finding nothing is a proof, and an input that is found must still be tried. The same holds if it forgets duties.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use lexgen_format::ModeId;

use crate::machine::{Config, Machine, Move, Unit};
use crate::modes::{Effect, Modes, UNKNOWN};

pub(super) struct Product<'m, 'a> {
    machines: &'m [Machine<'a>; 2],
    precision: Precision,
    max_states: usize,
    hidden: BTreeSet<Frames>,
}

/// How much a search tells apart.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// How many frames of the lower stack stay visible. It is at least 1, so that a move can pop.
    pub frames: usize,
    /// Whether to drop the duties when both machines seem to have made the same guess. A comment, a string and a
    /// template may each turn out to be unclosed, and all the combinations multiply the states.
    pub forgets_duties: bool,
}

pub(super) enum Finding {
    Nothing,
    Suspect(Vec<Unit>),
    /// The search stopped after all inputs that are shorter than this.
    TooLarge {
        len: usize,
    },
}

/// The frames at one depth of the two stacks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Frames {
    modes: [u16; 2],
    are_lowest: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    configs: [Config; 2],
    relation: Relation,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Relation {
    /// The items so far are the same, and the current pieces start at one offset.
    InStep,
    /// The items so far are the same, but a piece that both end here would differ in its start.
    Shifted,
    /// The items differ, if the rest of the input bears out the guesses.
    Diverged,
}

struct Visit {
    pair: Rc<Pair>,
    /// The earlier visit, and the character that led here.
    from: Option<(usize, Unit)>,
}

impl<'m, 'a> Product<'m, 'a> {
    pub fn new(machines: &'m [Machine<'a>; 2], precision: Precision, max_states: usize) -> Self {
        Self { machines, precision, max_states, hidden: BTreeSet::new() }
    }

    pub fn has_hidden_frames(&self) -> bool {
        !self.hidden.is_empty()
    }

    /// Searches again until no new frames were hidden, since an earlier `pop` might have uncovered them.
    pub fn search(&mut self, start: &[Modes; 2]) -> Finding {
        loop {
            let known = self.hidden.len();
            let finding = self.search_once(start);
            if self.hidden.len() == known {
                return finding;
            }
        }
    }

    fn search_once(&mut self, start: &[Modes; 2]) -> Finding {
        let pair = Rc::new(Pair { configs: start.clone().map(Config::start), relation: Relation::InStep });
        let (mut seen, mut visits) = (HashSet::from([Rc::clone(&pair)]), vec![Visit { pair, from: None }]);
        let (hidden_ends_agree, mut size, mut index) = (self.hidden_ends_agree(), 0, 0);
        while let Some(pair) = visits.get(index).map(|it| Rc::clone(&it.pair)) {
            if self.differs_at_end(&pair, hidden_ends_agree) {
                return Finding::Suspect(word(&visits, index));
            }
            if size > self.max_states {
                return Finding::TooLarge { len: word(&visits, index).len() };
            }
            for unit in self.machines[0].units.all() {
                for next in self.successors(&pair, unit).into_iter().map(Rc::new) {
                    if seen.insert(Rc::clone(&next)) {
                        // One stack may outgrow the other without bound, which must not exhaust the memory.
                        size += 1 + next.configs.iter().map(|it| it.modes.pushed.len() / 16).sum::<usize>();
                        visits.push(Visit { pair: next, from: Some((index, unit)) });
                    }
                }
            }
            index += 1;
        }
        Finding::Nothing
    }

    fn moves(&self, pair: &Pair, next: Option<Unit>) -> [Vec<Move<'a>>; 2] {
        [0, 1].map(|side| self.machines[side].moves(&pair.configs[side], next))
    }

    fn successors(&mut self, pair: &Pair, unit: Unit) -> Vec<Pair> {
        let ([firsts, seconds], mut successors) = (self.moves(pair, Some(unit)), Vec::new());
        for moves in firsts.iter().flat_map(|first| seconds.iter().map(move |second| [first, second])) {
            match pair.relation.after(moves.map(|it| &it.effects[..])) {
                relation @ Relation::Diverged => {
                    let configs = [0, 1].map(|side| self.machines[side].idle(&moves[side].to));
                    successors.push(Pair { configs, relation });
                }
                relation => {
                    let mut configs = moves.map(|it| it.to.clone());
                    let is_same_guess =
                        relation == Relation::InStep && configs[0].duties.len() == configs[1].duties.len();
                    if is_same_guess && self.precision.forgets_duties {
                        configs.iter_mut().for_each(|config| config.duties.clear());
                    }
                    self.trim_stacks(Pair { configs, relation }, &mut successors);
                }
            }
        }
        successors
    }

    /// Hides the lowest visible frames if there are too many, or uncovers some if a stack has none left.
    fn trim_stacks(&mut self, mut pair: Pair, successors: &mut Vec<Pair>) {
        let lowest = usize::from(pair.configs[0].modes.pushed.first() == Some(&UNKNOWN));
        let visible = pair.configs[0].modes.pushed.len().min(pair.configs[1].modes.pushed.len()) - lowest;
        if visible == 0 && lowest == 1 {
            return successors.extend(self.hidden.iter().map(|frames| {
                let mut pair = pair.clone();
                for (side, config) in pair.configs.iter_mut().enumerate() {
                    config
                        .modes
                        .pushed
                        .splice(..1, frames.below().into_iter().chain([ModeId(frames.modes[side])]));
                }
                pair
            }));
        }
        if visible > self.precision.frames {
            let modes = pair.configs.each_ref().map(|it| it.modes.pushed[lowest].0);
            self.hidden.insert(Frames { modes, are_lowest: lowest == 0 });
            pair.configs.iter_mut().for_each(|it| drop(it.modes.pushed.splice(..=lowest, [UNKNOWN])));
        }
        successors.push(pair);
    }

    /// Whether the input may end here, with a difference.
    fn differs_at_end(&self, pair: &Pair, hidden_ends_agree: bool) -> bool {
        // At the end nothing is left to guess, so a real path has one move.
        let [firsts, seconds] = self.moves(pair, None);
        let (Some(first), Some(second)) = (firsts.first(), seconds.first()) else { return false };
        let reach_hidden = [first, second].map(|it| it.to.modes.current == UNKNOWN);
        pair.relation.after([&first.effects, &second.effects]) == Relation::Diverged
            || reach_hidden[0] != reach_hidden[1]
            || reach_hidden[0] && !hidden_ends_agree
    }

    /// Whether `end` rules that pop into any hidden frames give the same items from there on.
    fn hidden_ends_agree(&self) -> bool {
        self.hidden.iter().all(|frames| {
            let [first, second] = [0, 1].map(|side| {
                let mut modes =
                    Modes { current: ModeId(frames.modes[side]), pushed: Vec::from_iter(frames.below()) };
                let effects =
                    modes.finish(self.machines[side].grammar, false).into_iter().map(|it| it.effect);
                (Vec::from_iter(effects.filter(|it| it.is_item())), modes.current == UNKNOWN)
            });
            first == second
        })
    }
}

impl Frames {
    /// What stands for the frames below these.
    fn below(self) -> Option<ModeId> {
        (!self.are_lowest).then_some(UNKNOWN)
    }
}

impl Relation {
    /// The relation after the pieces that each lexer ends at one offset.
    fn after(self, effects: [&[Effect<'_>]; 2]) -> Self {
        /// Each item, and whether it is the piece that was under way. Later ones are empty.
        fn items<'e>(effects: &'e [Effect<'_>]) -> impl Iterator<Item = (Effect<'e>, bool)> {
            let pieces = effects.iter().filter(|&&it| it != Effect::More).enumerate();
            pieces.map(|(number, &effect)| (effect, number == 0)).filter(|(effect, _)| effect.is_item())
        }
        let is_shifted_item =
            self == Self::Shifted && items(effects[0]).any(|(_, was_under_way)| was_under_way);
        if self == Self::Diverged || is_shifted_item || !items(effects[0]).eq(items(effects[1])) {
            return Self::Diverged;
        }
        match effects.map(|it| it.iter().any(|&effect| effect != Effect::More)) {
            [true, true] => Self::InStep,
            [false, false] => self,
            _ => Self::Shifted,
        }
    }
}

fn word(visits: &[Visit], index: usize) -> Vec<Unit> {
    let steps = std::iter::successors(visits[index].from, |&(earlier, _)| visits[earlier].from);
    let mut word: Vec<_> = steps.map(|(_, unit)| unit).collect();
    word.reverse();
    word
}
