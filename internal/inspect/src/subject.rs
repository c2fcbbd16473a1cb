//! Picks the automata of the selected modes or rule, and gives their states the names under which they are
//! shown.
//!
//! `explain`, `graph` and `scan` all work from here, so a state has the same name in each.

use std::collections::{HashMap, HashSet};

use lexgen_compiler::automata::closure::Keying;
use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES};
use lexgen_compiler::automata::minimize::{Minimized, minimize};
use lexgen_compiler::automata::nfa::Accept;
use lexgen_compiler::automata::subset::determinize;
use lexgen_compiler::automata::{Dfa, DfaState, Nfa, NfaState, Tag};
use lexgen_compiler::pattern::{Body, PatternId};
use lexgen_compiler::pipeline::RuleNfa;
use lexgen_compiler::tables::{Actions, Marks};
use lexgen_compiler::{Diagnostic, Error, Grammar};
use lexgen_format::ModeId;

use super::labels::{self, Labeller};
use crate::named::CharSet;

/// Which part of a grammar to show. The default is every mode.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection<'a> {
    /// Only this mode, with the rules it inherits.
    pub mode: Option<&'a str>,
    /// Only the rules of this token, or `skip` or `more`, as one automaton.
    pub rule: Option<&'a str>,
    /// Edges read the bytes of UTF-8, and not characters.
    pub reads_bytes: bool,
}

impl Selection<'_> {
    /// Checks that the grammar has the mode.
    ///
    /// # Errors
    /// If the grammar has no such mode. The error lists the modes that it has.
    pub fn check(self, grammar: &Grammar) -> Result<(), Error> {
        self.mode_id(grammar).map(drop)
    }

    pub(super) fn mode_id(self, grammar: &Grammar) -> Result<Option<ModeId>, Error> {
        let Some(name) = self.mode else { return Ok(None) };
        let found = grammar.mode_ids().find(|&id| grammar.mode(id).name == name);
        found.map(Some).ok_or_else(|| {
            let names: Vec<_> = grammar.modes.iter().map(|mode| mode.name.as_str()).collect();
            let error = Diagnostic::error(&Default::default(), format!("unknown mode `{name}`"));
            error.with_help(format!("the modes are `{}`", names.join("`, `"))).into()
        })
    }
}

/// The NFA of a grammar, and where each selected part of it starts.
pub(super) struct Parts<'g> {
    grammar: &'g Grammar,
    rules: RuleNfa,
    starts: Vec<(String, NfaState)>,
    labeller: Labeller,
}

impl<'g> Parts<'g> {
    pub fn new(grammar: &'g Grammar, selection: Selection<'_>) -> Result<Self, Error> {
        let rules =
            if selection.reads_bytes { RuleNfa::new(grammar) } else { RuleNfa::over_characters(grammar) };
        let (mut rules, mode) = (rules?, selection.mode_id(grammar)?);
        let roots = rules.nfa.starts.clone();
        let root = |mode: ModeId| roots[usize::from(mode.0)];
        let mut starts = Vec::new();
        if let Some(name) = selection.rule {
            let modes: Vec<_> = mode.map_or(grammar.mode_ids().collect(), |it| grammar.lineage(it).collect());
            let is_named = |tag| labels::outcome(grammar, grammar.rule(tag).outcome) == name;
            let patterns = modes.iter().flat_map(|&mode| &rules.nfa.nodes[root(mode).index()].epsilons);
            let patterns: Vec<_> =
                patterns.copied().filter(|&it| rules.owner(it).is_some_and(is_named)).collect();
            if patterns.is_empty() {
                let scope = selection.mode.map_or("the grammar".to_owned(), |it| format!("the mode `{it}`"));
                return Err(Error::plain(format!("{scope} has no rule `{name}` with a pattern")));
            }
            rules.nfa.nodes[root(ModeId::MAIN).index()].epsilons = patterns;
            starts.push((format!("rule {name}"), root(ModeId::MAIN)));
        } else {
            let modes = grammar.mode_ids().filter(|&id| mode.is_none_or(|only| id == only));
            starts.extend(modes.map(|id| (format!("mode {}", grammar.mode(id).name), root(id))));
        }
        // Leave out a start state whose only edge is one epsilon edge.
        for (_, start) in &mut starts {
            if let [only] = rules.nfa.nodes[start.index()].epsilons[..] {
                *start = only;
            }
        }
        Ok(Self { grammar, labeller: Labeller::new(grammar, &rules.nfa), rules, starts })
    }

    /// The textbook's DFA for each part.
    pub fn determinize(&mut self) -> Result<Vec<Dfa>, Error> {
        let dfa = |&(_, start): &(String, NfaState)| {
            self.rules.nfa.starts = vec![start];
            self.rules.determinize(self.grammar, Keying::WholeClosure)
        };
        self.starts.iter().map(dfa).collect()
    }

    /// The textbook's DFA for one rule with no rivals. No rule may have been selected.
    pub fn alone(&self, tag: Tag) -> Result<Dfa, Error> {
        let (root, limits) = (usize::from(self.grammar.rule(tag).modes[0].0), &self.grammar.limits);
        let patterns = self.rules.nfa.nodes[root].epsilons.iter().copied();
        let starts = patterns.filter(|&it| self.rules.owner(it) == Some(tag)).collect();
        determinize(&self.rules.nfa, &[starts], Keying::WholeClosure, limits)
            .map_err(|overflow| Error::plain(format!("the rule {}", overflow.limit.excess(limits))))
    }

    pub fn subjects(&self) -> Vec<Subject<'_>> {
        let subjects = self.starts.iter().map(|(title, start)| {
            let order = reading_order(&self.rules.nfa, *start);
            let numbers = order.iter().copied().zip(0..).collect();
            let (grammar, nfa, labeller) = (self.grammar, &self.rules.nfa, &self.labeller);
            Subject { grammar, nfa, labeller, title, order, numbers, contexts: contexts(grammar, nfa) }
        });
        subjects.collect()
    }
}

/// One automaton to show, which is that of a mode or of a rule.
pub(super) struct Subject<'p> {
    pub grammar: &'p Grammar,
    pub nfa: &'p Nfa,
    pub labeller: &'p Labeller,
    pub title: &'p str,
    /// Its NFA states, beginning with the start. A state is shown under its index here.
    pub order: Vec<NfaState>,
    numbers: HashMap<NfaState, usize>,
    /// The pattern that starts at each probe.
    contexts: HashMap<NfaState, PatternId>,
}

/// A labelled edge, and the number of the state it leads to.
pub(super) struct Arrow {
    pub label: String,
    pub to: usize,
    /// It leads to a probe, which looks ahead and consumes nothing.
    pub is_probe: bool,
}

/// A state as it is shown.
pub(super) struct Shown {
    pub name: String,
    pub role: Role,
    pub arrows: Vec<Arrow>,
}

pub(super) enum Role {
    Plain,
    /// It accepts, in an automaton that has no rules to tell apart.
    Final,
    Accepts(String),
    Asks(String),
}

const FOUND: &str = "(context)";

impl Subject<'_> {
    /// The number under which an NFA state is shown.
    pub fn number(&self, state: NfaState) -> usize {
        self.numbers[&state]
    }

    /// A set of NFA states by their shown numbers.
    pub fn set(&self, states: impl Iterator<Item = NfaState>) -> String {
        let mut numbers: Vec<_> = states.map(|state| self.number(state)).collect();
        numbers.sort_unstable();
        numbers.dedup();
        format!("{{{}}}", numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
    }

    pub fn show_nfa(&self) -> Vec<Shown> {
        let show = |(number, state): (usize, &NfaState)| {
            let node = &self.nfa.nodes[state.index()];
            let arrow = |label, to: NfaState| Arrow { label, to: self.number(to), is_probe: false };
            let epsilon = node.guard.map_or("ε".to_owned(), |it| format!("ε if {}", labels::look(it)));
            let reads = self.labeller.by_target(&node.edges).into_iter().map(|(label, to)| arrow(label, to));
            let mut arrows: Vec<_> = reads.collect();
            arrows.extend(node.epsilons.iter().map(|&to| arrow(epsilon.clone(), to)));
            let probes = probes(self.nfa, *state).into_iter();
            arrows.extend(probes.map(|(label, to)| Arrow { is_probe: true, ..arrow(label.to_owned(), to) }));
            let role = match node.accept {
                None => Role::Plain,
                Some(Accept::Found) => Role::Accepts(FOUND.to_owned()),
                Some(Accept::Rule { tag, .. }) => Role::Accepts(labels::effect(self.grammar, tag)),
            };
            Shown { name: number.to_string(), role, arrows }
        };
        self.order.iter().enumerate().map(show).collect()
    }

    pub fn show_dfa(&self, dfa: &Dfa) -> Vec<Shown> {
        let show = |state| Shown {
            name: dfa_name(Some(state)),
            role: self.role(dfa, state),
            arrows: self.arrows(dfa, state),
        };
        dfa.states().map(show).collect()
    }

    pub fn show_minimal(&self, dfa: &Dfa, minimal: &Minimized) -> Vec<Shown> {
        let show = |(state, group): (DfaState, Vec<DfaState>)| Shown {
            name: format!("M{}", state.0),
            role: self.role(dfa, group[0]),
            arrows: self.arrows(&minimal.dfa, state),
        };
        minimal.dfa.states().zip(groups(dfa, minimal)).map(show).collect()
    }

    /// As in the generator, rules that have the same effect may share their states.
    pub fn minimize(&self, dfa: &Dfa) -> Minimized {
        let mut marked = Dfa { nodes: dfa.nodes.clone(), starts: dfa.starts.clone(), ..Dfa::default() };
        Marks::new(self.grammar, Actions::Run).relabel(&mut marked);
        minimize(&marked)
    }

    pub fn role(&self, dfa: &Dfa, state: DfaState) -> Role {
        match dfa.label(state) {
            Label::Pass => Role::Plain,
            Label::Accept(tag) => Role::Accepts(labels::effect(self.grammar, tag)),
            Label::Found => Role::Accepts(FOUND.to_owned()),
            Label::Look(look) => Role::Asks(format!("at {} ?", labels::look(look))),
            Label::Probe => Role::Asks(self.probe_question(dfa, state)),
        }
    }

    fn arrows(&self, dfa: &Dfa, state: DfaState) -> Vec<Arrow> {
        let node = &dfa.nodes[state.index()];
        let arrow = |label, to: DfaState, is_probe| Arrow { label, to: to.index(), is_probe };
        if node.label.is_fork() {
            node.edges.iter().map(|it| arrow(answer(it.first).to_owned(), it.to, it.first == PROBE)).collect()
        } else {
            self.labeller
                .by_target(&node.edges)
                .into_iter()
                .map(|(label, to)| arrow(label, to, false))
                .collect()
        }
    }

    fn probe_question(&self, dfa: &Dfa, fork: DfaState) -> String {
        const LONGEST: usize = 40;
        let mut members = dfa.next(fork, PROBE).into_iter().flat_map(|start| dfa.key(start).members());
        let counts = members.clone().any(|state| self.nfa.trailer(state).is_some());
        let pattern = members.find_map(|state| self.contexts.get(&state));
        let regex = pattern.and_then(|&pattern| match &self.grammar.patterns[pattern].body {
            Body::Regex { hir, references } if references.is_empty() => match hir.to_string() {
                long if long.len() > LONGEST => {
                    CharSet::from_hir(hir).map(|it| self.labeller.classes.label(&it))
                }
                short => Some(short),
            },
            _ => None,
        });
        let plain =
            |it: char| if it == ' ' || it.is_ascii_control() { labels::byte(it as u8) } else { it.into() };
        match regex {
            _ if counts => "the longest match, with its trailing context?".to_owned(),
            Some(regex) => format!("followed by {} ?", regex.chars().map(plain).collect::<String>()),
            None => "does the probe match?".to_owned(),
        }
    }
}

impl Role {
    pub fn describe(&self) -> String {
        match self {
            Self::Plain => String::new(),
            Self::Final => "accepts".to_owned(),
            Self::Accepts(what) => format!("accepts {what}"),
            Self::Asks(question) => format!("asks: {question}"),
        }
    }
}

pub(super) fn dfa_name(state: Option<DfaState>) -> String {
    state.map_or("dead".to_owned(), |state| format!("D{}", state.0))
}

pub(super) fn answer(symbol: u8) -> &'static str {
    match symbol {
        NO => "no",
        YES => "yes",
        _ => "probe",
    }
}

/// The old states that each state of the minimal DFA stands for.
pub(super) fn groups(dfa: &Dfa, minimal: &Minimized) -> Vec<Vec<DfaState>> {
    let mut groups = vec![Vec::new(); minimal.dfa.states().len()];
    for (old, new) in dfa.states().zip(&minimal.merged_into) {
        if let Some(new) = new {
            groups[new.index()].push(old);
        }
    }
    groups
}

/// The probes that a state depends on, and how.
fn probes(nfa: &Nfa, state: NfaState) -> Vec<(&'static str, NfaState)> {
    let node = &nfa.nodes[state.index()];
    let Some(Accept::Rule { context: Some(context), .. }) = node.accept else {
        return Vec::from_iter(node.unless.map(|probe| ("unless", probe)));
    };
    if nfa.trailer(state).is_some() {
        return vec![("trailed_by", context.probe)];
    }
    let label = if context.must_match { "followed_by" } else { "not_followed_by" };
    let twin = node.lazy.zip(context.twin_distance).map(|(start, distance)| NfaState(start.0 + distance));
    [(label, context.probe)].into_iter().chain(twin.map(|it| ("unless it matches later", it))).collect()
}

fn contexts(grammar: &Grammar, nfa: &Nfa) -> HashMap<NfaState, PatternId> {
    let alternatives = || grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let written = alternatives().filter_map(|it| it.context).map(|(pattern, _)| pattern);
    let built = nfa.nodes.iter().filter_map(|node| match node.accept? {
        Accept::Rule { context, .. } => Some(context?.probe),
        Accept::Found => None,
    });
    let stops = alternatives().filter_map(|it| match grammar.patterns[it.pattern].body {
        Body::Until { stop, .. } => Some(stop),
        _ => None,
    });
    // The NFA is built in the order of tags and alternatives.
    built.zip(written).chain(nfa.nodes.iter().filter_map(|node| node.unless).zip(stops)).collect()
}

/// Reverse postorder, which follows a pattern from left to right.
fn reading_order(nfa: &Nfa, start: NfaState) -> Vec<NfaState> {
    let successors = |state: NfaState| -> Vec<_> {
        let node = &nfa.nodes[state.index()];
        let onward = node.edges.iter().map(|edge| edge.to).chain(node.epsilons.iter().copied());
        onward.chain(probes(nfa, state).into_iter().map(|(_, to)| to)).collect()
    };
    let (mut order, mut seen) = (Vec::new(), HashSet::from([start]));
    let mut stack = vec![(start, successors(start))];
    while let Some((state, waiting)) = stack.last_mut() {
        match waiting.pop() {
            Some(next) => stack.extend(seen.insert(next).then(|| (next, successors(next)))),
            None => {
                order.push(*state);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}
