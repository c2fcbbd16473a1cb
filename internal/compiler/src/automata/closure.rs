//! The epsilon closure, and the key that identifies the DFA state for it.
//!
//! Whether an assertion or a context holds is known only at run time. A closure that meets one stops and makes
//! a *fork*, which is a DFA state that tests the condition and reads nothing. Its two branches are the same
//! closure computed again with the answer given. A context is tested by a *probe*, which is a second run of the
//! automaton from the current position.

use lexgen_format::Look;

use super::Tag;
use super::label::Label;
use super::nfa::{Accept, Context, Nfa, NfaState, Trailer};

/// Which members of a closure tell DFA states apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keying {
    /// All members, as in the textbook.
    WholeClosure,
    /// Only the members that read a byte or accept. This merges some states at no cost.
    ImportantStates,
}

/// A DFA state as a list of numbers: two for the label, the count of answers, the answers, and then NFA states.
///
/// In a fork the NFA states are the seeds, from which the closure started. In any other state they are the
/// closure.
#[derive(Clone, Copy)]
pub struct Key<'k>(pub &'k [u32]);

const HEADER: usize = 3;

impl<'k> Key<'k> {
    pub fn label(self) -> Label {
        match self.0[0] {
            0 => Label::Pass,
            1 => Label::Accept(Tag(self.0[1])),
            2 => Label::Found,
            3 => Label::Look(Look::ALL[self.0[1] as usize]),
            _ => Label::Probe,
        }
    }

    pub fn members(self) -> impl Iterator<Item = NfaState> + Clone + use<'k> {
        self.0[HEADER + self.answers().len()..].iter().map(|&state| NfaState(state))
    }

    /// Whether this is the empty set.
    pub fn is_dead(self) -> bool {
        self.0.len() == HEADER && self.0[0] == 0
    }

    fn answers(self) -> &'k [u32] {
        &self.0[HEADER..HEADER + self.0[2] as usize]
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Question {
    Look(Look),
    /// Does a run from these states reach [`Accept::Found`]?
    Probe(Vec<NfaState>),
}

/// The working memory for closures over one NFA.
#[derive(Clone, Debug)]
pub struct Closure {
    keying: Keying,
    is_seen: Vec<bool>,
    /// The states that have been seen, in order of preference.
    visited: Vec<NfaState>,
    stack: Vec<NfaState>,
    /// The lazy patterns that have matched in this closure. Their less preferred threads are dropped.
    cut: Vec<NfaState>,
    /// The answers to the questions met so far. Which question comes next depends only on these, so a key need
    /// not list the questions.
    answers: Vec<u32>,
    asked: Vec<Question>,
    key: Vec<u32>,
    /// How many states all closures have visited.
    pub work: u64,
}

impl Closure {
    pub fn new(nfa: &Nfa, keying: Keying) -> Self {
        Self {
            keying,
            is_seen: vec![false; nfa.nodes.len()],
            visited: Vec::new(),
            stack: Vec::new(),
            cut: Vec::new(),
            answers: Vec::new(),
            asked: Vec::new(),
            key: Vec::new(),
            work: 0,
        }
    }

    /// The DFA state for the closure of `seeds`.
    pub fn enter(&mut self, nfa: &Nfa, seeds: &[NfaState]) -> Key<'_> {
        self.answers.clear();
        self.make_key(nfa, seeds)
    }

    /// The DFA state after a fork.
    pub fn branch(&mut self, nfa: &Nfa, fork: Key<'_>, holds: bool) -> Key<'_> {
        fork.answers().clone_into(&mut self.answers);
        self.answers.push(u32::from(holds));
        self.make_key(nfa, &fork.members().collect::<Vec<_>>())
    }

    /// The DFA state in which the probe of a fork starts.
    pub fn probe(&mut self, nfa: &Nfa, fork: Key<'_>) -> Key<'_> {
        fork.answers().clone_into(&mut self.answers);
        match self.decide(nfa, &fork.members().collect::<Vec<_>>()) {
            Err(Question::Probe(seeds)) => self.enter(nfa, &seeds),
            _ => unreachable!("only a fork that asked for a probe has one"),
        }
    }

    fn make_key(&mut self, nfa: &Nfa, seeds: &[NfaState]) -> Key<'_> {
        let decision = self.decide(nfa, seeds);
        let answers = self.answers.len() as u32;
        self.key.clear();
        self.key.extend_from_slice(&match &decision {
            Ok(Label::Accept(tag)) => [1, tag.0, 0],
            Ok(Label::Found) => [2, 0, 0],
            Ok(_) => [0, 0, 0],
            Err(Question::Look(look)) => [3, *look as u32, answers],
            Err(Question::Probe(_)) => [4, 0, answers],
        });
        match decision {
            // A probe stops at its first match.
            Ok(Label::Found) => {}
            Ok(_) => self.append_members(nfa),
            Err(_) => {
                self.key.extend_from_slice(&self.answers);
                self.key.extend(seeds.iter().map(|seed| seed.0));
            }
        }
        Key(&self.key)
    }

    fn append_members(&mut self, nfa: &Nfa) {
        let mut is_ordered = false;
        for state in &self.visited {
            let node = &nfa.nodes[state.index()];
            if self.keying == Keying::WholeClosure || !node.edges.is_empty() || node.accept.is_some() {
                self.key.push(state.0);
                is_ordered |= node.lazy.is_some();
            }
        }
        if is_ordered {
            // The sort is stable, so the threads of a lazy pattern keep their order of preference.
            self.key[HEADER..].sort_by_key(|&state| nfa.nodes[state as usize].lazy.map_or(state, |it| it.0));
        } else {
            self.key[HEADER..].sort_unstable();
        }
    }

    fn decide(&mut self, nfa: &Nfa, seeds: &[NfaState]) -> Result<Label, Question> {
        while let Some(state) = self.visited.pop() {
            self.is_seen[state.index()] = false;
        }
        self.cut.clear();
        self.asked.clear();
        self.epsilon_closure(nfa, seeds)?;
        if let Some((trailer, led)) = nfa.probed_trailer(seeds) {
            return self.against_rivals(nfa, trailer, led);
        }
        self.trailing_winner(nfa)?.map_or_else(|| self.winner(nfa), |tag| Ok(Label::Accept(tag)))
    }

    /// The rule with `trailed_by` whose token ends here, if no other match will beat it. The scan is then over.
    fn trailing_winner(&mut self, nfa: &Nfa) -> Result<Option<Tag>, Question> {
        for trailer in self.matched_trailers(nfa) {
            if self.ask(Question::Probe(trailer.probe_seeds(nfa, &self.visited)))? {
                self.retain(|state| nfa.nodes[state.index()].accept.is_some());
                return Ok(Some(trailer.tag));
            }
        }
        Ok(None)
    }

    /// One position of the probe for `trailed_by`.
    fn against_rivals(&mut self, nfa: &Nfa, trailer: &Trailer, led: bool) -> Result<Label, Question> {
        let contexts = self.matched_trailers(nfa).into_iter().map(|it| it.context_as_rival);
        self.epsilon_closure(nfa, &Vec::from_iter(contexts))?;
        let standing = trailer.standing(nfa, &self.visited, led);
        if standing.leads && (!standing.rivals_can_go_on || self.ask(Question::Look(Look::End))?) {
            return Ok(Label::Found);
        }
        let is_open = standing.leads || standing.can_go_on;
        let is_marker = |state| state == trailer.behind || state == trailer.ahead;
        self.retain(|state| is_open && !is_marker(state) && !nfa.nodes[state.index()].edges.is_empty());
        self.visited.extend(is_open.then_some(if standing.leads { trailer.ahead } else { trailer.behind }));
        Ok(Label::Pass)
    }

    fn matched_trailers<'n>(&self, nfa: &'n Nfa) -> Vec<&'n Trailer> {
        if nfa.trailers.is_empty() {
            return Vec::new();
        }
        self.visited.iter().filter_map(|&state| nfa.trailer_after(state)).collect()
    }

    fn retain(&mut self, keep: impl Fn(NfaState) -> bool) {
        self.visited.retain(|&state| {
            self.is_seen[state.index()] = keep(state);
            keep(state)
        });
    }

    /// Depth first, which visits the threads of a lazy pattern in order of preference.
    fn epsilon_closure(&mut self, nfa: &Nfa, seeds: &[NfaState]) -> Result<(), Question> {
        self.stack.clear();
        self.stack.extend(seeds.iter().rev());
        while let Some(state) = self.stack.pop() {
            let node = &nfa.nodes[state.index()];
            self.work += 1;
            if node.lazy.is_some_and(|pattern| self.cut.contains(&pattern)) || self.is_seen[state.index()] {
                continue;
            }
            self.is_seen[state.index()] = true;
            self.visited.push(state);
            if node.accept.is_some() {
                self.cut.extend(node.lazy);
            }
            if !node.epsilons.is_empty()
                && node.guard.map_or(Ok(true), |look| self.ask(Question::Look(look)))?
                && !node.unless.map_or(Ok(false), |probe| self.ask(Question::Probe(vec![probe])))?
            {
                self.stack.extend(node.epsilons.iter().rev());
            }
        }
        Ok(())
    }

    /// The best rule that accepts. A context is tested only if its rule would win when it holds.
    fn winner(&mut self, nfa: &Nfa) -> Result<Label, Question> {
        let (mut best, mut conditional) = (None::<Tag>, Vec::new());
        for &state in &self.visited {
            match nfa.nodes[state.index()].accept {
                None => {}
                Some(Accept::Found) => return Ok(Label::Found),
                Some(Accept::Rule { tag, context: None }) => best = Some(best.map_or(tag, |it| it.min(tag))),
                Some(_) if nfa.trailer(state).is_some() => {}
                Some(Accept::Rule { tag, context: Some(context) }) => conditional.push((tag, state, context)),
            }
        }
        conditional.sort_by_key(|&(tag, state, _)| (tag, state));
        for (tag, state, context) in conditional {
            if best.is_none_or(|best| tag < best) && self.context_holds(nfa, state, context)? {
                return Ok(Label::Accept(tag));
            }
        }
        Ok(best.map_or(Label::Pass, Label::Accept))
    }

    fn context_holds(&mut self, nfa: &Nfa, accept: NfaState, context: Context) -> Result<bool, Question> {
        if self.ask(Question::Probe(vec![context.probe]))? != context.must_match {
            return Ok(false);
        }
        let Some(distance) = context.twin_distance else { return Ok(true) };
        let pattern = nfa.nodes[accept.index()].lazy;
        let is_rival = |state: &&NfaState| {
            let node = &nfa.nodes[state.index()];
            node.lazy == pattern && !node.edges.is_empty()
        };
        let rivals: Vec<_> =
            self.visited.iter().filter(is_rival).map(|it| NfaState(it.0 + distance)).collect();
        Ok(rivals.is_empty() || !self.ask(Question::Probe(rivals))?)
    }

    fn ask(&mut self, question: Question) -> Result<bool, Question> {
        let number = self.asked.iter().position(|asked| *asked == question).unwrap_or(self.asked.len());
        let Some(&answer) = self.answers.get(number) else { return Err(question) };
        if number == self.asked.len() {
            self.asked.push(question);
        }
        Ok(answer == 1)
    }
}
