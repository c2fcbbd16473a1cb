//! The lesson of one mode or rule of a grammar. Its states have the names that `explain` gives them.

use lexgen_compiler::automata::classes::ByteClasses;
use lexgen_compiler::automata::dfa::{Label, NO, PROBE, YES, legibility};
use lexgen_compiler::automata::{Dfa, DfaState};
use lexgen_compiler::tables::{Actions, Marks};
use lexgen_compiler::{Error, Grammar};

use super::{Conversion, Diagram, Ends, Lesson, MOST_STEPPED, Steps, Visit};
use crate::course::{Round, SubsetLog, Table};
use crate::labels;
use crate::named::{Automaton, Builder, sorted};
use crate::subject::{Parts, Selection, Subject, answer};
use crate::walk::{Cause, Walker};

impl Lesson {
    /// The lesson of the selected rule, or else of the selected or the first mode.
    ///
    /// # Errors
    /// If the grammar has no such mode or rule, or its NFA exceeds the limits.
    pub fn of_grammar(grammar: &Grammar, selection: Selection<'_>, word: &str) -> Result<Self, Error> {
        let mut parts = one_part(grammar, selection)?;
        let (dfa, subject) = (parts.determinize().map(|mut dfas| dfas.remove(0)), &parts.subjects()[0]);
        let run = dfa.as_ref().map_or(Vec::new(), |dfa| run(subject, dfa, word.as_bytes()));
        let conversion = dfa.map(|dfa| {
            let minimal = subject.minimize(&dfa);
            let is_stepped = (1..=MOST_STEPPED).contains(&dfa.states().len());
            Conversion {
                dfa: Diagram::starting_at_first(subject.show_dfa(&dfa)),
                minimal: Diagram::starting_at_first(subject.show_minimal(&dfa, &minimal)),
                merged_into: minimal.merged_into.iter().map(|it| it.map(DfaState::index)).collect(),
                steps: is_stepped.then(|| steps(subject, &dfa)),
            }
        });
        Ok(Self { nfa: Diagram::starting_at_first(subject.show_nfa()), conversion, run })
    }
}

/// A DFA for the texts that are one whole match of the selected rule or mode.
///
/// # Errors
/// If there is no such mode or rule, it exceeds the limits, it reads bytes, or it looks at the text around a
/// match.
pub fn language_of(grammar: &Grammar, selection: Selection<'_>) -> Result<Automaton, Error> {
    let mut parts = one_part(grammar, selection)?;
    let (dfa, subject) = (parts.determinize()?.remove(0), &parts.subjects()[0]);
    let (dfa, refusal) =
        (subject.minimize(&dfa).dfa, |why| Error::plain(format!("the {} {why}", subject.title)));
    let alphabet = subject.nfa.alphabet.as_ref().ok_or_else(|| refusal("reads bytes, and not characters"))?;
    if dfa.states().any(|state| dfa.label(state).is_fork()) {
        return Err(refusal("looks at the text around a match, which a plain automaton cannot do"));
    }
    let mut plain = Builder::default();
    let ids: Vec<_> =
        (0..dfa.nodes.len().max(1)).map(|number| plain.new_state(format!("M{number}"))).collect();
    plain.add_start(ids[0]);
    for (node, &from) in dfa.nodes.iter().zip(&ids) {
        for (symbols, to) in labels::by_target(&node.edges) {
            let label = plain.label(labels::characters(alphabet, &symbols));
            plain.add_edge(from, Some(label), ids[to.index()]);
        }
        if node.label.tag().is_some() {
            plain.set_accept(from);
        }
    }
    plain.finish(&grammar.limits)
}

fn one_part<'g>(grammar: &'g Grammar, selection: Selection<'_>) -> Result<Parts<'g>, Error> {
    let first = selection.rule.is_none().then_some(grammar.modes[0].name.as_str());
    Parts::new(grammar, Selection { mode: selection.mode.or(first), ..selection })
}

/// The NFA states of a DFA state. A fork has none to show, since its closure is not finished.
fn members(subject: &Subject<'_>, dfa: &Dfa, state: DfaState) -> Vec<usize> {
    match dfa.label(state) {
        Label::Pass | Label::Accept(_) => {
            sorted(dfa.key(state).members().map(|it| subject.number(it)).collect())
        }
        _ => Vec::new(),
    }
}

/// The edges of the NFA that read any of these sorted symbols from the members of a DFA state.
fn taken(subject: &Subject<'_>, dfa: &Dfa, state: DfaState, symbols: &[u8]) -> Vec<Ends> {
    let edges = |from: usize| {
        let all = subject.nfa.nodes[subject.order[from].index()].edges.iter();
        let read = all.filter(|edge| symbols.iter().any(|symbol| (edge.first..=edge.last).contains(symbol)));
        read.map(move |edge| [from, subject.number(edge.to)])
    };
    sorted(members(subject, dfa, state).into_iter().flat_map(edges).collect())
}

fn steps(subject: &Subject<'_>, dfa: &Dfa) -> Steps {
    let (mut log, mut edges) = (SubsetLog::default(), vec![Vec::new()]);
    log.push(None, String::new(), vec![0], members(subject, dfa, DfaState(0)), 0);
    for (from, node) in dfa.states().zip(&dfa.nodes) {
        for (symbols, to) in labels::by_target(&node.edges) {
            let label = match node.label.is_fork() {
                true => Vec::from_iter(symbols.iter().map(|&it| answer(it))).join(","),
                false => subject.labeller.set(&symbols),
            };
            let taken = taken(subject, dfa, from, &symbols);
            let moved = sorted(taken.iter().map(|&[_, to]| to).collect());
            log.push(Some(from.index()), label, moved, members(subject, dfa, to), to.index());
            edges.push(taken);
        }
    }
    Steps { subsets: log.0.into_iter().zip(edges).collect(), rounds: rounds(subject, dfa).ok() }
}

/// Round 0 has a group for each token. The answers of a fork count as symbols of their own.
fn rounds(subject: &Subject<'_>, dfa: &Dfa) -> Result<Vec<Round>, Error> {
    let classes = ByteClasses::of_dfa(dfa);
    let mut seen = vec![false; classes.len()];
    let mut symbols: Vec<_> = (0..=u8::MAX).collect();
    symbols.sort_by_key(|&symbol| legibility(symbol));
    symbols.retain(|&symbol| !std::mem::replace(&mut seen[classes.class(symbol)], true));
    let reads = symbols.into_iter().map(|symbol| (false, symbol));
    let next = |state, (is_answer, symbol)| {
        dfa.next(state, symbol).filter(|_| dfa.label(state).is_fork() == is_answer)
    };
    let columns = reads.chain([NO, YES, PROBE].map(|symbol| (true, symbol)));
    let columns: Vec<_> =
        columns.filter(|&column| dfa.states().any(|state| next(state, column).is_some())).collect();
    let letter = |&(is_answer, symbol): &(bool, u8)| match &subject.nfa.alphabet {
        _ if is_answer => format!("⟨{}⟩", answer(symbol)),
        Some(alphabet) => alphabet.sample(symbol).to_string(),
        None => labels::byte(symbol),
    };
    let row =
        |state| columns.iter().map(|&it| next(state, it).map_or(dfa.nodes.len(), DfaState::index)).collect();
    let table =
        Table { next: dfa.states().map(row).collect(), letters: columns.iter().map(letter).collect() };
    let mut marked = Dfa { nodes: dfa.nodes.clone(), starts: dfa.starts.clone(), ..Dfa::default() };
    Marks::new(subject.grammar, Actions::Run).relabel(&mut marked);
    table.rounds(marked.nodes.iter().map(|node| node.label), Label::Pass)
}

fn run(subject: &Subject<'_>, dfa: &Dfa, word: &[u8]) -> Vec<Visit> {
    let (walker, mut visits, mut before) = (Walker::new(dfa), Vec::<Visit>::new(), None);
    for step in walker.on(word).steps(dfa.start(), 0) {
        let (cause, edges) = match (step.cause, before) {
            (Cause::Read(byte), Some(state)) => {
                let unit = str::from_utf8(&word[..step.at]).ok().and_then(|text| text.chars().next_back());
                let symbol =
                    subject.nfa.alphabet.as_ref().zip(unit).map_or(byte, |(all, unit)| all.symbol(unit));
                (subject.labeller.last(&word[..step.at]), taken(subject, dfa, state, &[symbol]))
            }
            (Cause::Answer(symbol), _) => (format!("⟨{}⟩", answer(symbol)), Vec::new()),
            _ => (String::new(), Vec::new()),
        };
        let nfa = step.state.map_or(Vec::new(), |state| members(subject, dfa, state));
        visits.push(Visit { cause, offset: step.at, edges, nfa, dfa: step.state.map(DfaState::index) });
        before = step.state;
    }
    visits
}
