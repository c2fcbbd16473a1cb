//! Finds a rest of the input that meets the duties of a state of the machine. If there is none, the state rests on a
//! wrong guess.

use std::collections::{HashMap, HashSet};

use crate::machine::{Config, Machine, Unit};

pub(super) struct Completions<'m, 'a> {
    machine: &'m Machine<'a>,
    known: HashMap<Config, Rest>,
    /// How many more states the searches may visit.
    budget: usize,
}

/// How the input goes on from an idle state.
enum Rest {
    Impossible,
    Empty,
    Starts(Unit, Config),
}

impl<'m, 'a> Completions<'m, 'a> {
    pub fn new(machine: &'m Machine<'a>) -> Self {
        Self { machine, known: HashMap::new(), budget: machine.grammar.limits.max_states.saturating_mul(2) }
    }

    /// Whether a search has given up, so that a state may wrongly count as impossible.
    pub fn is_exhausted(&self) -> bool {
        self.budget == 0
    }

    pub fn is_possible(&mut self, config: &Config) -> bool {
        let idle = self.machine.idle(config);
        if !self.known.contains_key(&idle) {
            self.search(idle.clone());
        }
        !matches!(self.known[&idle], Rest::Impossible)
    }

    /// A short rest for a state that [`Self::is_possible`] has accepted.
    pub fn rest(&self, config: &Config) -> Vec<Unit> {
        let (mut units, mut rest) = (Vec::new(), self.known.get(&self.machine.idle(config)));
        while let Some(Rest::Starts(unit, onward)) = rest {
            units.push(*unit);
            rest = self.known.get(onward);
        }
        units
    }

    /// Searches breadth first for a state where the input may end, or whose rest is known.
    fn search(&mut self, start: Config) {
        let mut seen = HashSet::from([start.clone()]);
        // Each state comes with the index of the one before it, and the character between them.
        let (mut visits, mut index) = (vec![(start, None::<(usize, Unit)>)], 0);
        while let Some((config, _)) = visits.get(index).filter(|_| self.budget > 0).cloned() {
            if !self.known.contains_key(&config) && !self.machine.moves(&config, None).is_empty() {
                self.known.insert(config.clone(), Rest::Empty);
            }
            if self.known.contains_key(&config) {
                while let Some((earlier, unit)) = visits[index].1 {
                    self.known.insert(visits[earlier].0.clone(), Rest::Starts(unit, visits[index].0.clone()));
                    index = earlier;
                }
                return;
            }
            self.budget -= 1;
            for unit in self.machine.units.all() {
                for onward in
                    self.machine.moves(&config, Some(unit)).iter().map(|it| self.machine.idle(&it.to))
                {
                    if !matches!(self.known.get(&onward), Some(Rest::Impossible))
                        && seen.insert(onward.clone())
                    {
                        visits.push((onward, Some((index, unit))));
                    }
                }
            }
            index += 1;
        }
        visits.into_iter().for_each(|(config, _)| _ = self.known.entry(config).or_insert(Rest::Impossible));
    }
}
