//! Thompson's construction, top down and without recursion.
//!
//! Each part of a pattern is given two states to connect. It alone adds edges out of the first, and
//! it adds none out of the second, so neighbours can share a state without epsilon edges between.

use std::collections::HashMap;

use lexgen_format::Look;
use regex_syntax::hir::{self, Class, ClassUnicode, Hir, HirKind, Repetition};

use super::nfa::{Accept, Context, Nfa, NfaState, Trailer};
use super::tagging::{Scope, Tagging};
use super::utf8::{Step, Template};
use super::{Edge, Tag};
use crate::pattern::{Body, Measure, PatternId, Patterns};

/// The NFA would exceed its limit on states.
pub struct TooLarge;

pub struct Thompson<'p> {
    pub nfa: Nfa,
    /// Empty for the rules of a lexer, whose groups capture nothing.
    pub tagging: Tagging,
    patterns: &'p Patterns,
    max_states: usize,
    tasks: Vec<Task<'p>>,
    /// What is known about each class. The key is its address, since a repetition builds the same class many
    /// times.
    classes: HashMap<*const ClassUnicode, KnownClass>,
    /// The states that an alphabet has saved on repeated classes. They count towards the limit, so
    /// that a grammar within it can also run on the lazy DFA, which reads bytes.
    saved_states: usize,
    probes: HashMap<PatternId, NfaState>,
    /// Whether the order of epsilon edges counts in the pattern being built.
    is_ordered: bool,
}

#[derive(Clone, Copy)]
struct Task<'p> {
    /// `None` for the whole of `pattern`.
    part: Option<&'p Hir>,
    pattern: PatternId,
    scope: Scope,
    from: NfaState,
    to: NfaState,
}

/// What is worked out once for a class beyond ASCII.
#[derive(Default)]
struct KnownClass {
    uses: usize,
    template: Option<Template>,
    symbols: Option<Vec<(u8, u8)>>,
}

/// The two ends of a pattern.
#[derive(Clone, Copy)]
pub struct Fragment {
    pub start: NfaState,
    pub end: NfaState,
}

impl<'p> Thompson<'p> {
    pub fn new(patterns: &'p Patterns, max_states: usize) -> Self {
        let (classes, probes) = (HashMap::new(), HashMap::new());
        Self {
            nfa: Nfa::new(),
            tagging: Tagging::default(),
            patterns,
            max_states,
            tasks: Vec::new(),
            classes,
            saved_states: 0,
            probes,
            is_ordered: false,
        }
    }

    /// Adds a pattern that accepts with `tag`, and returns its start. `context` is a pattern and
    /// whether it must match next or must not.
    pub fn rule(
        &mut self,
        pattern: PatternId,
        context: Option<(PatternId, bool)>,
        tag: Tag,
    ) -> Result<NfaState, TooLarge> {
        if let Body::Until { unit, stop } = self.patterns[pattern].body {
            return self.until(unit, stop, tag);
        }
        let is_lazy = self.patterns[pattern].measure.is_lazy;
        let Fragment { start, end } = self.fragment(pattern, is_lazy)?;
        let len = self.nfa.nodes.len();
        let twin_distance = (is_lazy && context.is_some()).then(|| self.twin(start, end));
        if is_lazy {
            self.nfa.nodes[start.index()..len].iter_mut().for_each(|node| node.lazy = Some(start));
        }
        let context = match context {
            Some((pattern, must_match)) => {
                Some(Context { probe: self.probe(pattern)?, must_match, twin_distance })
            }
            None => None,
        };
        self.nfa.nodes[end.index()].accept = Some(Accept::Rule { tag, context });
        Ok(start)
    }

    /// Adds `pattern trailed_by context`, and returns its start.
    pub fn trailed(
        &mut self,
        pattern: PatternId,
        context: PatternId,
        tag: Tag,
    ) -> Result<NfaState, TooLarge> {
        let Fragment { start, end: head_end } = self.fragment(pattern, false)?;
        let own = self.fragment(context, false)?;
        self.nfa.nodes[own.end.index()].accept = Some(Accept::Found);
        let context_as_rival = NfaState(own.start.0 + self.twin(own.start, own.end));
        let last = self.nfa.alphabet.as_ref().map_or(u8::MAX, |alphabet| alphabet.last_symbol());
        let [behind, ahead] = [(); 2].map(|()| {
            let state = self.nfa.add_state();
            self.nfa.add_edge(state, 0..=last, state);
            state
        });
        let context = own.start;
        let condition = Context { probe: context, must_match: true, twin_distance: None };
        self.nfa.nodes[head_end.index()].accept = Some(Accept::Rule { tag, context: Some(condition) });
        self.nfa.trailers.push(Trailer { tag, start, head_end, context, context_as_rival, behind, ahead });
        Ok(start)
    }

    /// Adds the states of a pattern, without connecting them to others or making any accept.
    pub fn fragment(&mut self, pattern: PatternId, is_ordered: bool) -> Result<Fragment, TooLarge> {
        if self.patterns[pattern].measure.size > self.max_states.saturating_sub(self.nfa.nodes.len()) as u64 {
            return Err(TooLarge);
        }
        let (start, end) = (self.nfa.add_state(), self.nfa.add_state());
        self.is_ordered = is_ordered;
        self.tasks.push(Task { part: None, pattern, scope: Scope::default(), from: start, to: end });
        while let Some(task) = self.tasks.pop() {
            self.connect(task);
            if self.nfa.nodes.len() + self.saved_states > self.max_states {
                return Err(TooLarge);
            }
        }
        Ok(Fragment { start, end })
    }

    /// A loop that accepts after each turn, and takes another only where `stop` does not match.
    fn until(&mut self, unit: PatternId, stop: PatternId, tag: Tag) -> Result<NfaState, TooLarge> {
        let (head, turn) = (self.nfa.add_state(), self.fragment(unit, false)?);
        self.nfa.nodes[head.index()].unless = Some(self.probe(stop)?);
        self.nfa.add_epsilon(head, turn.start);
        self.nfa.add_epsilon(turn.end, head);
        self.nfa.set_accept(turn.end, tag);
        Ok(head)
    }

    /// Equal contexts share a probe, and so a fork.
    fn probe(&mut self, pattern: PatternId) -> Result<NfaState, TooLarge> {
        if let Some(&known) = self.probes.get(&pattern) {
            return Ok(known);
        }
        let Fragment { start, end } = self.fragment(pattern, false)?;
        self.nfa.nodes[end.index()].accept = Some(Accept::Found);
        self.probes.insert(pattern, start);
        Ok(start)
    }

    /// Copies the last fragment as a probe, and returns how far the copy is from the original.
    fn twin(&mut self, start: NfaState, end: NfaState) -> u32 {
        let distance = self.nfa.nodes.len() as u32 - start.0;
        self.nfa.nodes.extend_from_within(start.index()..);
        for node in &mut self.nfa.nodes[(start.0 + distance) as usize..] {
            let targets = node.edges.iter_mut().map(|edge| &mut edge.to).chain(&mut node.epsilons);
            targets.for_each(|target| target.0 += distance);
        }
        self.nfa.nodes[(end.0 + distance) as usize].accept = Some(Accept::Found);
        distance
    }

    fn connect(&mut self, task: Task<'p>) {
        let (Task { from, to, .. }, body) = (task, &self.patterns[task.pattern].body);
        let hir = match (task.part, body) {
            (Some(hir), _) | (None, Body::Regex { hir, .. }) => hir,
            (None, Body::Choice(choices)) => {
                return self.alternation(choices.iter().map(|&pattern| Task { pattern, ..task }));
            }
            (None, Body::Until { .. }) => unreachable!("`until` is a whole choice of a rule"),
        };
        let part = |hir| Task { part: Some(hir), ..task };
        match hir.kind() {
            HirKind::Empty => self.nfa.add_epsilon(from, to),
            HirKind::Look(look) => {
                self.nfa.nodes[from.index()].guard = Some(translate(*look));
                self.nfa.add_epsilon(from, to);
            }
            HirKind::Literal(literal) => self.literal(&literal.0, from, to),
            HirKind::Class(Class::Bytes(class)) => {
                class.iter().for_each(|range| self.nfa.add_edge(from, range.start()..=range.end(), to));
            }
            HirKind::Class(Class::Unicode(class)) => self.class(class, from, to),
            HirKind::Capture(group) => match body.reference(group.index) {
                Some(pattern) => self.tasks.push(Task { part: None, pattern, ..task }),
                None => self.group(group.name.as_deref(), part(&group.sub)),
            },
            HirKind::Concat(parts) => self.chain(from, to, parts.iter(), |this, hir, from, to| {
                this.tasks.push(Task { from, to, ..part(hir) });
            }),
            HirKind::Alternation(parts) => self.alternation(parts.iter().map(part)),
            HirKind::Repetition(repetition) => self.repetition(repetition, part(&repetition.sub)),
        }
    }

    fn group(&mut self, name: Option<&str>, body: Task<'p>) {
        let Some(scope) = name.and_then(|name| self.tagging.enter(name, body.scope)) else {
            return self.tasks.push(body);
        };
        let (from, to) = (self.nfa.add_state(), self.nfa.add_state());
        self.nfa.add_epsilon(body.from, from);
        self.nfa.add_epsilon(to, body.to);
        self.tagging.mark(scope, [body.from, to]);
        self.tasks.push(Task { scope, from, to, ..body });
    }

    fn literal(&mut self, bytes: &[u8], from: NfaState, to: NfaState) {
        let symbols = match self.nfa.alphabet.as_ref().filter(|_| !bytes.is_ascii()) {
            Some(alphabet) => {
                &Vec::from_iter(String::from_utf8_lossy(bytes).chars().map(|it| alphabet.symbol(it)))
            }
            None => bytes,
        };
        self.chain(from, to, symbols.iter(), |this, &symbol, from, to| {
            this.nfa.nodes[from.index()].edges = vec![Edge { first: symbol, last: symbol, to }];
        });
    }

    /// Puts `items` in a row from `from` to `to`.
    fn chain<T>(
        &mut self,
        mut from: NfaState,
        to: NfaState,
        mut items: impl ExactSizeIterator<Item = T>,
        link: impl Fn(&mut Self, T, NfaState, NfaState),
    ) {
        while let Some(item) = items.next() {
            let next = if items.len() == 0 { to } else { self.nfa.add_state() };
            link(self, item, from, next);
            from = next;
        }
    }

    fn alternation(&mut self, choices: impl Iterator<Item = Task<'p>>) {
        for choice in choices {
            let from = self.nfa.add_state();
            self.nfa.add_epsilon(choice.from, from);
            self.tasks.push(Task { from, ..choice });
        }
    }

    /// Builds a repetition. In a lazy pattern it has the same shape as in `regex-automata`, so that the same
    /// match is preferred.
    fn repetition(&mut self, repetition: &Repetition, body: Task<'p>) {
        let (&Repetition { min, max, greedy, .. }, exit) = (repetition, body.to);
        let again_or_exit = move |this: &mut Self, at: NfaState, again| {
            this.nfa.nodes[at.index()].epsilons = if greedy { vec![again, exit] } else { vec![exit, again] };
        };
        match max {
            Some(0) => self.nfa.add_epsilon(body.from, exit),
            // Each optional copy can leave straight to the exit, which keeps closures small.
            Some(max) => self.chain(body.from, exit, 0..max, |this, copy, mut from, to| {
                if copy >= min {
                    let again = this.nfa.add_state();
                    again_or_exit(this, std::mem::replace(&mut from, again), again);
                }
                this.tasks.push(Task { from, to, ..body });
            }),
            None if min == 0 => {
                let from = self.nfa.add_state();
                again_or_exit(self, body.from, from);
                // If the body can match empty, build `(x+)?`. A closure visits each state once, so a path
                // through an empty body could not otherwise return to the head of the loop.
                let whole = &self.patterns[body.pattern].body;
                let is_nullable = || Measure::of_part(&repetition.sub, whole, self.patterns).is_nullable;
                let to = if self.is_ordered && is_nullable() { self.nfa.add_state() } else { body.from };
                again_or_exit(self, to, from);
                self.tasks.push(Task { from, to, ..body });
            }
            None => {
                let turn = self.nfa.add_state();
                self.chain(body.from, turn, 0..min, |this, _, from, to| {
                    if to == turn {
                        again_or_exit(this, turn, from);
                    }
                    this.tasks.push(Task { from, to, ..body });
                });
            }
        }
    }

    fn class(&mut self, class: &ClassUnicode, from: NfaState, to: NfaState) {
        if class.is_ascii() {
            return class
                .iter()
                .for_each(|it| self.nfa.add_edge(from, it.start() as u8..=it.end() as u8, to));
        }
        let known = self.classes.entry(class).or_default();
        if let Some(alphabet) = &self.nfa.alphabet {
            // Counting the saved states is slow, so it is skipped for the first few copies, which are far from
            // any limit.
            const FEW: usize = 16;
            known.uses += 1;
            if known.uses > FEW {
                self.saved_states += known.template.get_or_insert_with(|| Template::new(class)).inner.len();
            }
            let symbols = known.symbols.get_or_insert_with(|| alphabet.symbols(class));
            let edges = symbols.iter().map(|&(first, last)| Edge { first, last, to });
            return self.nfa.nodes[from.index()].edges.extend(edges);
        }
        let template = known.template.get_or_insert_with(|| Template::new(class));
        let base = self.nfa.nodes.len() as u32;
        let place = |step: &Step| Edge {
            first: step.first,
            last: step.last,
            to: step.to.map_or(to, |inner| NfaState(base + inner)),
        };
        self.nfa.nodes[from.index()].edges = template.root.iter().map(place).collect();
        for steps in &template.inner {
            let state = self.nfa.add_state();
            self.nfa.nodes[state.index()].edges = steps.iter().map(place).collect();
        }
    }
}

fn translate(look: hir::Look) -> Look {
    match look {
        hir::Look::Start => Look::Start,
        hir::Look::End => Look::End,
        hir::Look::StartLF => Look::StartLf,
        hir::Look::EndLF => Look::EndLf,
        hir::Look::StartCRLF => Look::StartCrlf,
        hir::Look::EndCRLF => Look::EndCrlf,
        hir::Look::WordAscii => Look::WordAscii,
        hir::Look::WordAsciiNegate => Look::NotWordAscii,
        hir::Look::WordStartAscii => Look::WordStartAscii,
        hir::Look::WordEndAscii => Look::WordEndAscii,
        hir::Look::WordStartHalfAscii => Look::HalfStartAscii,
        hir::Look::WordEndHalfAscii => Look::HalfEndAscii,
        hir::Look::WordUnicode => Look::Word,
        hir::Look::WordUnicodeNegate => Look::NotWord,
        hir::Look::WordStartUnicode => Look::WordStart,
        hir::Look::WordEndUnicode => Look::WordEnd,
        hir::Look::WordStartHalfUnicode => Look::HalfStart,
        hir::Look::WordEndHalfUnicode => Look::HalfEnd,
    }
}
