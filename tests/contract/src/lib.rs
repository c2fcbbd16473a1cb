//! Checks every entry of a fused table against the DFA. It shares no code with what builds the table.
//!
//! It walks the two together. Wherever an entry claims anything, all that the DFA could do there must
//! agree. After a stuck entry the DFA's state is unknown, but the next token must start right again.

use std::collections::{BTreeSet, HashMap, HashSet};

use lexgen_runtime::internal::{Code, Column, Entry, Fused, Mark, ModeId, Packed, Row, StateId};
use lexgen_runtime::internal::{Tables, TablesV2, Test};

/// A byte or a character. The empty one is an end of the input.
type Unit = Vec<u8>;

/// The state and the mode of a token under way.
type Token = (StateId, ModeId);

/// What may be under way after an entry, each with its text so far.
type Onward = Vec<(Option<Token>, Unit)>;

/// A row, and what is true when a scan is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    row: Row,
    /// `None` while the token under way began with a guess.
    token: Option<Token>,
    /// The number of the unit before.
    behind: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    To(StateId),
    Ends(Code),
}

struct Checker<'t> {
    tables: &'t TablesV2,
    fused: Fused<'t>,
    dfa: Packed<'t>,
    is_text: bool,
    units: Vec<Unit>,
    /// For each unit, the first that looks the same to assertions.
    behinds: Vec<usize>,
    seen: HashSet<Place>,
    /// Each with the text of its token so far, if there are keywords to look up.
    worklist: Vec<(Place, Unit)>,
    modes: HashMap<Row, Option<ModeId>>,
    entries: usize,
}

/// Panics with the first wrong entry, and otherwise counts those checked. The characters of `spec` are among those tried.
#[track_caller]
pub fn check(tables: &TablesV2, is_text: bool, spec: &str) -> usize {
    verify(tables, is_text, spec).unwrap_or_else(|fault| panic!("{fault} in the table of\n{spec}"))
}

/// As [`check`], with the wrong entry as an error.
pub fn verify(tables: &TablesV2, is_text: bool, spec: &str) -> Result<usize, String> {
    let (fused, dfa, units) = (tables.fused(), Tables::V2(tables).packed(), units(tables, is_text, spec));
    let has_forks = (0..dfa.state_count() as u32).any(|state| dfa.state(StateId(state)).code == Code::FORK);
    let side = |unit: &Unit| has_forks.then(|| side(tables, unit));
    let behinds =
        Vec::from_iter(units.iter().map(|unit| units.iter().position(|it| side(it) == side(unit)).unwrap()));
    let (seen, worklist, modes) = Default::default();
    let mut checker =
        Checker { tables, fused, dfa, is_text, units, behinds, seen, worklist, modes, entries: 0 };
    for mode in (0..tables.parts().1.modes.len() / 8).map(|mode| ModeId(mode as u16)) {
        checker.visit_anywhere(fused.start(mode), Some((dfa.start_of(mode), mode)));
        checker.check_singles(mode)?;
    }
    while let Some((place, text)) = checker.worklist.pop() {
        checker.check_row(place, &text).map_err(|fault| format!("{fault} at {place:?}"))?;
    }
    Ok(checker.entries)
}

/// The empty unit, and one for each way in which the two tables can treat a byte or character.
fn units(tables: &TablesV2, is_text: bool, spec: &str) -> Vec<Unit> {
    let (fused, dfa) = (tables.fused(), Tables::V2(tables).packed());
    let wide = (0x80..0x800).step_by(7).chain((0x800..0x2_0000).step_by(509)).filter_map(char::from_u32);
    let characters =
        ('\0'..='\x7F').chain(spec.chars()).chain("é×€ſ\u{212A}中🦀\u{10FFFF}".chars()).chain(wide);
    let all: Vec<Unit> = match is_text {
        true => characters.map(|unit| unit.to_string().into_bytes()).collect(),
        false => (0..=u8::MAX).map(|byte| vec![byte]).collect(),
    };
    let mut seen = HashSet::new();
    let is_new = |unit: &Unit| {
        let columns =
            (fused.columns()[usize::from(unit[0])], (unit.len() > 1).then(|| fused.wide_column(unit).0.0));
        let classes = Vec::from_iter(symbols(&dfa, unit).map(|it| tables.parts().1.classes[usize::from(it)]));
        seen.insert((columns, classes, side(tables, unit)))
    };
    [Unit::new()].into_iter().chain(all.into_iter().filter(is_new)).collect()
}

fn symbols<'a>(dfa: &'a Packed<'_>, mut unit: &'a [u8]) -> impl Iterator<Item = u8> + 'a {
    std::iter::from_fn(move || {
        let (symbol, len) = (!unit.is_empty()).then(|| dfa.symbol(unit))?;
        unit = &unit[len..];
        Some(symbol)
    })
}

/// What assertions can tell of a unit.
fn side(tables: &TablesV2, unit: &[u8]) -> [bool; 6] {
    use lexgen_runtime::internal::Look::{Start, StartCrlf, StartLf, Word, WordAscii};
    let holds = [Start, StartLf, StartCrlf, WordAscii, Word]
        .map(|it| it.holds(unit, b"", Tables::V2(tables).words()));
    std::array::from_fn(|at| holds.get(at).copied().unwrap_or(unit.is_ascii()))
}

impl Checker<'_> {
    fn visit(&mut self, place: Place, text: Unit) {
        if self.seen.insert(place) {
            self.worklist.push((place, text));
        }
    }

    /// A byte that is listed as a whole match must lead to a state that accepts and has no way on.
    fn check_singles(&self, mode: ModeId) -> Result<(), String> {
        for byte in 0..=u8::MAX {
            let Some(code) = self.tables.rules().singles.get(mode, byte) else { continue };
            let is_whole = |step| {
                let Step::To(state) = step else { return false };
                let ends = |unit: &Unit| self.steps(state, &[byte], unit).into_iter().eq([Step::Ends(code)]);
                self.units.iter().all(ends)
            };
            let holds_after = |behind: &usize| {
                self.steps(self.dfa.start_of(mode), &self.units[*behind], &[byte]).into_iter().all(is_whole)
            };
            if self.is_text && !byte.is_ascii()
                || !BTreeSet::from_iter(&self.behinds).into_iter().all(holds_after)
            {
                return Err(format!("the byte {byte:#x} is no whole match of {code:?} in {mode:?}"));
            }
        }
        Ok(())
    }

    fn visit_anywhere(&mut self, row: Row, token: Option<Token>) {
        for behind in BTreeSet::from_iter(self.behinds.clone()) {
            self.visit(Place { row, token, behind }, Unit::new());
        }
    }

    fn entry(&self, row: Row, unit: &[u8]) -> Entry {
        if unit.is_empty() { self.fused.entry(row, Column::END) } else { self.fused.read(row, unit).0 }
    }

    /// The states without a fork that `state` may become between two units.
    fn resolve(&self, state: StateId, behind: &[u8], unit: &[u8]) -> BTreeSet<StateId> {
        if self.dfa.state(state).code != Code::FORK {
            return BTreeSet::from([state]);
        }
        let answers = match self.dfa.test_of(state) {
            // A byte beyond ASCII may be part of any character, or of none.
            Test::Look(look) => {
                let meanings = |unit: &[u8]| match unit {
                    [0x80..=0xFF] if !self.is_text && look.is_unicode() => {
                        vec!["é".into(), "×".into(), vec![0xFF]]
                    }
                    _ => vec![unit.to_vec()],
                };
                let pairs = meanings(behind)
                    .into_iter()
                    .flat_map(|it| meanings(unit).into_iter().map(move |after| (it.clone(), after)));
                pairs
                    .map(|(before, after)| look.holds(&before, &after, Tables::V2(self.tables).words()))
                    .collect()
            }
            Test::Probe => {
                let is_found = |state| self.dfa.state(state).code == Code::FOUND;
                let answers = |step| match step {
                    Step::Ends(code) => vec![code == Code::FOUND],
                    Step::To(state) if is_found(state) => vec![true],
                    Step::To(_) => vec![true, false],
                };
                BTreeSet::from_iter(
                    self.steps(self.dfa.probe_of(state), behind, unit).into_iter().flat_map(answers),
                )
            }
        };
        answers
            .into_iter()
            .flat_map(|holds| self.resolve(self.dfa.branch_of(state, holds), behind, unit))
            .collect()
    }

    fn steps(&self, state: StateId, behind: &[u8], unit: &[u8]) -> BTreeSet<Step> {
        let step = |state| match symbols(&self.dfa, unit)
            .fold(state, |state, symbol| self.dfa.next(state, symbol))
        {
            next if next == StateId::DEAD || unit.is_empty() => Step::Ends(self.dfa.state(state).code),
            next => Step::To(next),
        };
        self.resolve(state, behind, unit).into_iter().map(step).collect()
    }

    /// Whether a mark says that `text` is a match with this code. Rows that modes share name no mode.
    fn means(&self, mark: Mark, code: Code, row: Row, mode: ModeId, text: &[u8]) -> bool {
        let is_shared = self.fused.entry(row, Column::END).next() == Row::VOID;
        match code {
            Code::FOUND => mark.is_match(),
            Code::SKIP if is_shared => mark.is_match() && self.fused.code(mark).0 + 1 == self.fused.codes().0,
            Code::SKIP => (Mark::SKIP..Mark::NONE).contains(&mark),
            _ => {
                let (keywords, said) = (self.tables.keywords(), self.fused.code(mark));
                let said = if keywords.may_hide_in(said, mode) {
                    keywords.look_up(text, 0, text.len(), mode)
                } else {
                    said
                };
                mark.is_match() && said == code && (is_shared || mark.0 / self.fused.stride() == mode.0)
            }
        }
    }

    /// The mode that the tape would name for a token in this row, if one can get onto it.
    fn mode_of(&mut self, row: Row) -> Option<ModeId> {
        let home = self.fused.entry(row, Column::END).next();
        if let Some(&known) = self.modes.get(&home) {
            return known;
        }
        let (mut rows, mut seen, mut mode) = (vec![home], HashSet::from([home]), None);
        while let Some(row) = rows.pop().filter(|_| mode.is_none()) {
            for (unit, entry) in self.units.iter().map(|unit| (unit, self.entry(row, unit))) {
                mode = mode.or(entry.mark().is_match().then(|| ModeId(entry.mark().0 / self.fused.stride())));
                let is_within =
                    !unit.is_empty() && self.fused.entry(entry.next(), Column::END).next() == home;
                rows.extend((is_within && seen.insert(entry.next())).then_some(entry.next()));
            }
        }
        *self.modes.entry(home).or_insert(mode)
    }

    fn check_row(&mut self, place: Place, text: &[u8]) -> Result<(), String> {
        let Place { row, token, behind } = place;
        let (home, accepts) =
            (self.fused.entry(row, Column::END).next(), self.fused.entry(row, Column::FACTS).mark());
        // A lane may start there.
        self.visit_anywhere(home, None);
        let tail = self.fused.entry(row, Column::TAIL);
        if tail.mark() < Mark::NONE || tail.next() != row {
            return Err("the later bytes of a character change the row".to_owned());
        }
        let is_stuck = self.fused.entry(row, Column::END).mark() == Mark::UNSURE;
        if let Some((state, mode)) = token.filter(|_| accepts != Mark::UNSURE && !is_stuck) {
            let code = self.dfa.state(state).code;
            if !(if code == Code::NONE {
                accepts == Mark::NONE
            } else {
                self.means(accepts, code, row, mode, text)
            }) {
                return Err(format!("the row accepts {accepts:?} for {code:?}"));
            }
        }
        for number in 0..self.units.len() {
            let (unit, before) = (self.units[number].clone(), self.units[behind].clone());
            let entry = self.entry(row, &unit);
            let shown = |fault| {
                format!(
                    "{fault}: {entry:x?} between \"{}\" and \"{}\"",
                    before.escape_ascii(),
                    unit.escape_ascii()
                )
            };
            self.check_entry(place, text, number, entry).map_err(shown)?;
            self.entries += 1;
        }
        Ok(())
    }

    fn check_entry(&mut self, place: Place, text: &[u8], number: usize, entry: Entry) -> Result<(), String> {
        let (unit, before) = (self.units[number].clone(), self.units[place.behind].clone());
        let (mark, next) =
            (entry.mark(), Place { row: entry.next(), token: None, behind: self.behinds[number] });
        let mut onward = vec![(None, Unit::new())];
        if let Some((state, mode)) = place.token {
            if mark.asks() {
                self.check_fork(place, state, mode, text)?;
            }
            if mark.names_fork() {
                onward.extend(self.after_named_fork(place, state, &unit, entry)?);
            }
            for step in self.steps(state, &before, &unit) {
                match step {
                    _ if mark.asks() || mark == Mark::UNSURE => {}
                    Step::To(state) if mark >= Mark::NONE => {
                        let has_keywords = self.tables.keywords().name != Code::NONE;
                        onward.push((
                            Some((state, mode)),
                            if has_keywords { [text, &unit].concat() } else { Unit::new() },
                        ));
                    }
                    Step::Ends(Code::NONE) if mark == Mark::FAIL => {}
                    Step::Ends(code) if self.means(mark, code, place.row, mode, text) => {}
                    step => return Err(format!("the DFA says {step:?}")),
                }
            }
        }
        if unit.is_empty() {
            return Ok(());
        }
        if !mark.is_stuck() && mark < Mark::NONE {
            let mode = if mark.is_match() {
                self.mode_of(next.row)
            } else {
                place.token.map(|it| it.1).or(self.mode_of(place.row))
            };
            if let Some(mode) = mode {
                onward.extend(self.first_steps((self.dfa.start_of(mode), mode), &before, &unit, next.row)?);
            }
        }
        if let Some(run) = self.fused.run(mark).filter(|_| mark >= Mark::SKIP) {
            let stays = |unit: &Unit| {
                self.entry(next.row, unit).mark() >= Mark::NONE
                    && self.entry(next.row, unit).next() == next.row
            };
            let bytes = (0..if self.is_text { 0x80 } else { 0x100 }).map(|byte| vec![byte as u8]);
            let is_passed = |unit: &Unit| unit.iter().any(|&byte| run.contains(byte));
            if !bytes.chain(self.units.iter().cloned()).filter(is_passed).all(|unit| stays(&unit)) {
                return Err("its run passes a byte that leaves the row".to_owned());
            }
        }
        onward.into_iter().for_each(|(token, text)| self.visit(Place { token, ..next }, text));
        Ok(())
    }

    /// The tokens under way in `row`, which is said to follow the first unit of one.
    fn first_steps(
        &self,
        (start, mode): Token,
        before: &[u8],
        unit: &[u8],
        row: Row,
    ) -> Result<Onward, String> {
        let is_unsure = self.units.iter().all(|unit| self.entry(row, unit).mark() == Mark::UNSURE);
        let onward = |step| match step {
            Step::To(state) => Ok((Some((state, mode)), unit.to_vec())),
            Step::Ends(_) => Err("a token starts where none can".to_owned()),
        };
        self.steps(start, before, unit).into_iter().filter(|_| !is_unsure).map(onward).collect()
    }

    /// For each answer that ends a match before the unit, the entry's next row must start the next token.
    fn after_named_fork(
        &mut self,
        place: Place,
        state: StateId,
        unit: &[u8],
        entry: Entry,
    ) -> Result<Onward, String> {
        let [named, own] = [self.fused.fork_named_by(entry.mark()), self.fused.fork(place.row)];
        let fork = named
            .filter(|it| Some(it.encode()) == own.map(|it| it.encode()))
            .ok_or("it names another fork")?;
        let (mode, mut onward) = (self.mode_of(entry.next()), Vec::new());
        let is_probe =
            |it| self.dfa.state(it).code == Code::FORK && matches!(self.dfa.test_of(it), Test::Probe);
        for (row, holds) in [(fork.yes, true), (fork.no, false)] {
            if let Some(mode) = mode.filter(|_| self.entry(row, unit).mark().is_match()) {
                let mut start = self.dfa.start_of(mode);
                if is_probe(state) && is_probe(start) && self.dfa.probe_of(state) == self.dfa.probe_of(start)
                {
                    start = self.dfa.branch_of(start, holds);
                }
                onward.extend(self.first_steps(
                    (start, mode),
                    &self.units[place.behind],
                    unit,
                    entry.next(),
                )?);
            }
        }
        Ok(onward)
    }

    fn check_fork(&mut self, place: Place, state: StateId, mode: ModeId, text: &[u8]) -> Result<(), String> {
        let fork = self.fused.fork(place.row).ok_or("it has no fork")?;
        if self.dfa.state(state).code != Code::FORK || fork.test.encode() != self.dfa.test_of(state).encode()
        {
            return Err("the DFA has another fork".to_owned());
        }
        let probe = matches!(fork.test, Test::Probe).then(|| (fork.probe, self.dfa.probe_of(state)));
        let branches =
            [(fork.yes, true), (fork.no, false)].map(|(row, holds)| (row, self.dfa.branch_of(state, holds)));
        for (row, state) in branches.into_iter().chain(probe) {
            self.visit(Place { row, token: Some((state, mode)), ..place }, text.to_vec());
        }
        Ok(())
    }
}
