//! A whole lexer as an automaton that reads each character once, so that inputs can be searched like paths in a graph.
//!
//! A lexer looks ahead and falls back. This automaton guesses instead: whether a token ends here, and whether a
//! context follows. Each guess leaves a [`Duty`], a run of the DFA that must match or must fail on the rest of the
//! input. A path whose duties are all met is the lexer's real run, and every input has exactly one.

mod guess;
mod units;

use std::cell::Cell;

use lexgen_compiler::Grammar;
use lexgen_compiler::automata::DfaState;
use lexgen_format::ModeId;

pub use self::guess::Use;
use self::guess::{Branch, Duty, Position};
pub use self::units::{Unit, Units};
use super::modes::{Effect, Modes};
use super::run::{BYTE_ORDER_MARK, skips_mark};
use super::walk::Walker;

pub struct Machine<'a> {
    pub grammar: &'a Grammar,
    pub walker: &'a Walker<'a>,
    pub units: &'a Units,
    /// Whether paths were left out, because a Unicode assertion stood next to a byte beyond ASCII.
    pub has_gaps: Cell<bool>,
}

/// A state of the machine, between two characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Config {
    pub modes: Modes,
    scan: Scan,
    /// The last character, as assertions see it.
    before: Option<Unit>,
    /// These are sorted.
    pub duties: Vec<Duty>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Scan {
    Start,
    AfterMark,
    /// Inside a match, which ends here or later.
    Match(DfaState),
    /// After a character that no rule matches.
    Unmatched,
    /// The tokens are of no more interest, and only the duties are left.
    Idle,
}

/// One way to read a character, or the end of input.
pub struct Move<'a> {
    /// What became of the pieces that end before the character.
    pub effects: Vec<Effect<'a>>,
    pub uses: Vec<Use>,
    pub to: Config,
}

impl Config {
    pub fn start(modes: Modes) -> Self {
        Self { modes, scan: Scan::Start, before: None, duties: Vec::new() }
    }
}

impl<'a> Machine<'a> {
    pub fn new(grammar: &'a Grammar, walker: &'a Walker<'a>, units: &'a Units) -> Self {
        Self { grammar, walker, units, has_gaps: Cell::new(false) }
    }

    /// All moves on a character, or on the end of input for `None`. Those that go on with a match come first.
    pub fn moves(&self, from: &Config, next: Option<Unit>) -> Vec<Move<'a>> {
        let is_mark = |unit| skips_mark(self.grammar) && self.units.text(unit) == BYTE_ORDER_MARK;
        if from.scan == Scan::Start && next.is_some_and(is_mark) {
            let to = Config { scan: Scan::AfterMark, ..from.clone() };
            return vec![Move { effects: vec![Effect::Skip], uses: Vec::new(), to }];
        }
        let position = Position {
            walker: self.walker,
            units: self.units,
            before: from.before,
            next,
            is_bytes: self.grammar.is_bytes,
            has_gaps: &self.has_gaps,
        };
        let mut step = Step { grammar: self.grammar, position, from, moves: Vec::new() };
        for branch in position.carry_on(&from.duties) {
            match from.scan {
                // Nothing is skipped at the start, but the first piece starts here as it would after a skip.
                Scan::Start | Scan::AfterMark => step.after(Effect::Skip, from.modes.clone(), branch),
                Scan::Unmatched => step.after(Effect::unmatched(self.grammar), from.modes.clone(), branch),
                Scan::Match(state) => step.in_match(state, branch),
                Scan::Idle => step.add(Vec::new(), from.modes.clone(), Scan::Idle, branch),
            }
        }
        step.moves
    }

    /// Keeps only what the rest of the input must be like for the path so far to be real.
    pub fn idle(&self, config: &Config) -> Config {
        let mut duties = config.duties.clone();
        if let Scan::Match(state) = config.scan
            && self.walker.dfa.accept(state).is_none()
        {
            duties.push(Duty { state, must_match: true });
            duties.sort_unstable();
            duties.dedup();
        }
        let before = config.before.filter(|_| !duties.is_empty());
        Config { scan: Scan::Idle, before, duties, ..Config::start(Modes::starting_in(ModeId::MAIN)) }
    }
}

/// Collects the moves from one state on one character.
struct Step<'s, 'a> {
    grammar: &'a Grammar,
    position: Position<'s>,
    from: &'s Config,
    moves: Vec<Move<'a>>,
}

impl<'a> Step<'_, 'a> {
    /// The match goes on, or it ends here and the DFA must find no longer one.
    fn in_match(&mut self, state: DfaState, branch: Branch) {
        for (state, mut branch) in self.position.past_forks(Some(state), branch) {
            let onward = self.position.read(state, &mut branch);
            if let Some(onward) = onward {
                self.add(Vec::new(), self.from.modes.clone(), Scan::Match(onward), branch.clone());
            }
            if let Some(tag) = state.and_then(|state| self.position.walker.dfa.accept(state))
                && let Some(mut branch) = self.position.leave(onward, false, branch)
            {
                let mut modes = self.from.modes.clone();
                branch.uses.push(Use::Win(tag));
                self.after(modes.accept(self.grammar, tag), modes, branch);
            }
        }
    }

    /// After a piece, the input ends, or a match starts, or the DFA must find none.
    fn after(&mut self, effect: Effect<'a>, mut modes: Modes, mut branch: Branch) {
        if self.position.next.is_none() {
            let endings = modes.finish(self.grammar, effect == Effect::More);
            branch.uses.extend(endings.iter().filter_map(|it| it.rule.map(Use::Win)));
            let effects = [effect].into_iter().chain(endings.iter().map(|it| it.effect)).collect();
            return self.add(effects, modes, Scan::Idle, branch);
        }
        let start = self.position.walker.dfa.starts[usize::from(modes.current.0)];
        for (state, mut branch) in self.position.past_forks(start, branch) {
            let onward = self.position.read(state, &mut branch);
            if let Some(onward) = onward {
                self.add(vec![effect], modes.clone(), Scan::Match(onward), branch.clone());
            }
            if let Some(branch) = self.position.leave(onward, false, branch) {
                self.add(vec![effect], modes.clone(), Scan::Unmatched, branch);
            }
        }
    }

    fn add(&mut self, effects: Vec<Effect<'a>>, modes: Modes, scan: Scan, branch: Branch) {
        let before = self.position.next.map(|unit| self.position.units.as_before(unit));
        self.moves.push(Move {
            effects,
            uses: branch.uses,
            to: Config { modes, scan, before, duties: branch.duties },
        });
    }
}
