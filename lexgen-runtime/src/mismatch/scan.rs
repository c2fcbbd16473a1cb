//! Repeats a scan that found no match, and asks the DFA what could have followed.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use lexgen_engine::Input;
use lexgen_engine::format::{Code, ModeId, Packed, StateId, Test, record};

/// What came of a probe is remembered at every this many bytes, which keeps the scan linear.
const STRIDE: usize = 16;

/// A scan that has gone as far as it can.
pub(super) struct FailedScan<'s> {
    input: Input<'s>,
    dfa: Packed<'s>,
    /// The offset of the character that it could not take.
    pub stop: usize,
    /// The state there, before any fork.
    state: StateId,
}

/// What a character does to a token that is under way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Progress {
    Fails,
    GoesOn,
    Completes,
}

/// Whether a probe succeeds from a state and an offset on.
type Probes = BTreeMap<(StateId, usize), bool>;

impl<'s> FailedScan<'s> {
    pub fn new(input: Input<'s>, mode: ModeId, start: usize) -> Self {
        let dfa = input.tables.packed();
        let (mut scan, mut probes) =
            (Self { input, dfa, stop: start, state: dfa.start_of(mode) }, Probes::new());
        loop {
            let unit = scan.unit_at(scan.stop);
            let next = scan.step(scan.pass_forks(scan.state, scan.stop, Some(&mut probes)), unit);
            if next == StateId::DEAD {
                return scan;
            }
            (scan.state, scan.stop) = (next, scan.stop + unit.len());
        }
    }

    /// The codes of all matches that some other continuation of the text might give.
    pub fn possible(&self) -> BTreeSet<Code> {
        let symbols = BTreeMap::from_iter(self.dfa.classes.iter().zip(0..=u8::MAX));
        let (mut seen, mut worklist) = (BTreeSet::from([self.state]), alloc::vec![self.state]);
        while let Some(state) = worklist.pop() {
            let is_new = |&next: &StateId| seen.insert(next);
            if self.code(state) == Code::FORK {
                worklist
                    .extend([true, false].map(|it| self.dfa.branch_of(state, it)).into_iter().filter(is_new));
            } else {
                worklist.extend(symbols.values().map(|&symbol| self.dfa.next(state, symbol)).filter(is_new));
            }
        }
        seen.into_iter().map(|state| self.code(state)).filter(|code| code.is_rule()).collect()
    }

    /// The characters, or the bytes, that would have made at least this much progress.
    pub fn ranges(&self, least: Progress) -> Vec<RangeInclusive<u32>> {
        let (mut ranges, mut start) = (Vec::new(), None);
        let last = if self.input.is_text { u32::from(char::MAX) } else { u32::from(u8::MAX) };
        for unit in self.boundaries(last) {
            if self.progress(unit) >= least {
                start = start.or(Some(unit));
            } else if let Some(start) = start.take() {
                // The surrogates before U+E000 are no characters.
                ranges.push(start..=if unit == 0xE000 { 0xD7FF } else { unit - 1 });
            }
        }
        ranges.extend(start.map(|start| start..=last));
        ranges
    }

    /// The units at which the answer may change, in order. Trying all characters would take too long.
    fn boundaries(&self, last: u32) -> Vec<u32> {
        let is_fork = self.code(self.state) == Code::FORK;
        if !self.input.is_text {
            return (0..=last).collect();
        } else if !is_fork && (0x80..=0xFF).all(|symbol| self.dfa.next(self.state, symbol) == StateId::DEAD) {
            return (0..=0x80).collect();
        }
        let class = |byte: u32| self.dfa.classes.get(byte as usize);
        let mut units = Vec::from_iter((0..0xD800).chain(0xE000..=0x10000));
        let astral = 0x10001..=last;
        match self.dfa.characters {
            // A Unicode word boundary tells characters apart that the DFA does not.
            _ if is_fork && !self.input.tables.words().is_empty() => units.extend(astral),
            Some(map) => {
                let starts =
                    (0..).map_while(|index| record(map.astral, index)).map(|&it| u32::from_le_bytes(it) >> 8);
                units.extend(starts.filter(|start| astral.contains(start)));
            }
            None => units.extend(
                astral.filter(|unit| unit % 64 == 0 || class(0x80 + unit % 64) != class(0x7F + unit % 64)),
            ),
        }
        // The character that was found is known to fail, whatever its neighbours do.
        let found =
            str::from_utf8(self.unit_at(self.stop)).ok().and_then(|it| it.chars().next()).map(u32::from);
        units
            .extend(found.into_iter().flat_map(|it| [it, it + 1]).filter(|it| (0x10001..=last).contains(it)));
        units.sort();
        units
    }

    /// What would have come of this character or byte in place of the one that was found.
    fn progress(&self, unit: u32) -> Progress {
        let mut buffer = [unit as u8, 0, 0, 0];
        let len = char::from_u32(unit)
            .filter(|_| self.input.is_text)
            .map_or(1, |it| it.encode_utf8(&mut buffer).len());
        let unit = &buffer[..len];
        if unit == self.unit_at(self.stop) {
            Progress::Fails
        } else {
            self.progress_from(self.state, unit, 0)
        }
    }

    /// A probe that one character does not decide may go either way. Only forged tables need the limit on `forks`.
    fn progress_from(&self, state: StateId, unit: &[u8], forks: u32) -> Progress {
        const MAX_FORKS: u32 = 256;
        let branch = |holds| self.progress_from(self.dfa.branch_of(state, holds), unit, forks + 1);
        match self.code(state) {
            Code::FORK if forks == MAX_FORKS => Progress::Fails,
            Code::FORK => match self.dfa.test_of(state) {
                Test::Look(look) => {
                    let before = &self.input.bytes[self.input.origin().min(self.stop)..self.stop];
                    branch(look.holds(before, unit, self.input.tables.words()))
                }
                Test::Probe => match self.progress_from(self.dfa.probe_of(state), unit, forks + 1) {
                    Progress::Fails => branch(false),
                    Progress::GoesOn => branch(true).max(branch(false)).min(Progress::GoesOn),
                    Progress::Completes => branch(true),
                },
            },
            Code::NONE => match self.step(state, unit) {
                StateId::DEAD => Progress::Fails,
                next if matches!(self.code(next), Code::NONE | Code::FORK) => Progress::GoesOn,
                _ => Progress::Completes,
            },
            _ => Progress::Completes,
        }
    }

    /// Leads from a fork to a state that is none, as the input decides. A probe has no `probes` of its own.
    fn pass_forks(&self, mut state: StateId, at: usize, mut probes: Option<&mut Probes>) -> StateId {
        for _ in 0..self.dfa.state_count() {
            if self.code(state) != Code::FORK {
                return state;
            }
            let holds = match (self.dfa.test_of(state), probes.as_deref_mut()) {
                (Test::Look(look), _) => self.input.holds(look, at) == Some(true),
                (Test::Probe, Some(probes)) => self.probe(self.dfa.probe_of(state), at, probes),
                (Test::Probe, None) => break,
            };
            state = self.dfa.branch_of(state, holds);
        }
        StateId::DEAD
    }

    fn probe(&self, mut state: StateId, mut at: usize, probes: &mut Probes) -> bool {
        let mut path = Vec::new();
        let succeeds = loop {
            state = self.pass_forks(state, at, None);
            if state == StateId::DEAD || self.code(state) != Code::NONE {
                break state != StateId::DEAD;
            }
            let unit = self.unit_at(at);
            (state, at) = (self.step(state, unit), at + unit.len());
            if at % STRIDE < unit.len() {
                match probes.get(&(state, at)) {
                    Some(&known) => break known,
                    None => path.push((state, at)),
                }
            }
        };
        probes.extend(path.into_iter().map(|key| (key, succeeds)));
        succeeds
    }

    /// The transition on one character or byte. The end of input, which is empty, leads nowhere.
    fn step(&self, mut state: StateId, mut unit: &[u8]) -> StateId {
        if unit.is_empty() {
            return StateId::DEAD;
        }
        while !unit.is_empty() {
            let (symbol, len) = self.dfa.symbol(unit);
            (state, unit) = (self.dfa.next(state, symbol), unit.get(len..).unwrap_or_default());
        }
        state
    }

    fn unit_at(&self, at: usize) -> &'s [u8] {
        self.input.bytes.get(at..self.input.boundary(at + 1)).unwrap_or_default()
    }

    fn code(&self, state: StateId) -> Code {
        self.dfa.state(state).code
    }
}
